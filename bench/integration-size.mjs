// How the cost of integration grows with the states and the delays, and the cases where lanes do not help.
import { compileIntegration } from "../dist/codegen/integration.js";
import { Integrator } from "../dist/engine/integrator.js";
import { parseModel } from "../dist/index.js";
import { genericSolver } from "./baselines/generic-solver.mjs";
import { printTable, requireAgreement, timeAll } from "./support/measure.mjs";
import { taumap, unrolled } from "./support/sqirv-workload.mjs";

const [RTOL, ATOL, UNTIL] = [1e-6, 1e-9, 100];
const SCALES = Array.from({ length: 32 }, (_, i) => 0.9 + i / 160);
const range = (length) => Array.from({ length }, (_, i) => i);

/** A ring of Hutchinson's equations, each coupled to the next, and each reading itself at all the delays. */
async function ringRow(size, delayCount) {
  const shares = range(delayCount).map((k) => 1 + (0.2 * Math.sqrt(k)) / Math.sqrt(delayCount));
  const init = range(size).map((i) => 0.5 + i / (2 * size));
  const equation = (i) => {
    const past = shares.map((share) => `x${i}(t - ${share}*tau)`).join(" + ");
    return `x${i}' = 1.8*x${i}*(1 - ${1 / delayCount}*(${past})) + 0.1*(x${(i + 1) % size} - x${i})\ninit x${i} = ${init[i]}`;
  };
  const text = ["param tau = 1", ...range(size).map(equation)].join("\n");
  const integrator = new Integrator(compileIntegration(parseModel(text)), { rtol: RTOL, atol: ATOL });
  const solve = genericSolver({ size, delayedStates: range(size), delayCount, rtol: RTOL, atol: ATOL });
  const rates = (y, past, out) => {
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let k = 0; k < delayCount; k++) sum += past[k * size + i];
      out[i] = 1.8 * y[i] * (1 - sum / delayCount) + 0.1 * (y[(i + 1) % size] - y[i]);
    }
  };
  const variants = {
    compile: () => compileIntegration(parseModel(text)),
    taumap: () => integrator.sample(SCALES, [UNTIL]).values.filter((_, i) => i % size === 0),
    generic: () =>
      SCALES.map(
        (tau) =>
          solve(
            rates,
            init,
            shares.map((share) => share * tau),
            UNTIL,
          )[0],
      ),
  };
  const [ours, theirs] = [variants.taumap(), variants.generic()];
  requireAgreement(`the ring of ${size}`, Math.max(...theirs.map((value, i) => Math.abs(value - ours[i]))), 5e-3);
  const times = await timeAll(variants, { milliseconds: 100, rounds: 3 });
  const perRun = (name) => (1000 * times[name]) / SCALES.length;
  return [size, delayCount, times.compile, perRun("taumap"), perRun("generic"), times.generic / times.taumap];
}

const rows = [];
for (const size of [2, 5, 10, 30, 100]) rows.push(await ringRow(size, 1));
for (const delayCount of [2, 5, 10, 20]) rows.push(await ringRow(2, delayCount));
printTable(
  `Integration against size: a ring of delayed logistic equations, to t = ${UNTIL}`,
  ["states", "delays", "ms to compile", "taumap µs a run", "generic JS µs a run", "× taumap"],
  rows,
);

const few = [];
for (const count of [1, 2, 4, 16]) {
  const delays = range(count).map((i) => 1.69 - i / 512);
  const times = await timeAll({ taumap: taumap(RTOL, ATOL, "auto", delays), unrolled: unrolled(RTOL, ATOL, delays) });
  few.push([count, (1000 * times.taumap) / count, (1000 * times.unrolled) / count, times.unrolled / times.taumap]);
}
printTable("Few runs: sqirv near tau = 1.69", ["runs", "taumap µs a run", "unrolled JS µs a run", "× taumap"], few);
