// Integration on one core, against other solvers at the same tolerances.
import { runDeSolve } from "./baselines/desolve.mjs";
import { printTable, requireAgreement, timeAll } from "./support/measure.mjs";
import { DELAYS, dopri, generic, largestError, taumap, unrolled } from "./support/sqirv-workload.mjs";

const [RTOL, ATOL] = [1e-6, 1e-9];
const [DEFAULT, EXPLICIT] = ["taumap", "taumap, explicit only"];

const variants = {
  [DEFAULT]: taumap(RTOL, ATOL),
  [EXPLICIT]: taumap(RTOL, ATOL, "explicit"),
  "plain JS, unrolled for this model": unrolled(RTOL, ATOL),
  "plain JS, generic": generic(RTOL, ATOL),
  "npm dopri": dopri(RTOL, ATOL),
};
const times = await timeAll(variants);
const results = Object.entries(variants).map(([name, run]) => ({ name, milliseconds: times[name], finals: run() }));
const deSolve = runDeSolve(RTOL, ATOL);
if (deSolve) results.push({ name: "R deSolve, model in C", ...deSolve });

printTable(
  `Integration: sqirv at ${DELAYS.length} delays, rtol ${RTOL}, one core`,
  ["solver", "µs a run", "× taumap", "× explicit only", "largest error", "sum of final I"],
  results.map(({ name, milliseconds, finals }) => {
    const error = largestError(finals);
    requireAgreement(name, error, 1e-3);
    const ratios = [DEFAULT, EXPLICIT].map((base) => milliseconds / times[base]);
    const sum = finals.reduce((a, b) => a + b).toFixed(3);
    return [name, (1000 * milliseconds) / DELAYS.length, ...ratios, error.toExponential(1), sum];
  }),
);
if (!deSolve)
  console.log("\nSkipped: R deSolve (needs R, deSolve and a C compiler; on Debian, r-cran-desolve and r-base-dev)");
