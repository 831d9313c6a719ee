// A sweep over a grid of parameter values, whose result is a header, the axes and the kernel's columns. Only such
// sweeps have checkpoints and shards.
import type { ResultHeader } from "../model/record.js";
import type { Axis } from "./axis.js";
import { bytesInMemory, type ColumnSpecs, decodeColumns, type ResultColumn, type ResultColumns } from "./columns.js";
import { pointCount } from "./grid.js";
import { type RunOptions, runSweep } from "./run.js";
import type { Sweep } from "./sweep.js";

export interface GridSweep<Header extends ResultHeader, Specs extends ColumnSpecs, Job = unknown>
  extends Sweep<Job, Specs> {
  /** Just `resultHeader(…)`. With the axes it must hold all that shapes the columns: a checkpoint is known by it. */
  readonly header: Header;
  readonly axes: readonly Axis[];
}

/** Columns are flat, with the first axis fastest. */
export type GridResult<Header extends ResultHeader, Specs extends ColumnSpecs> = Header & {
  readonly axes: readonly Axis[];
} & ResultColumns<Specs>;

export async function runGridSweep<Header extends ResultHeader, Specs extends ColumnSpecs, Job>(
  sweep: GridSweep<Header, Specs, Job>,
  options: RunOptions = {},
): Promise<GridResult<Header, Specs>> {
  return { ...sweep.header, axes: sweep.axes, ...decodeColumns(sweep.columns, await runSweep(sweep, options)) };
}

export interface Block<Specs extends ColumnSpecs = ColumnSpecs> {
  readonly start: number;
  readonly count: number;
  readonly columns: ResultColumns<Specs>;
}

/** A result that may be larger than memory, and so is read a block at a time. */
export interface GridView<Header extends ResultHeader = ResultHeader, Specs extends ColumnSpecs = ColumnSpecs> {
  readonly header: Header;
  readonly axes: readonly Axis[];
  readonly columns: Specs;
  /** All the points, in order. */
  blocks(): Iterable<Block<Specs>>;
}

/** How many points fall in each class, in the order in which the classes first appear. */
export function countBy<Specs extends ColumnSpecs, Class>(
  view: GridView<ResultHeader, Specs>,
  classify: (columns: ResultColumns<Specs>, i: number) => Class,
): Map<Class, number> {
  const counts = new Map<Class, number>();
  for (const { count, columns } of view.blocks()) {
    for (let i = 0; i < count; i++) {
      const key = classify(columns, i);
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
  }
  return counts;
}

/** The result in memory. Past `maxPoints`, the longest axes keep only evenly spread values, their ends among them. */
export function gather<Header extends ResultHeader, Specs extends ColumnSpecs>(
  view: GridView<Header, Specs>,
  maxPoints = Number.POSITIVE_INFINITY,
): GridResult<Header, Specs> {
  const lengths = view.axes.map(({ values }) => values.length);
  const kept = thinnedLengths(lengths, maxPoints).map((length, a) =>
    Int32Array.from({ length }, (_, i) => Math.round((i * (lengths[a] - 1)) / Math.max(1, length - 1))),
  );
  const axes = view.axes.map((axis, a) => ({ ...axis, values: Float64Array.from(kept[a], (i) => axis.values[i]) }));
  const points = pointCount(axes);
  if (maxPoints === Number.POSITIVE_INFINITY) bytesInMemory(view.columns, points);
  const sourceOf = (point: number): number => {
    let [source, stride, rest] = [0, 1, point];
    for (let a = 0; a < kept.length; a++) {
      source += stride * kept[a][rest % kept[a].length];
      stride *= lengths[a];
      rest = Math.floor(rest / kept[a].length);
    }
    return source;
  };
  const targets = Object.entries(view.columns).map(([name, { labels, width }]): [string, ResultColumn] => [
    name,
    labels || width !== undefined ? new Array(points) : new Float64Array(points),
  ]);
  let point = 0;
  for (const { start, count, columns } of view.blocks()) {
    const first = point;
    const offsets: number[] = [];
    while (point < points && sourceOf(point) < start + count) offsets.push(sourceOf(point++) - start);
    for (const [name, target] of targets) {
      const source = columns[name] as ResultColumn;
      for (let i = 0; i < offsets.length; i++) target[first + i] = source[offsets[i]];
    }
  }
  return { ...view.header, axes, ...(Object.fromEntries(targets) as ResultColumns<Specs>) };
}

function thinnedLengths(lengths: readonly number[], maxPoints: number): number[] {
  const capped = (cap: number): number[] => lengths.map((length) => Math.min(length, cap));
  let cap = Math.max(...lengths);
  while (cap > 2 && capped(cap).reduce((a, b) => a * b) > maxPoints) cap = Math.floor(cap * 0.98);
  return capped(cap);
}
