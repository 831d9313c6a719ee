// One catalogue of problems with known solutions, for both methods. `exact` is the first state at `until`.

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
const sum = (count, term) => Array.from({ length: count }, (_, k) => term(k)).reduce((a, b) => a + b, 0);

/** x′ = −x(t − τ) from a history of 1, by the method of steps. */
const linear = (t, tau) =>
  sum(Math.min(40, Math.floor(t / tau) + 2), (k) => (-(t - (k - 1) * tau)) ** k / factorial(k));
/** The same from a history of 0 and a start value of 1. */
const fundamental = (t) => sum(Math.floor(t) + 1, (k) => (k - t) ** k / factorial(k));
const twentyDelays = Array.from({ length: 20 }, (_, k) => 0.05 * Math.sqrt(k + 2));

export const PROBLEMS = {
  "one delay": { text: "x' = -x(t - 1)\ninit x = 1", until: 9.5, exact: linear(9.5, 1) },
  "a delay of 0": { text: "param d = 0\nx' = -x(t - d)\ninit x = 1", until: 2, exact: Math.exp(-2) },
  "a delay near the step": { text: "x' = -x(t - 0.05)\ninit x = 1", until: 2, exact: linear(2, 0.05) },
  "a tiny delay": { text: "x' = -x(t - 1e-7)\ninit x = 1", until: 2, exact: linear(2, 1e-7) },
  "a delay below rounding": { text: "x' = -x(t - 1e-300)\ninit x = 1", until: 2, exact: Math.exp(-2) },
  "a jump at the start": { text: "x' = -x(t - 1)\nhistory x = 0\ninit x = 1", until: 6.5, exact: fundamental(6.5) },
  "a late start": {
    text: "x' = -x(t - 1)\nhistory x = 0\ninit x = 1",
    from: 1000.1,
    until: 1006.6,
    exact: fundamental(6.5),
  },
  "a history function": { text: "x' = -x(t - pi/2)\nhistory x = sin(t)", until: 10, exact: Math.sin(10) },
  "a pulse in the history": {
    text: "x' = 1e4*x(t - 1)\nhistory x = if(-0.5 < t < -0.4999, 1, 0)",
    until: 0.9,
    exact: 1,
  },
  "twenty delays": {
    text: `x' = cos(t) ${twentyDelays.map((d) => `- (x(t - ${d}) - sin(t - ${d}))/20`).join(" ")}\nhistory x = sin(t)`,
    until: 5,
    exact: Math.sin(5),
  },
  "three delayed states": {
    text: "x' = y(t - 2*pi)\ny' = -z(t - 4*pi)\nz' = -y(t - pi)\nhistory x = sin(t), y = cos(t), z = sin(t)",
    until: 15,
    exact: Math.sin(15),
  },
  "a delayed let": { text: "let j = 2*x\nx' = -j(t - 1)/2\ninit x = 1", until: 3, exact: linear(3, 1) },
  "the pantograph": {
    text: "x' = x(t/2)\ninit x = 1",
    until: 3,
    exact: sum(30, (k) => 3 ** k / factorial(k) / 2 ** ((k * (k - 1)) / 2)),
  },
  "a varying delay over a jump": { text: "x' = x(t/2 - 1)\nhistory x = 0\ninit x = 1", until: 7, exact: 6 + 1 / 4 },
  "a piecewise-constant argument": { text: "x' = -x(floor(t))/2\ninit x = 1", until: 4.5, exact: 0.75 / 16 },
  // Neves (1975): x is t, then exp(t/e), then (e / (3 − ln t))^e.
  "a state-dependent delay": {
    text: "x' = x*x(log(x))/t\ninit x = 1",
    from: 1,
    until: 10,
    exact: (Math.E / (3 - Math.log(10))) ** Math.E,
  },
  "a vanishing state-dependent delay": {
    text: "u' = v\nv' = -v(exp(1 - v))*v^2*exp(1 - v)\nhistory u = log(t), v = 1/t",
    from: 0.1,
    until: 5,
    exact: Math.log(5),
  },
  "a look-up that grazes the start": { text: "x' = cos(t)*x(x - 2)\ninit x = 1", until: 10, exact: 1 + Math.sin(10) },
  "a distributed delay": {
    text: "x' = -pi^2/2*integral(x(s), s, t - 1, t)\nhistory x = cos(pi*t)",
    until: 3,
    exact: -1,
  },
  "a distributed delay over a jump": {
    text: "x' = -integral(x(t - s), s, 0, 2)\nhistory x = 0\ninit x = 1",
    until: 1.2,
    exact: Math.cos(1.2),
  },
  "a narrow kernel": {
    text: "x' = integral(1e3*exp(-1e3*s)*y(t - s), s, 0, 50)\ny' = 1\nhistory y = t, x = 0",
    until: 2,
    exact: 1.998,
  },
  "a kernel with an edge": {
    text: "x' = integral(if(s < 0.997, y(t - s), 0), s, 0, 1)\ny' = 0\ninit x = 0, y = 1",
    until: 1,
    exact: 0.997,
  },
  "a jump through a delay": { text: "x' = y(t - 0.7)\ny' = 0\ninit x = 0, y = 0\nat 0.1: y = 2", until: 2, exact: 2.4 },
  "regular doses": {
    text: "x' = -x\ninit x = 0\nevery 0.1: x = x + 1",
    until: 3,
    exact: sum(30, (k) => Math.exp(-k / 10)),
  },
  "a threshold": { text: "x' = -x\ninit x = 1\nwhen x < 0.5: x = 1", until: 5, exact: 2 ** 7 * Math.exp(-5) },
  "a delayed threshold": { text: "x' = 1\ninit x = 0\nwhen x(t - 0.5) > 1: x = 0", until: 4, exact: 1 },
  "a changed parameter": { text: "param k = 1\nx' = -k*x\ninit x = 1\nat 1: k = 2", until: 2, exact: Math.exp(-3) },
  "a changed delay": {
    text: "param d = 1\nx' = y(t - d)\ny' = 1\nhistory x = 0, y = t\nat 1: d = 3",
    until: 2,
    exact: -2,
  },
  "a relay": { text: "x' = if(x(t - 1) > 0, -1, 1)\ninit x = 0.5", until: 20.25, exact: 0.25 },
  "a kink": {
    text: "x' = abs(sin(t)) + min(t, 1) + max(t - 2, 0)\ninit x = 0",
    until: 2 * Math.PI,
    exact: 3.5 + 2 * Math.PI + 2 * (Math.PI - 1) ** 2,
  },
  "a guarded root": { text: "x' = if(t < 1, sqrt(1 - t), 0)\ninit x = 0", until: 2, exact: 2 / 3 },
  "a root that ends with the run": { text: "x' = sqrt(1 - t)\ninit x = 0", until: 1, exact: 2 / 3 },
  "a brief pulse": { text: "x' = if(t > 500 and t < 500.001, 1000, 0)\ninit x = 0", until: 1000, exact: 1 },
  "a pulse with one comparison": { text: "x' = if((t - 500)^2 < 1e-6, 500, 0)\ninit x = 0", until: 1000, exact: 1 },
  "pulses at the crests of a wave": {
    text: "x' = if(sin(t) > 0.999999, 1, 0)\ninit x = 0",
    until: 100 * Math.PI,
    exact: 100 * Math.acos(0.999999),
  },
  "weekly pulses": { text: "x' = if(mod(t, 7) < 0.01, 1, 0)\ninit x = 0", until: 699, exact: 1 },
  "a pulse set by a state": {
    text: "x' = if(abs(y - 3) < 1e-4, 5000, 0)\ny' = 1\ninit x = 0, y = 0",
    until: 100,
    exact: 1,
  },
  "a smooth pulse": { text: "x' = exp(-(t - 50)^2)\ninit x = 0", until: 100, exact: Math.sqrt(Math.PI) },
};
