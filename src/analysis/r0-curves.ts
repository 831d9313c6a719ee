// R0 along one parameter, for each of several values of another, and where it passes through 1.
import type { ReproductionNumber } from "./reproduction-number.js";

export interface ParameterValues {
  readonly index: number;
  readonly values: Float64Array;
}

export interface R0Curve {
  /** The value of the second parameter, if there is one. */
  readonly y: number | null;
  /** At each value of the first. */
  readonly r0: Float64Array;
  /** The values of the first parameter, between those given, at which R0 = 1. */
  readonly thresholds: readonly number[];
}

export function r0Curves(
  number: ReproductionNumber,
  base: Float64Array,
  x: ParameterValues,
  y?: ParameterValues,
): R0Curve[] {
  return Array.from<number | null>(y?.values ?? [null]).map((level) => {
    const parameters = y && level !== null ? base.with(y.index, level) : base;
    const at = (value: number): number => number.at(parameters.with(x.index, value));
    const r0 = x.values.map(at);
    const points = Array.from(x.values, (value, i) => ({ value, excess: r0[i] - 1 })).sort((a, b) => a.value - b.value);
    const thresholds = points.flatMap(({ value, excess }, i) => {
      if (excess === 0) return [value];
      return excess * points[i + 1]?.excess < 0 ? threshold(at, value, points[i + 1].value) : [];
    });
    return { y: level, r0, thresholds };
  });
}

/** By halving. A jump over 1 is not a threshold, and gives none. */
function threshold(at: (value: number) => number, from: number, to: number): number[] {
  const startsAbove = at(from) > 1;
  let [low, high] = [from, to];
  for (let step = 0; step < 100 && high - low > 1e-15 * Math.abs(high); step++) {
    const middle = (low + high) / 2;
    if (at(middle) > 1 === startsAbove) low = middle;
    else high = middle;
  }
  return Math.abs(at(high) - 1) < 1e-6 ? [high] : [];
}
