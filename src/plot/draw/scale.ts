// Fits an axis to its marks. From here on a position is a fraction of the panel's side, from 0 to 1.
import type { Axis, Mark, Numbers, Tick } from "../figure.js";
import { roundTicks } from "./ticks.js";

export interface Scale {
  /** In CSS pixels. */
  readonly length: number;
  readonly ticks: readonly Tick[];
  /** NaN for a value that the axis cannot show. */
  position(value: number): number;
}

export interface Scales {
  readonly x: Scale;
  readonly y: Scale;
}

type Transform = (value: number) => number;

const TRANSFORMS: Record<NonNullable<Axis["scale"]>, readonly [Transform, Transform]> = {
  // Quartered, so that the span of the largest numbers does not overflow.
  linear: [(value) => value / 4, (value) => Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, value * 4))],
  log: [Math.log, Math.exp],
  symlog: [Math.asinh, Math.sinh],
};

const PADDING = 0.04;
const TICK_SPACING = { x: 75, y: 48 };

export function fitScale(axis: Axis, side: "x" | "y", marks: readonly Mark[], length: number): Scale {
  const [forward, backward] = TRANSFORMS[axis.scale ?? "linear"];
  const given = axis.domain && extent([axis.domain], forward);
  const [low, high] = widened(given ?? covering(marks, side, forward));
  const position = (value: number): number => {
    const fraction = (forward(value) - low) / (high - low);
    return Number.isFinite(fraction) ? fraction : Number.NaN;
  };
  const count = Math.max(4, length / TICK_SPACING[side]);
  const ticks = axis.ticks ?? roundTicks(axis.scale, backward(low), backward(high), count);
  return { length, position, ticks: ticks.filter(({ value }) => Math.abs(position(value) - 0.5) < 0.5 + 1e-6) };
}

/** The least and greatest finite value; the first exceeds the second if there is none. */
export function extent(lists: readonly Numbers[], transform: Transform = (value) => value): [number, number] {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const list of lists) {
    for (let i = 0; i < list.length; i++) {
      const value = transform(list[i]);
      if (!Number.isFinite(value)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return [low, high];
}

/** A constant is drawn as a level line, not as magnified rounding error. */
export function widened([low, high]: readonly [number, number]): [number, number] {
  if (low > high) return [0, 1];
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (high - low > 1e-9 * size) return [low, high];
  const margin = size > 0 ? size / 10 : 0.25;
  return [low - margin, high + margin];
}

/** A raster fills its panel, and time courses reach both sides; all else gets a margin. */
function covering(marks: readonly Mark[], side: "x" | "y", forward: Transform): [number, number] {
  const raster = marks.find((mark) => mark.type === "raster");
  if (raster) return cellExtent(Float64Array.from(raster[side], forward));
  const columns = marks.flatMap((mark) => coordinates(mark, side));
  const [low, high] = extent(columns, forward);
  const flush = marks.some((mark) => {
    if (side === "y" || (mark.type !== "line" && mark.type !== "band")) return false;
    return forward(mark.x[0]) === low && forward(mark.x[mark.x.length - 1]) === high;
  });
  const margin = flush || low > high ? 0 : PADDING * (high - low);
  return [low - margin, high + margin];
}

/** Reaches half a cell beyond the outermost centres. */
export function cellExtent(centres: Float64Array): [number, number] {
  const sorted = centres.filter(Number.isFinite).sort();
  const last = sorted.length - 1;
  if (last < 1) return extent([sorted]);
  return [1.5 * sorted[0] - 0.5 * sorted[1], 1.5 * sorted[last] - 0.5 * sorted[last - 1]];
}

export const BAR_THICKNESS = 0.7;

function coordinates(mark: Mark, side: "x" | "y"): Numbers[] {
  switch (mark.type) {
    case "band":
      return side === "x" ? [mark.x] : [mark.low, mark.high];
    case "rule":
      return mark.axis === side ? [[mark.value]] : [];
    case "bars": {
      if (side === (mark.horizontal ? "x" : "y")) return [mark.values, [0]];
      const [first, last] = extent([mark.positions]);
      const half = (mark.thickness ?? BAR_THICKNESS) / 2;
      return [[first - half, last + half]];
    }
    default:
      return [mark[side]];
  }
}
