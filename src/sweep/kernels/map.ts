import { hasSettled, type SolverOptions, Solvers } from "../../analysis/solvers.js";
import type { StabilityProgram } from "../../codegen/stability.js";
import { KINDS, SCAN_FIELDS, STATUSES } from "../../engine/stability.js";
import { type Model, parameterValues } from "../../model/model.js";
import { NO_LABEL, type RawColumns } from "../columns.js";
import type { Grid } from "../grid.js";
import type { Kernel, Tile } from "../sweep.js";

export const MAP_COLUMNS = {
  status: { labels: STATUSES },
  kind: { labels: KINDS },
  unstableRoots: {},
  re: {},
  im: {},
  r0: {},
} as const;

export interface MapJob {
  readonly model: Model;
  readonly program: StabilityProgram;
  readonly grid: Grid;
  readonly near: SolverOptions["near"];
}

type Columns = RawColumns<typeof MAP_COLUMNS>;

const WIDTH = SCAN_FIELDS.length;
const [STATUS, KIND, UNSTABLE_ROOTS, RE, IM, R0] = SCAN_FIELDS.keys();

export const kernel: Kernel<MapJob, typeof MAP_COLUMNS> = {
  name: "map",
  prepare({ model, program, grid, near }) {
    const solvers = new Solvers(model, { near }, program);
    const parameters = parameterValues(model);
    const [xMoves, yMoves = true] = grid.parameters.map((index) => program.movesEquilibria[index]);
    return (tile, columns) => {
      let open = visitingOrder(tile, grid.axes[0].values.length, xMoves && !yMoves);
      store(solvers.coarsest.scan(parameters, grid.parameters, pointValues(grid, tile, open)), open, columns);
      if (solvers.isExact) return;
      // Each point gets twice the quadrature nodes until its own answer settles.
      for (const solver of solvers.finer()) {
        const results = solver.scan(parameters, grid.parameters, pointValues(grid, tile, open));
        const unsettled = open.filter((point, i) => !agrees(solvers, results.subarray(i * WIDTH), columns, point));
        store(results, open, columns);
        open = unsettled;
        if (open.length === 0) return;
      }
      const failure = [STATUSES.indexOf("quadrature"), ...new Array<number>(WIDTH - 1).fill(Number.NaN)];
      for (const point of open) store(Float64Array.from(failure), Int32Array.of(point), columns);
    };
  },
};

/**
 * The tile's points as a path that snakes, so that each is beside the one before. It runs up and down the columns when
 * only the second axis is a pure delay, since the equilibrium is then solved once for each column.
 */
function visitingOrder({ start, count }: Tile, width: number, byColumns: boolean): Int32Array {
  const order = new Int32Array(count);
  const rows = start % width === 0 && count % width === 0 ? count / width : 1;
  const columns = count / rows;
  const [lines, length, lineStride, stride] = byColumns ? [columns, rows, 1, columns] : [rows, columns, columns, 1];
  for (let line = 0, at = 0; line < lines; line++) {
    for (let i = 0; i < length; i++) order[at++] = line * lineStride + (line % 2 === 0 ? i : length - 1 - i) * stride;
  }
  return order;
}

/** The axes' values at some points of a tile, point by point. */
function pointValues({ axes }: Grid, { start }: Tile, points: Int32Array): Float64Array {
  const result = new Float64Array(points.length * axes.length);
  let stride = 1;
  for (const [a, { values }] of axes.entries()) {
    for (let i = 0; i < points.length; i++) {
      result[i * axes.length + a] = values[Math.floor((start + points[i]) / stride) % values.length];
    }
    stride *= values.length;
  }
  return result;
}

function store(results: Float64Array, points: Int32Array, columns: Columns): void {
  const { status, kind, unstableRoots, re, im, r0 } = columns;
  for (let i = 0, at = 0; i < points.length; i++, at += WIDTH) {
    const point = points[i];
    status[point] = results[at + STATUS];
    kind[point] = Number.isNaN(results[at + KIND]) ? NO_LABEL : results[at + KIND];
    unstableRoots[point] = results[at + UNSTABLE_ROOTS];
    re[point] = results[at + RE];
    im[point] = results[at + IM];
    r0[point] = results[at + R0];
  }
}

/** Whether a finer quadrature's result is the one that the columns hold. */
function agrees(solvers: Solvers, result: Float64Array, columns: Columns, point: number): boolean {
  const root = { re: columns.re[point], im: columns.im[point] };
  return (
    result[STATUS] === columns.status[point] &&
    Object.is(result[UNSTABLE_ROOTS], columns.unstableRoots[point]) &&
    hasSettled(columns.r0[point], result[R0]) &&
    solvers.agreeOnRoot(root, { re: result[RE], im: result[IM] })
  );
}
