import type { Axis } from "../sweep/axis.js";
import type { Mark } from "./figure.js";

/** The plane is probed at so many places. The cells are wide, as text is. */
const [COLUMNS, ROWS] = [25, 61];
/** In cells, from a label's centre to the nearest other region or to the frame. */
const LEAST_CLEARANCE = 3;

/** Writes each region's name where it has the most room, if it has enough. */
export function regionLabels(x: Axis, y: Axis, regionOf: (point: number) => string | undefined): Mark[] {
  // The values of a list need not be spread evenly, and a coarse grid has no room inside a region.
  if ([x, y].some(({ scale, values }) => scale === "list" || values.length < 20)) return [];
  const cells = Array.from({ length: COLUMNS * ROWS }, (_, cell) => {
    const [column, row] = [cell % COLUMNS, Math.floor(cell / COLUMNS)];
    const i = Math.round((column * (x.values.length - 1)) / (COLUMNS - 1));
    const j = Math.round((row * (y.values.length - 1)) / (ROWS - 1));
    return { column, row, x: x.values[i], y: y.values[j], region: regionOf(j * x.values.length + i) };
  });
  const best = new Map<string, { x: number; y: number; clearance: number }>();
  for (const { column, row, region, ...at } of cells) {
    if (region === undefined) continue;
    let clearance = Math.min(column, COLUMNS - 1 - column, row, ROWS - 1 - row);
    for (const other of cells) {
      if (other.region === region) continue;
      clearance = Math.min(clearance, Math.max(Math.abs(other.column - column), Math.abs(other.row - row)));
    }
    if (clearance > (best.get(region)?.clearance ?? LEAST_CLEARANCE - 1)) best.set(region, { ...at, clearance });
  }
  return [...best].map(([region, at]) => ({ type: "labels", x: [at.x], y: [at.y], text: [region], side: "center" }));
}
