// A sweep as a series of ever finer grids. Each is a whole result, the one that the command gives for that grid.
import { gridJson, gridTables, gridViewOf } from "../../io/grid-result.js";
import type { ResultHeader } from "../../model/record.js";
import type { Figure, Panel } from "../../plot/figure.js";
import type { Axis, AxisRange } from "../../sweep/axis.js";
import type { RunOptions } from "../../sweep/run.js";
import type { Note } from "../protocol.js";
import type { Range } from "../range.js";
import type { MapView } from "../state.js";
import { webWorkerExecutor } from "./executor.js";
import type { Product } from "./product.js";

export interface Supervision {
  readonly signal: AbortSignal;
  /** Of all the grids together. */
  onProgress(fraction: number): void;
}

export function axisAlong({ name, from, to, log }: Range, count: number): AxisRange {
  return { name, from, to, count, scale: log ? "log" : "linear" };
}

/** For each number of values along an axis, the options that run its sweep on Web Workers. */
export function levels(
  counts: readonly number[],
  dimensions: number,
  { signal, onProgress }: Supervision,
): { count: number; pool: RunOptions }[] {
  const pointsBefore = (level: number): number =>
    counts.slice(0, level).reduce((sum, count) => sum + count ** dimensions, 0);
  return counts.map((count, level) => {
    const pool: RunOptions = {
      executor: webWorkerExecutor,
      signal,
      onProgress: ({ done }) => onProgress((pointsBefore(level) + done) / pointsBefore(counts.length)),
    };
    return { count, pool };
  });
}

/** The frames end exactly at the ranges, so that the page can tell the parameters under the pointer. */
export function gridProduct(
  result: ResultHeader & { readonly axes: readonly Axis[] },
  figure: Figure,
  axes: MapView,
  notes: readonly Note[],
): Product {
  const { x, y } = axes;
  const panels = figure.panels.map(
    (panel): Panel => ({
      ...panel,
      x: { ...panel.x, domain: [x.from, x.to] },
      y: y ? { ...panel.y, domain: [y.from, y.to] } : panel.y,
    }),
  );
  return {
    figure: { ...figure, panels },
    axes,
    notes,
    json: () => gridJson(gridViewOf(result)),
    tables: () => gridTables(gridViewOf(result)),
  };
}

/** As in "12% stable, 88% unstable". No class that occurs is rounded to 0%. */
export function shares(classes: readonly string[]): string {
  const counts = new Map<string, number>();
  for (const label of classes) counts.set(label, (counts.get(label) ?? 0) + 1);
  const parts = [...counts]
    .sort(([, a], [, b]) => b - a)
    .map(([label, count]) => {
      const percent = Math.min(counts.size > 1 ? 99 : 100, (100 * count) / classes.length);
      return `${percent < 1 ? "under 1" : Math.round(percent)}% ${label}`;
    });
  return parts.join(", ");
}
