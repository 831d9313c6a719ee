// The result of a grid sweep as JSON and as tables, a block at a time.
import type { ResultHeader } from "../model/record.js";
import { type Axis, toAxis } from "../sweep/axis.js";
import type { ColumnSpec, ResultColumn } from "../sweep/columns.js";
import { coordinates, pointCount } from "../sweep/grid.js";
import type { Block, GridView } from "../sweep/grid-sweep.js";
import { jsonPieces, LongList } from "./json.js";
import type { Table } from "./table.js";

export function gridJson(view: GridView): Iterable<string> {
  const columns = Object.keys(view.columns).map((name) => {
    function* parts(): Generator<ResultColumn> {
      for (const block of view.blocks()) yield block.columns[name];
    }
    return [name, new LongList(parts)];
  });
  return jsonPieces({ ...view.header, axes: view.axes, ...Object.fromEntries(columns) });
}

/** A row for each point: the values of the axes, then the columns. */
export function* gridTables(view: GridView): Generator<Table> {
  const { axes, columns: specs } = view;
  const names = axes.map(({ name }) => (Object.hasOwn(specs, name) ? `parameter_${name}` : name));
  for (const { start, count, columns } of view.blocks()) {
    yield [
      ...names.map((name, a) => ({ name, values: coordinates(axes, a, start, count) })),
      ...Object.entries(specs).map(([name, { labels }]) => ({ name, labels, values: columns[name] })),
    ];
  }
}

/** Undoes `gridJson`. The columns are the lists with an item for each point. */
export function gridViewOf({ axes: stored, ...fields }: ResultHeader & { axes: readonly Axis[] }): GridView {
  const axes = stored.map(({ name, scale, values }) => ({ ...toAxis({ name, values }), scale }));
  const count = pointCount(axes);
  const [header, specs, columns]: [string, unknown][][] = [[], [], []];
  for (const [name, value] of Object.entries(fields)) {
    const spec = specOf(value);
    if (spec && (value as ResultColumn).length !== count) throw new Error(`${name} does not have ${count} values`);
    if (spec) specs.push([name, spec]);
    (spec ? columns : header).push([name, value]);
  }
  const block = { start: 0, count, columns: Object.fromEntries(columns) } as Block;
  return {
    header: Object.fromEntries(header) as unknown as ResultHeader,
    axes,
    columns: Object.fromEntries(specs) as GridView["columns"],
    blocks: () => [block],
  };
}

function specOf(value: unknown): ColumnSpec | undefined {
  if (value instanceof Float64Array) return {};
  if (!Array.isArray(value) || value.length === 0) return undefined;
  if (value.every(Array.isArray)) return { width: value.reduce((most, { length }) => Math.max(most, length), 1) };
  if (!value.every((item) => item === null || typeof item === "string")) return undefined;
  return { labels: [...new Set(value)].filter((label) => label !== null) };
}
