import type { Numbers } from "../figure.js";
import { PRINT_SCALE } from "./bitmap.js";
import type { Scales } from "./scale.js";

export type Visit = (x: number, y: number) => void;

/** Renderers lose precision on a point that lies very far outside the panel. */
export const withinReach = (position: number): number => Math.max(-20, Math.min(21, position));

/**
 * Visits the positions that decide how a line looks. Of the consecutive points in one column of printed pixels, those
 * are the first, the lowest, the highest and the last (M4; Jugel and others, PVLDB 7, 2014). A gap is one visit of NaN.
 */
export function thinLine(x: Numbers, y: Numbers, scales: Scales, visit: Visit): void {
  const columns = scales.x.length * PRINT_SCALE;
  const across = (i: number): number => withinReach(scales.x.position(x[i]));
  const up = (i: number): number => withinReach(scales.y.position(y[i]));
  const columnOf = (i: number): number => (Number.isNaN(up(i)) ? Number.NaN : Math.floor(across(i) * columns));
  let visited = -1;
  const visitOnce = (i: number): void => {
    if (i > visited) visit(across(i), up(i));
    visited = i;
  };
  for (let first = 0, next = 1; first < x.length; first = next++) {
    const column = columnOf(first);
    if (Number.isNaN(column)) {
      if (first > 0 && visited === first - 1) visit(Number.NaN, Number.NaN);
      continue;
    }
    let [lowest, highest] = [first, first];
    for (; next < x.length && columnOf(next) === column; next++) {
      if (y[next] < y[lowest]) lowest = next;
      if (y[next] > y[highest]) highest = next;
    }
    visitOnce(first);
    visitOnce(Math.min(lowest, highest));
    visitOnce(Math.max(lowest, highest));
    visitOnce(next - 1);
  }
}
