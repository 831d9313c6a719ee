// Sweeps on one worker and on two. Starting the threads is part of the time.
import { deepStrictEqual } from "node:assert";
import { availableParallelism } from "node:os";
import { builtInModel, diagram, map } from "../dist/index.js";
import { printTable, timeAll } from "./support/measure.mjs";

const seiqrvMap = (side) => (workers) =>
  map(builtInModel("seiqrv"), { x: `tau=0:40:${side}`, y: `z2=0.03:0.4:${side}`, workers });
const SWEEPS = {
  "seiqrv map, 1,000 × 1,000": seiqrvMap(1000),
  "seiqrv map, 2,000 × 2,000": seiqrvMap(2000),
  "mackey-glass diagram, 4,000 delays": (workers) =>
    diagram(builtInModel("mackey-glass"), { x: "tau=0.3:2.2:4000", until: 600, workers }),
};

const rows = [];
for (const [name, sweep] of Object.entries(SWEEPS)) {
  const results = [];
  const on = (workers) => async () => {
    results[workers] = await sweep(workers);
  };
  const { one, two } = await timeAll({ one: on(1), two: on(2) }, { rounds: 5 });
  deepStrictEqual(results[2], results[1]);
  rows.push([name, one / 1000, two / 1000, one / two]);
}
printTable(
  `Two workers, on ${availableParallelism()} cores`,
  ["sweep", "seconds on 1", "seconds on 2", "speed-up"],
  rows,
);
