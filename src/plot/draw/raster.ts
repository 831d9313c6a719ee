// Resamples a grid to the printed pixels of its panel, so the image's size does not depend on the grid's.
import * as Plot from "@observablehq/plot";
import type { Category, ColorRamp, Numbers, Raster } from "../figure.js";
import { channelsOf, hexOf } from "../palette.js";
import { Bitmap, PRINT_SCALE } from "./bitmap.js";
import { cellExtent, type Scale, type Scales } from "./scale.js";

const CLEAR = [0, 0, 0, 0];
const RAMP_STEPS = 254;
/** Half the side of the smallest square that a prominent cell takes, in printed pixels. */
const PROMINENT_REACH = Math.round(1.3 * PRINT_SCALE);

export function paintRaster(raster: Raster, scales: Scales): Promise<string> {
  const { colors, values } = raster;
  const bitmap = new Bitmap(scales.x.length, scales.y.length);
  const { width, height, pixels } = bitmap;
  const [columns, rows] = [nearestCells(raster.x, scales.x, width), nearestCells(raster.y, scales.y, height)];
  const { palette, indexOf } = colors.scheme === "categorical" ? categoryColors(colors.categories) : rampColors(colors);
  for (let row = 0; row < height; row++) {
    if (rows[row] < 0) continue;
    const start = rows[row] * raster.x.length;
    for (let column = 0; column < width; column++) {
      if (columns[column] >= 0) pixels[row * width + column] = indexOf(values[start + columns[column]]);
    }
  }
  if (colors.scheme === "categorical") enlargeProminent(raster, colors.categories, scales, bitmap);
  return bitmap.toDataUrl([CLEAR, ...palette.map((color) => [...channelsOf(color), 255])]);
}

interface Coloring {
  readonly palette: readonly string[];
  /** Counts from 1, since 0 is clear. */
  indexOf(value: number): number;
}

function categoryColors(categories: readonly Category[]): Coloring {
  return {
    palette: categories.map(({ color }) => hexOf(color)),
    indexOf: (value) => (value >= 0 && value < categories.length ? value + 1 : 0),
  };
}

function rampColors({ scheme, domain: [low, high] = [0, 1] }: ColorRamp): Coloring {
  // The darkest ends of the diverging scheme are left out, so that black curves show on it.
  const ramp = Plot.scale({
    color:
      scheme === "diverging"
        ? { type: "linear", scheme: "BuRd", domain: [-0.08, 1.12] }
        : { type: "linear", scheme: "viridis", domain: [0, 1] },
  });
  const fractionOf = (value: number): number => {
    if (scheme === "sequential") return (value - low) / (high - low);
    if (value === 0) return NEUTRAL;
    return value < 0
      ? NEUTRAL * (1 - value / Math.min(low, value))
      : NEUTRAL + ((1 - NEUTRAL) * value) / Math.max(high, value);
  };
  return {
    palette: Array.from({ length: RAMP_STEPS + 1 }, (_, step) => ramp.apply(step / RAMP_STEPS)),
    indexOf: (value) => {
      return Number.isFinite(value) ? 1 + Math.round(RAMP_STEPS * Math.max(0, Math.min(1, fractionOf(value)))) : 0;
    },
  };
}

/** Where the diverging ramp is white. */
const NEUTRAL = 0.52;

/** For each pixel along a side, the grid line nearest to it, or -1 beyond the grid. */
function nearestCells(coordinates: Numbers, scale: Scale, pixelCount: number): Int32Array {
  const centres = Float64Array.from(coordinates, scale.position);
  const order = risingOrder(centres);
  const [low, high] = order.length === 1 ? [0, 1] : cellExtent(centres);
  let rank = 0;
  return Int32Array.from({ length: pixelCount }, (_, pixel) => {
    const position = (pixel + 0.5) / pixelCount;
    while (rank + 1 < order.length && centres[order[rank]] + centres[order[rank + 1]] < 2 * position) rank++;
    return position >= low && position <= high ? order[rank] : -1;
  });
}

/** The indices of the finite values, from the least value to the greatest. */
export function risingOrder(values: Float64Array): Int32Array {
  const indices = Int32Array.from(values, (_, i) => i).filter((i) => Number.isFinite(values[i]));
  return indices.sort((a, b) => values[a] - values[b]);
}

function enlargeProminent(raster: Raster, categories: readonly Category[], scales: Scales, bitmap: Bitmap): void {
  if (!categories.some(({ prominent }) => prominent)) return;
  const { width, height, pixels } = bitmap;
  const columns = Float64Array.from(raster.x, (x) => Math.floor(scales.x.position(x) * width));
  const stamped = new Uint8Array(pixels.length);
  for (let j = 0; j < raster.y.length; j++) {
    const row = Math.floor(scales.y.position(raster.y[j]) * height);
    for (let i = 0; i < columns.length; i++) {
      const [value, column] = [raster.values[j * columns.length + i], columns[i]];
      if (!(value >= 0 && categories[value]?.prominent)) continue;
      if (!(column >= 0 && column < width && row >= 0 && row < height) || stamped[row * width + column]) continue;
      stamped[row * width + column] = 1;
      const [left, right] = [Math.max(0, column - PROMINENT_REACH), Math.min(width, column + PROMINENT_REACH + 1)];
      for (let line = Math.max(0, row - PROMINENT_REACH); line <= Math.min(height - 1, row + PROMINENT_REACH); line++) {
        pixels.fill(value + 1, line * width + left, line * width + right);
      }
    }
  }
}
