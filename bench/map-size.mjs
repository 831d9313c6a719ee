// What a point of a stability map costs, by the kind of axes and by the number of points, states and delays.
import { builtInModel, parseModel } from "../dist/model/parse.js";
import { columnViews } from "../dist/sweep/columns.js";
import { planMap } from "../dist/sweep/operations/map.js";
import { computeTiles } from "../dist/sweep/run.js";
import { tileCount } from "../dist/sweep/sweep.js";
import { printTable, requireAgreement, timeAll } from "./support/measure.mjs";

const listOf = (length, make) => Array.from({ length }, (_, i) => make(i));

/** Microseconds a point on one thread, without compiling the model. Tiles are checked and then dropped. */
async function cost(model, x, y) {
  const sweep = planMap(model, { x, y });
  const put = (_, buffer) => {
    const failed = columnViews(sweep.columns, buffer).status.filter((code) => code !== 0);
    requireAgreement(`the number of unverified points of ${model.name}`, failed.length, 0);
  };
  const sink = { wanted: listOf(tileCount(sweep), (index) => index), pointsDone: 0, put };
  const run = async () => computeTiles(sweep, sink, { workers: 1 });
  // A long run needs no warming up, and varies little.
  if (sweep.points * sweep.secondsPerPoint > 1) {
    const start = performance.now();
    await run();
    return (1000 * (performance.now() - start)) / sweep.points;
  }
  return (1000 * (await timeAll({ run }, { rounds: 1 })).run) / sweep.points;
}

async function table(title, header, items, measure) {
  const rows = [];
  for (const item of items) rows.push(await measure(item));
  printTable(title, header, rows);
}

await table(
  "Maps of other models and axes, on one thread",
  ["Model", "x", "y", "µs a point"],
  [
    ["seiqrv", "tau=0:40:1000", "z2=0.03:0.4:50"],
    ["seiqrv", "z2=0.03:0.4:1000", "tau=0:40:50"],
    ["seiqrv", "z1=0.02:0.2:1000", "z2=0.03:0.4:50"],
    ["seiqr", "tau=0:30:1000", "nu=0.001:0.1:50"],
    ["sqirv", "eta3=0.01:0.3:1000", "eta7=0.1:1:20"],
    ["mackey-glass", "tau=0:50:1000", "n=1:20:50"],
    ["mackey-glass", "beta=0.5:4:1000", "n=1:20:20"],
  ],
  async ([name, x, y]) => [name, x, y, await cost(builtInModel(name), x, y)],
);

await table("The seiqrv map by its size", ["Points", "µs a point"], [10, 32, 100, 316, 1000, 3163], async (side) => [
  side * side,
  await cost(builtInModel("seiqrv"), `tau=0:40:${side}`, `z2=0.03:0.4:${side}`),
]);

/** Goodwin's feedback loop, with one delay. */
function loop(size) {
  const source = (i) => (i === 0 ? `2 / (1 + x${size - 1}(t - tau)^n)` : `x${i - 1}`);
  const equations = listOf(size, (i) => `x${i}' = ${size} * (${source(i)} - x${i})\ninit x${i} = 0.5`);
  return parseModel(`param tau = 1, n = 4\n${equations.join("\n")}`, { name: `a loop of ${size}` });
}

/** Every state acts on every other, at once and with a delay. */
function network(size) {
  const weight = (i, j, salt) => (Math.sin(salt * (i + 1) * (j + 2) + i) / Math.sqrt(size)).toFixed(3);
  const inputs = (i) => listOf(size, (j) => `${weight(i, j, 7)}*x${j} + n/4*${weight(i, j, 13)}*x${j}(t - tau)`);
  const equations = listOf(size, (i) => `x${i}' = -x${i} + ${inputs(i).join(" + ")}\ninit x${i} = 0`);
  return parseModel(`param tau = 1, n = 4\n${equations.join("\n")}`, { name: `a network of ${size}` });
}

await table(
  "µs a point by the number of states",
  ["States", "Sparse loop", "Dense network"],
  [2, 5, 10, 20, 50, 100],
  async (size) => {
    const axis = `tau=1:2:${size <= 5 ? 2000 : size <= 20 ? 100 : 8}`;
    return [size, await cost(loop(size), axis, "n=3"), size <= 50 ? await cost(network(size), axis, "n=3") : "not run"];
  },
);

await table("A scalar equation by its number of delays", ["Delays", "µs a point"], [1, 2, 5, 10, 20], async (count) => {
  const terms = listOf(count, (k) => `x(t - tau * ${(k + 1) / count})`);
  const model = parseModel(`param tau = 1, a = 2\nx' = -x - a * (${terms.join(" + ")}) / ${count}\ninit x = 0`);
  return [count, await cost(model, "tau=0.1:10:1000", "a=1:8:10")];
});
