import type { AnalyzeResult } from "../sweep/operations/analyze.js";
import { type Table, tableOf } from "./table.js";

/** A row for each root. */
export function rootsTable({ equilibria }: AnalyzeResult): Table {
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
