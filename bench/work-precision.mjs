// Time against error on the integration workload, as the tolerance tightens.
import { runDeSolve } from "./baselines/desolve.mjs";
import { figure, printTable, timeAll } from "./support/measure.mjs";
import { savePicture } from "./support/picture.mjs";
import { DELAYS, dopri, generic, largestError, taumap, unrolled } from "./support/sqirv-workload.mjs";

const TOLERANCES = [1e-4, 1e-6, 1e-8, 1e-10];
const SOLVERS = {
  taumap,
  "taumap, explicit only": (rtol, atol) => taumap(rtol, atol, "explicit"),
  "unrolled JS": unrolled,
  "generic JS": generic,
  "npm dopri": dopri,
};

const curves = new Map();
const record = (name, milliseconds, finals) => {
  const point = { microseconds: (1000 * milliseconds) / DELAYS.length, error: largestError(finals) };
  curves.set(name, [...(curves.get(name) ?? []), point]);
};
for (const rtol of TOLERANCES) {
  const variants = Object.fromEntries(Object.entries(SOLVERS).map(([name, make]) => [name, make(rtol, rtol / 1000)]));
  const times = await timeAll(variants, { rounds: 3 });
  for (const [name, run] of Object.entries(variants)) record(name, times[name], run());
  const deSolve = runDeSolve(rtol, rtol / 1000);
  if (deSolve) record("R deSolve, C", deSolve.milliseconds, deSolve.finals);
}

printTable(
  "Work and precision: µs a run, and the largest relative error",
  ["solver", ...TOLERANCES.map((rtol) => `rtol ${rtol.toExponential()}`)],
  [...curves].map(([name, points]) => [
    name,
    ...points.map((p) => `${figure(p.microseconds)}, ${p.error.toExponential(0)}`),
  ]),
);
if (!curves.has("R deSolve, C")) console.log("\nSkipped: R deSolve");

const marks = [...curves].flatMap(([label, points], color) => {
  const series = { x: points.map(({ error }) => error), y: points.map(({ microseconds }) => microseconds), color };
  return [
    { type: "line", label, ...series },
    { type: "points", ...series },
  ];
});
await savePicture("work-precision.svg", {
  title: "Work and precision on sqirv",
  panels: [{ x: { label: "largest relative error", scale: "log" }, y: { label: "µs a run", scale: "log" }, marks }],
});
