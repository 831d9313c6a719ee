// Observable Plot draws its legends as HTML, so this one is made of marks, to stay inside the SVG.
import * as Plot from "@observablehq/plot";
import type { Category, Raster } from "../figure.js";
import { fitText, textWidth } from "../text.js";
import { BAND_OPACITY, colorOf, dotOptions, FONT_SIZE, strokeOptions } from "./marks.js";
import type { DrawnMark } from "./resolve.js";

/** Draws a sample of a mark, centred on a point of the page. */
type Swatch = (x: number, y: number) => Plot.Markish;

const SWATCH_WIDTH = 24;
const ROW_HEIGHT = 18;
const MOST_ENTRIES = 60;

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
}

/** Rows of entries, in page coordinates. */
export function legend(
  marks: readonly DrawnMark[],
  { left, top, width }: Box,
): { marks: Plot.Markish; height: number } {
  const all = [...entries(marks)];
  const shown = all.slice(0, MOST_ENTRIES);
  if (all.length > shown.length) shown.push([`and ${all.length - shown.length} more`, () => []]);
  let [used, row] = [0, 0];
  const drawn = shown.map(([label, swatch]) => {
    const text = fitText(label, FONT_SIZE, width - SWATCH_WIDTH - 5);
    const needed = SWATCH_WIDTH + 5 + textWidth(text, FONT_SIZE);
    if (used > 0 && used + needed > width) [used, row] = [0, row + 1];
    const [x, y] = [left + used, top + (row + 0.5) * ROW_HEIGHT];
    used += needed + 14;
    const name = Plot.text([[x + SWATCH_WIDTH + 5, y]], { text: [text], textAnchor: "start" });
    return [swatch(x + SWATCH_WIDTH / 2, y), name];
  });
  return { marks: drawn, height: shown.length === 0 ? 0 : (row + 1) * ROW_HEIGHT };
}

function entries(marks: readonly DrawnMark[]): Map<string, Swatch> {
  const swatches = new Map<string, Swatch>();
  const enter = (label: string | undefined, swatch: Swatch): void => {
    if (label !== undefined && !swatches.has(label)) swatches.set(label, swatch);
  };
  for (const mark of marks) {
    if (mark.type === "raster") for (const item of occurring(mark)) enter(item.label, patch(colorOf(item), 1));
    else if (mark.type === "band") enter(mark.label, patch(colorOf(mark), BAND_OPACITY));
    else if (mark.type === "bars") enter(mark.label, patch(colorOf(mark), 1));
    else if (mark.type === "points") {
      enter(mark.label, (x, y) => Plot.dot([[x, y]], dotOptions({ ...mark, radius: Math.max(3, mark.radius ?? 3) })));
    } else if (mark.type !== "labels") {
      const ends = (x: number, y: number): number[][] => [-0.5, 0.5].map((side) => [x + side * SWATCH_WIDTH, y]);
      enter(mark.label, (x, y) => Plot.line(ends(x, y), strokeOptions(mark)));
    }
  }
  return swatches;
}

function patch(fill: string, fillOpacity: number): Swatch {
  return (x, y) => Plot.rect([0], { x1: x - 9, x2: x + 9, y1: y - 5, y2: y + 5, fill, fillOpacity });
}

function occurring({ colors, values }: Raster): Category[] {
  if (colors.scheme !== "categorical") return [];
  const occurs = new Uint8Array(colors.categories.length);
  for (let i = 0; i < values.length; i++) if (values[i] >= 0) occurs[values[i]] = 1;
  return colors.categories.filter((_, i) => occurs[i]);
}
