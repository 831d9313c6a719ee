import { coordinates } from "../sweep/grid.js";
import type { AnalyzeResult, R0Curves } from "../sweep/operations/analyze.js";
import { type Table, tableOf } from "./table.js";

/** The curves of R0 if the result has them, and otherwise the roots. */
export function analysisTable(result: AnalyzeResult): Table {
  return result.r0Curves ? curvesTable(result.r0Curves) : rootsTable(result);
}

function curvesTable({ x, y, curves }: R0Curves): Table {
  const axes = y ? [x, y] : [x];
  const r0 = Float64Array.from(curves.flatMap((curve) => [...curve.r0]));
  return [
    ...axes.map(({ name }, i) => ({ name, values: coordinates(axes, i, 0, r0.length) })),
    { name: "r0", values: r0 },
  ];
}

/** A row for each root. */
function rootsTable({ equilibria }: AnalyzeResult): Table {
  const rows = equilibria.flatMap((item, i) => {
    return (item.roots.length > 0 ? item.roots : [undefined]).map((root) => ({ ...item, number: i + 1, root }));
  });
  const columns = tableOf(rows, {
    equilibrium: ({ number }) => number,
    kind: ({ kind }) => kind,
    status: ({ status }) => status,
    stable: ({ stable }) => stable,
    unstableRoots: ({ unstableRoots }) => unstableRoots,
    re: ({ root }) => root?.re,
    im: ({ root }) => root?.im,
  });
  const states = Object.keys(equilibria[0]?.state ?? {});
  return [...columns, ...states.map((name) => ({ name, values: rows.map(({ state }) => state[name]) }))];
}
