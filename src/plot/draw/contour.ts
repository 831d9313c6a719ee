// Marching squares on an uneven grid. Unlike filled contours, these stay open at the grid's edge and at NaN.
import type { Contour, Numbers } from "../figure.js";
import { risingOrder } from "./raster.js";

/** A finer grid is read at this many lines a side, which is about the printed resolution. */
const MOST_LINES = 1200;

/** The curves as one line, with NaN between them. */
export function traceContour(contour: Contour): { x: number[]; y: number[] } {
  const [columns, rows] = [gridLines(contour.x), gridLines(contour.y)];
  const width = columns.length;
  const columnOf = (node: number): number => columns[node % width];
  const rowOf = (node: number): number => rows[Math.floor(node / width)];
  const heights = new Float64Array(width * rows.length);
  for (let node = 0; node < heights.length; node++) {
    heights[node] = contour.values[rowOf(node) * contour.x.length + columnOf(node)] - contour.level;
  }

  const path = { x: [] as number[], y: [] as number[] };
  for (const edge of chains(linkCrossings(heights, width))) {
    if (edge < 0) {
      path.x.push(Number.NaN);
      path.y.push(Number.NaN);
      continue;
    }
    const from = edge >> 1;
    const to = from + (edge & 1 ? width : 1);
    const share = heights[from] / (heights[from] - heights[to]);
    path.x.push((1 - share) * contour.x[columnOf(from)] + share * contour.x[columnOf(to)]);
    path.y.push((1 - share) * contour.y[rowOf(from)] + share * contour.y[rowOf(to)]);
  }
  return path;
}

function gridLines(coordinates: Numbers): Int32Array {
  const order = risingOrder(Float64Array.from(coordinates));
  if (order.length <= MOST_LINES) return order;
  return Int32Array.from(
    { length: MOST_LINES },
    (_, i) => order[Math.round((i * (order.length - 1)) / (MOST_LINES - 1))],
  );
}

/**
 * Edge 2n runs right from node n, and edge 2n + 1 up from it. Maps each crossed edge to the next one on its curve,
 * walking with the higher ground on the left.
 */
function linkCrossings(heights: Float64Array, width: number): Map<number, number> {
  const next = new Map<number, number>();
  for (let node = 0; node + width + 1 < heights.length; node++) {
    const total = heights[node] + heights[node + 1] + heights[node + width + 1] + heights[node + width];
    if (node % width === width - 1 || !Number.isFinite(total)) continue;
    const above = heights[node] > 0;
    const level = heights[node + 1] > 0 === above && heights[node + width] > 0 === above;
    if (level && heights[node + width + 1] > 0 === above) continue;
    // Anticlockwise: side k runs from corner k to corner k + 1.
    const high = [node, node + 1, node + width + 1, node + width].map((corner) => heights[corner] > 0);
    const edges = [2 * node, 2 * (node + 1) + 1, 2 * (node + width), 2 * node + 1];
    // In a saddle, the height at the centre decides which way the curves turn.
    const turns = total > 0 ? [1, 2, 3] : [3, 2, 1];
    for (let side = 0; side < 4; side++) {
      if (!high[side] || high[(side + 1) % 4]) continue;
      const exit = turns.map((turn) => (side + turn) % 4).find((other) => !high[other] && high[(other + 1) % 4]);
      next.set(edges[side], edges[exit as number]);
    }
  }
  return next;
}

/** The edges of each curve in order, then -1. Open curves come first, each from its start. */
function* chains(next: Map<number, number>): Generator<number> {
  const continued = new Set(next.values());
  const starts = [...next.keys()];
  for (const start of [...starts.filter((edge) => !continued.has(edge)), ...starts]) {
    if (!next.has(start)) continue;
    let edge: number | undefined = start;
    while (edge !== undefined) {
      yield edge;
      const following: number | undefined = next.get(edge);
      next.delete(edge);
      edge = following;
    }
    yield -1;
  }
}
