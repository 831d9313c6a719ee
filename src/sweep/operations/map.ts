import { nearValues, stabilityProgram } from "../../analysis/solvers.js";
import type { Model } from "../../model/model.js";
import { refuseUnknownOptions } from "../../model/options.js";
import { type ResultHeader, resultHeader } from "../../model/record.js";
import { GRID_OPTIONS, type Grid, type GridOptions, makeGrid } from "../grid.js";
import { type GridResult, type GridSweep, runGridSweep } from "../grid-sweep.js";
import { kernel, MAP_COLUMNS, type MapJob } from "../kernels/map.js";
import { RUN_OPTIONS, type RunOptions } from "../run.js";

export interface MapSettings {
  /** Follow the equilibrium nearest to these state values. */
  readonly near?: Readonly<Record<string, number>>;
}

export interface MapOptions extends GridOptions, MapSettings, RunOptions {}

export type MapHeader = ResultHeader<"map", MapSettings>;

/**
 * Flat columns with the first axis fastest. `re` and `im` are of the rightmost root. Where `status` is not `ok` they
 * and `unstableRoots` are NaN. `r0` is NaN in a model with no `infection` line.
 */
export type MapResult = GridResult<MapHeader, typeof MAP_COLUMNS>;

const TILE_SECONDS = 0.04;
/** Small maps still get this many tiles, if each keeps enough points to pay for its cold start. */
const TILES = 16;
const SMALLEST_TILE_SECONDS = 0.002;
const SMALLEST_TILE = 8;

/** The stability of the followed equilibrium at every point of a grid, each verified by a count of its roots. */
export async function map(model: Model, options: MapOptions): Promise<MapResult> {
  return runGridSweep(planMap(model, options), options);
}

export function planMap(model: Model, options: MapOptions): GridSweep<MapHeader, typeof MAP_COLUMNS, MapJob> {
  refuseUnknownOptions("map", options, [...GRID_OPTIONS, "near", ...RUN_OPTIONS]);
  const { near } = options;
  const grid = makeGrid(model, options);
  nearValues(model, near);
  const program = stabilityProgram(model);
  return {
    header: resultHeader("map", model, near ? { near: { ...near } } : {}),
    axes: grid.axes,
    kernel,
    job: { model, program, grid, near },
    columns: MAP_COLUMNS,
    points: grid.points,
    tileSize: tileSize(grid, program.secondsPerPoint),
    secondsPerPoint: program.secondsPerPoint,
  };
}

/** Whole rows, unless one row is already too long. */
function tileSize({ axes, points }: Grid, secondsPerPoint: number): number {
  const shared = Math.max(points / TILES, SMALLEST_TILE_SECONDS / secondsPerPoint);
  const size = Math.max(SMALLEST_TILE, Math.ceil(Math.min(shared, TILE_SECONDS / secondsPerPoint)));
  const width = axes[0].values.length;
  return size < width ? size : width * Math.round(size / width);
}
