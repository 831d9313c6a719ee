// A stability scan along the delay in plain JavaScript, for a delayed part of rank one. It writes the determinant as
// P + Q e^(−λτ) once a row, starts Newton's method from the neighbour's root, and checks it by the argument principle.
// Its steps follow the length of Newton's and the spin of the delayed term. Unlike taumap's count it is not proved to
// miss nothing: with STRIDE at 1 it does miss roots on this map.

const GAP = 1e-3;
const STRIDE = 0.7;

/** By Faddeev and LeVerrier, from the constant up. */
function characteristicPolynomial(matrix) {
  const size = matrix.length;
  const coefficients = new Float64Array(size + 1).fill(1);
  let power = matrix;
  for (let k = 1; k <= size; k++) {
    const c = -power.reduce((trace, row, i) => trace + row[i], 0) / k;
    coefficients[size - k] = c;
    const last = power;
    power = matrix.map((row) => row.map((entry, j) => row.reduce((sum, a, m) => sum + a * last[m][j], c * entry)));
  }
  return coefficients;
}

class Determinant {
  tau = 0;
  re = 0.5;
  im = 0.5;
  slopeRe = 0.5;
  slopeIm = 0.5;
  squaredGain = 0.5;

  constructor({ present, delayed }) {
    this.p = characteristicPolynomial(present);
    const whole = characteristicPolynomial(present.map((row, i) => row.map((entry, j) => entry + delayed[i][j])));
    this.q = whole.map((coefficient, j) => coefficient - this.p[j]);
    this.radius = 2 * Math.max(...present.map((row) => row.reduce((sum, a) => sum + Math.abs(a), 0)));
  }

  /** Sets the value and the slope at x + iy. */
  at(x, y) {
    const { p, q, tau } = this;
    let pRe = 0;
    let pIm = 0;
    let qRe = 0;
    let qIm = 0;
    let dpRe = 0;
    let dpIm = 0;
    let dqRe = 0;
    let dqIm = 0;
    for (let j = p.length - 1; j >= 0; j--) {
      const dp = dpRe * x - dpIm * y + pRe;
      const dq = dqRe * x - dqIm * y + qRe;
      const nextP = pRe * x - pIm * y + p[j];
      const nextQ = qRe * x - qIm * y + q[j];
      dpIm = dpRe * y + dpIm * x + pIm;
      dqIm = dqRe * y + dqIm * x + qIm;
      pIm = pRe * y + pIm * x;
      qIm = qRe * y + qIm * x;
      dpRe = dp;
      dqRe = dq;
      pRe = nextP;
      qRe = nextQ;
    }
    const decay = Math.exp(-x * tau);
    const c = decay * Math.cos(y * tau);
    const s = -decay * Math.sin(y * tau);
    this.squaredGain = (decay * decay * (qRe * qRe + qIm * qIm)) / (pRe * pRe + pIm * pIm);
    this.re = pRe + qRe * c - qIm * s;
    this.im = pIm + qRe * s + qIm * c;
    this.slopeRe = dpRe + (dqRe - tau * qRe) * c - (dqIm - tau * qIm) * s;
    this.slopeIm = dpIm + (dqRe - tau * qRe) * s + (dqIm - tau * qIm) * c;
  }

  newton({ re: x, im: y }) {
    for (let i = 0; i < 50; i++) {
      this.at(x, y);
      const norm = this.slopeRe ** 2 + this.slopeIm ** 2;
      const dx = (this.re * this.slopeRe + this.im * this.slopeIm) / norm;
      const dy = (this.im * this.slopeRe - this.re * this.slopeIm) / norm;
      x -= dx;
      y -= dy;
      if (dx * dx + dy * dy < 1e-18) return { re: x, im: Math.abs(y) < 1e-9 ? 0 : Math.abs(y) };
    }
    return { re: Number.NEGATIVE_INFINITY, im: 0 };
  }

  countRightOf(line) {
    this.at(line, 0);
    let [y, turned] = [0, 0];
    while (y < this.radius) {
      const { re, im } = this;
      const toNearestRoot = Math.sqrt((re * re + im * im) / (this.slopeRe ** 2 + this.slopeIm ** 2));
      y += 1e-12 + STRIDE * Math.min(toNearestRoot, y + 0.02, this.squaredGain > 0.25 ? 1 / this.tau : 1);
      this.at(line, y);
      turned += Math.atan2(this.im * re - this.re * im, this.re * re + this.im * im);
    }
    return Math.round(((this.p.length - 1) * Math.atan2(y, line) - turned) / Math.PI);
  }

  /** The distinct roots that Newton's method finds from some starts, rightmost first. */
  rootsFrom(starts) {
    const roots = starts.map((start) => this.newton(start)).sort((a, b) => b.re - a.re);
    const near = roots.filter(({ re }) => re > roots[0].re - 2 * GAP);
    return near.filter(({ re }, i) => i === 0 || near[i - 1].re - re > 1e-10);
  }
}

const SPREAD = Array.from({ length: 60 }, (_, k) => ({ re: 0.05 - 0.05 * (k % 3), im: Math.floor(k / 3) / 40 }));

export function plainScan(linearization, delays) {
  const f = new Determinant(linearization);
  let roots = [];
  const isComplete = () => {
    const line = roots[0].re - GAP;
    return f.countRightOf(line) === roots.reduce((sum, { re, im }) => sum + (re < line ? 0 : im === 0 ? 1 : 2), 0);
  };
  return Array.from(delays, (tau) => {
    f.tau = tau;
    roots = f.rootsFrom(roots);
    if (roots.length === 0 || !isComplete()) roots = f.rootsFrom(SPREAD);
    const [{ re, im }] = roots;
    return { re, im, unstableRoots: re < 0 ? 0 : f.countRightOf(0) };
  });
}
