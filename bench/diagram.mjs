// The Mackey–Glass orbit diagram on one core, against the generic plain-JS solver doing the same job.
import { builtInModel, diagram } from "../dist/index.js";
import { genericSolver } from "./baselines/generic-solver.mjs";
import { printTable, requireAgreement, timeAll } from "./support/measure.mjs";

const DELAYS = Array.from({ length: 400 }, (_, i) => 0.3 + (1.9 * i) / 399);
const [TRANSIENT, UNTIL, RTOL, ATOL] = [300, 600, 1e-6, 1e-9];
const model = builtInModel("mackey-glass");
// From the model, so that the baseline is no more specialised to these values than taumap is.
const { beta, gamma, n } = Object.fromEntries(model.parameters.map(({ name, value }) => [name, value]));

function rates(y, past, out) {
  out[0] = (beta * past[0]) / (1 + past[0] ** n) - gamma * y[0];
}

function ratesWithTangent(y, past, out) {
  const power = past[0] ** n;
  out[0] = (beta * past[0]) / (1 + power) - gamma * y[0];
  out[1] = ((beta * (1 + (1 - n) * power)) / (1 + power) ** 2) * past[1] - gamma * y[1];
}

const solve = genericSolver({ size: 1, delayedStates: [0], rtol: RTOL, atol: ATOL });
const solveWithTangent = genericSolver({ size: 2, delayedStates: [0, 1], rtol: RTOL, atol: ATOL });

function peaksAt(tau) {
  const peaks = [];
  solve(rates, [0.5], [tau], UNTIL, (t, _, ring, a) => {
    if (t < TRANSIENT) return;
    const slope = (x) => ring[a + 1] + x * (2 * ring[a + 2] + x * (3 * ring[a + 3] + x * 4 * ring[a + 4]));
    if (!(slope(0) > 0 && slope(1) <= 0)) return;
    let [low, high] = [0, 1];
    for (let i = 0; i < 12; i++)
      [low, high] = slope((low + high) / 2) > 0 ? [(low + high) / 2, high] : [low, (low + high) / 2];
    peaks.push(ring[a] + low * (ring[a + 1] + low * (ring[a + 2] + low * (ring[a + 3] + low * ring[a + 4]))));
  });
  return peaks;
}

const options = { x: { name: "tau", values: DELAYS }, transient: TRANSIENT, until: UNTIL, workers: 1 };
const result = await diagram(model, options);
// taumap confirms each chaotic run by a second one with a tangent. The baseline is told which runs those are.
const chaotic = DELAYS.filter((_, i) => result.regime[i] === "chaotic");

const variants = {
  "taumap: peaks, period, regime": async () => diagram(model, options),
  "plain JS, generic: peaks, and the tangent where chaotic": () => {
    for (const tau of chaotic) solveWithTangent(ratesWithTangent, [0.5, 1], [tau], UNTIL);
    return DELAYS.map(peaksAt);
  },
  "plain JS, generic: peaks only": () => DELAYS.map(peaksAt),
};

for (const [i, tau] of DELAYS.entries()) {
  if (result.regime[i] !== "periodic") continue;
  const highest = Math.max(...peaksAt(tau).slice(-2 * result.peaks[i].length));
  requireAgreement(`the highest peak at tau = ${tau}`, Math.abs(highest - Math.max(...result.peaks[i])), 1e-3);
}

const times = Object.entries(await timeAll(variants));
printTable(
  `Orbit diagram: mackey-glass at ${DELAYS.length} delays, to t = ${UNTIL}, one core`,
  ["variant", "µs a delay", "× taumap"],
  times.map(([name, milliseconds]) => [name, (1000 * milliseconds) / DELAYS.length, milliseconds / times[0][1]]),
);
