import { describe, expect, it } from "vitest";
import { collocationRoots } from "../../bench/baselines/collocation.mjs";
import { RootFinder } from "../../dist/analysis/roots.js";
import { listOf, randomMatrix, seededUniform } from "./random.js";
import { distance, lambertW, linearModel, modelOf, singularity, spectrumOf } from "./reference.js";

const rootsOf = (text, count, state) => spectrumOf(modelOf(`${text}; init x = 0`), count, state);

function expectRoots(found, wanted, tolerance = 1e-10) {
  expect(found).toHaveLength(wanted.length);
  for (const [i, root] of wanted.entries()) {
    expect(distance(found[i], root), `root ${i}`).toBeLessThanOrEqual(tolerance * Math.hypot(root.re, root.im));
  }
}

const real = (...values) => values.map((re) => ({ re, im: 0 }));

/** Each form takes another path: crossings, the written-out determinant, or the matrix. */
const FORMS = {
  "one delay of rank one": (uniform) => {
    const [u, v] = randomMatrix(uniform, 2, 4);
    return [
      { delay: 0, matrix: randomMatrix(uniform, 4) },
      { delay: uniform(0.5, 4), matrix: u.map((a) => v.map((b) => 2 * a * b)) },
    ];
  },
  "three dense delays": (uniform) =>
    listOf(4, (k) => ({ delay: k * uniform(0.2, 1), matrix: randomMatrix(uniform, 3) })),
  "too dense to write out": (uniform) =>
    listOf(3, (k) => ({ delay: k * uniform(0.2, 0.5), matrix: randomMatrix(uniform, 8) })),
};

describe.each(Object.entries(FORMS))("random systems with %s", (name, make) => {
  const seeds = listOf(name.startsWith("too") ? 2 : 8, (seed) => seed);

  it.each(seeds)("have the roots and the count that collocation gives (seed %i)", (seed) => {
    const parts = make(seededUniform(seed));
    const { roots, unstableRoots, status } = spectrumOf(linearModel(parts), 5);
    const reference = collocationRoots(parts, name.startsWith("too") ? 17 : 33);
    expect(status).toBe("ok");
    expect(unstableRoots).toBe(reference.filter(({ re }) => re > 0).length);
    expectRoots(roots, reference.filter(({ im }) => im >= 0).slice(0, 5), 1e-8);
    for (const root of roots) expect(singularity(parts, root)).toBeLessThan(1e-14);
  });

  it.each(seeds)("keep their verdict when time and the states are rescaled (seed %i)", (seed) => {
    const uniform = seededUniform(100 + seed);
    const parts = make(uniform);
    const [speed, units] = [10 ** uniform(-8, 8), listOf(8, () => 10 ** uniform(-8, 8))];
    const rescaled = parts.map(({ delay, matrix }) => ({
      delay: delay / speed,
      matrix: matrix.map((row, i) => row.map((value, j) => (speed * value * units[i]) / units[j])),
    }));
    const [plain, other] = [spectrumOf(linearModel(parts)), spectrumOf(linearModel(rescaled))];
    expect(other.unstableRoots).toBe(plain.unstableRoots);
    expectRoots(
      other.roots.map(({ re, im }) => ({ re: re / speed, im: im / speed })),
      plain.roots,
    );
  });
});

describe("x′ = −a x(t − τ)", () => {
  it.each([
    [1, 1, 300],
    [2, 0.5, 6],
    [30, 100, 6],
    [1e-6, 4e6, 6],
  ])("has the roots W(−aτ)/τ at a = %f, τ = %f", (a, tau, count) => {
    const { roots, unstableRoots } = rootsOf(`x' = -${a} * x(t - ${tau})`, count);
    const wanted = listOf(count, (k) => lambertW(-a * tau, k)).map(({ re, im }) => ({ re: re / tau, im: im / tau }));
    expectRoots(roots, wanted, 1e-12);
    expect(unstableRoots).toBe(2 * Math.ceil((a * tau - Math.PI / 2) / (2 * Math.PI)) + 0);
  });

  it("lists the double root at aτ = 1/e twice", () => {
    expectRoots(rootsOf("x' = -exp(-1) * x(t - 1)", 2).roots, real(-1, -1), 1e-9);
  });

  it("tells apart the two roots just before they meet", () => {
    const gap = Math.sqrt(2e-10);
    expectRoots(rootsOf("x' = -exp(-1) * (1 - 1e-10) * x(t - 1)", 2).roots, real(-1 + gap, -1 - gap), 1e-9);
  });

  it("is neither stable nor unstable at its Hopf point", () => {
    const spectrum = rootsOf("x' = -pi/2 * x(t - 1)", 1);
    expect(spectrum).toMatchObject({ unstableRoots: 0, criticalRoots: 2, stable: false, roots: [{ re: 0 }] });
    expect(rootsOf("x' = -(pi/2 + 1e-11) * x(t - 1)", 1).unstableRoots).toBe(2);
    expect(rootsOf("x' = -(pi/2 - 1e-11) * x(t - 1)", 1).stable).toBe(true);
  });

  it("has one root with no delay, and far more with a tiny one", () => {
    const finder = new RootFinder(modelOf("param tau = 1; x' = -x(t - tau); init x = 0"));
    expect(finder.at([0], [0])).toMatchObject({ roots: real(-1), truncated: false, stable: true });
    const { roots } = finder.at([1e-9], [0]);
    expect(roots[0].re).toBeCloseTo(-1 - 1e-9, 14);
    expect(roots).toHaveLength(6);
    const parts = [{ delay: 1e-9, matrix: [[-1]] }];
    for (const root of roots) expect(singularity(parts, root)).toBeLessThan(1e-13);
  });
});

describe("hard spectra", () => {
  it("repeats the roots of identical coupled units", () => {
    const size = 9;
    const coupling = listOf(size, (i) => listOf(size, (j) => (i === j ? 0 : 1)));
    const { roots, unstableRoots } = spectrumOf(linearModel([{ delay: 1, matrix: coupling }]), 12);
    // The coupling has the eigenvalue 8 once and −1 eight times, and λ = W(eigenvalue).
    const repeated = roots.filter((root) => distance(root, lambertW(-1, 0)) < 1e-10);
    expect(repeated).toHaveLength(size - 1);
    expect(unstableRoots).toBe(spectrumOf(linearModel([{ delay: 1, matrix: [[8]] }])).unstableRoots);
  });

  it("finds a triple root", () => {
    const { roots } = rootsOf("x' = 0.5*x - 2*exp(-1)*x(t - 1) + 0.5*exp(-2)*x(t - 2)", 3);
    expectRoots(roots, real(-1, -1, -1), 1e-8);
  });

  it("finds a Jordan block at 0, and does not call it unstable", () => {
    const spectrum = rootsOf("x' = 0.3*x + 0.1*y; y' = -0.9*x - 0.3*y; init y = 0");
    expect(spectrum).toMatchObject({ roots: real(0, 0), unstableRoots: 0, criticalRoots: 2, stable: false });
  });

  it("ends where the delays cancel from the determinant", () => {
    const spectrum = rootsOf("x' = -x + x(t - 1) + y(t - 1); y' = -y - x(t - 1) - y(t - 1); init y = 0");
    expectRoots(spectrum.roots, real(-1, -1), 1e-8);
    expect(spectrum.truncated).toBe(false);
  });

  it("finds a rightmost root that is 1,600 links up its chain", () => {
    const { roots, unstableRoots } = rootsOf("x' = y; y' = -10000*x - 0.1*y + 50*x(t - 100); init y = 0", 1);
    // Roots are unstable in the band where |10000 − ω² + 0.1iω| < 50, which holds 7.8 spacings of 2π/100.
    expect([14, 16]).toContain(unstableRoots);
    expect(roots[0].im).toBeCloseTo(100, 1);
    expect(Math.exp(100 * roots[0].re)).toBeCloseTo(
      50 / Math.hypot(10 + 200 * roots[0].re, 200 * (roots[0].im - 100)),
      2,
    );
  });

  it("is not disturbed by a state a million times faster", () => {
    const { roots } = rootsOf("x' = -1e6*(x - y); y' = -x(t - 1) + 1e-30*y(t - 0.5); init y = 0", 1);
    expect(distance(roots[0], lambertW(-1, 0))).toBeLessThan(2e-6);
  });

  it("handles a long sparse loop, whose roots solve (λ + 1)ⁿ = −2 e^(−λ)", () => {
    const size = 30;
    const chain = listOf(
      size,
      (i) => `x${i}' = -x${i} + ${i ? `x${i - 1}` : `-2*x${size - 1}(t - 1)`}; init x${i} = 0`,
    );
    for (const [k, { re, im }] of spectrumOf(modelOf(chain.join(";")), 3).roots.entries()) {
      expect(size * Math.log(Math.hypot(re + 1, im)) + re).toBeCloseTo(Math.LN2, 11);
      expect(size * Math.atan2(im, re + 1) + im).toBeCloseTo((2 * k + 1) * Math.PI, 11);
    }
  });
});

describe("other kinds of delay", () => {
  it("freezes a state-dependent delay", () => {
    expectRoots(rootsOf("x' = 1 - x(t - x)", 1, [1]).roots, [lambertW(-1, 0)]);
  });

  it("controls the quadrature of a distributed delay", () => {
    const { roots } = rootsOf("x' = -integral(x(t - s), s, 0, 1)");
    // λ² = e^(−λ) − 1 is the same equation with discrete delays, and a root at 0 more.
    const discrete = rootsOf("x' = -y; y' = x - x(t - 1); init y = 0", 7).roots;
    expectRoots(roots, discrete.slice(1), 1e-9);
  });
});

describe("what cannot be verified gets a status", () => {
  it.each([
    ["x' = -sqrt(x)", "not-differentiable"],
    ["x' = -x + 2*abs(x(t - 1))", "not-differentiable"],
    ["x' = -x(t + 1 - x)", "negative-delay"],
    ["x' = -integral(abs(s - 0.3) * x(t - s), s, 0, 1)", "quadrature"],
    ["x' = -1e7*x(t - 1e7) - x(t - 1)", "unverified"],
  ])("%s", (text, status) => {
    expect(rootsOf(text, 1)).toMatchObject({ status, roots: [], unstableRoots: Number.NaN, stable: false });
  });

  it("sees a kink between a state and its own past", () => {
    expect(rootsOf("x' = 1 - max(x, x(t - 1))", 1, [1]).status).toBe("not-differentiable");
  });

  it("but not one that is elsewhere, smooth, or outside the allowed states", () => {
    expectRoots(rootsOf("x' = -min(x(t - 1), 0.5)", 1).roots, [lambertW(-1, 0)]);
    expectRoots(rootsOf("x' = -x(t - 1) - x*abs(x)", 1).roots, [lambertW(-1, 0)]);
    expectRoots(rootsOf("x' = -max(0, x(t - 1)); nonnegative x", 1).roots, [lambertW(-1, 0)]);
  });
});
