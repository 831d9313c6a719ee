// A sweep is a range of points, cut into tiles, and a kernel that turns a tile into columns.
import { blankColumns, type ColumnSpecs, columnViews, type RawColumns } from "./columns.js";

/** The points from `start` up to, but not including, `start + count`. */
export interface Tile {
  readonly index: number;
  readonly start: number;
  readonly count: number;
}

/** Is the export `kernel` of src/sweep/kernels/NAME.ts, which is where a worker looks for it. */
export interface Kernel<Job = unknown, Specs extends ColumnSpecs = ColumnSpecs> {
  readonly name: string;
  /**
   * Runs once in each thread. The function that it returns fills the columns of a tile, which start blank. What it
   * writes must not depend on the tiles that it computed before, or the bits would depend on the number of workers.
   */
  prepare(job: Job): (tile: Tile, columns: RawColumns<Specs>) => void;
}

export interface Tiling {
  readonly points: number;
  /** Points a tile. It must follow from the job alone. Aim for 10 to 100 ms of work. */
  readonly tileSize: number;
}

export interface Sweep<Job = unknown, Specs extends ColumnSpecs = ColumnSpecs> extends Tiling {
  readonly kernel: Kernel<Job, Specs>;
  /** Is cloned once for each worker, so it may hold compiled modules but no functions. */
  readonly job: Job;
  readonly columns: Specs;
  /** A rough guess, which only decides whether threads are worth starting. */
  readonly secondsPerPoint: number;
}

/** What a worker is sent once. It passes `core` to `adoptCoreModule`, and the rest to `tileComputer`. */
export interface Assignment {
  readonly kernel: string;
  readonly job: unknown;
  readonly columns: ColumnSpecs;
  readonly core: WebAssembly.Module;
}

/** Somewhere to compute the tiles of one sweep. */
export interface TileRunner {
  /** How many calls of `run` to keep going at once. */
  readonly concurrency: number;
  run(tile: Tile): Promise<ArrayBuffer>;
  /** Stops at once. Calls of `run` that are still going need never settle. */
  close(): void | Promise<void>;
}

/** Starts threads for a sweep of `tiles` tiles: at most `workers`, or one for each core. */
export type Executor = (
  assignment: Assignment,
  size: { readonly workers: number | undefined; readonly tiles: number },
) => TileRunner | Promise<TileRunner>;

export function tileCount({ points, tileSize }: Tiling): number {
  return Math.ceil(points / tileSize);
}

export function tileAt({ points, tileSize }: Tiling, index: number): Tile {
  const start = index * tileSize;
  return { index, start, count: Math.min(tileSize, points - start) };
}

export function tileComputer(kernel: Kernel, job: unknown, columns: ColumnSpecs): (tile: Tile) => ArrayBuffer {
  const fill = kernel.prepare(job);
  return (tile) => {
    const buffer = blankColumns(columns, tile.count);
    fill(tile, columnViews(columns, buffer));
    return buffer;
  };
}
