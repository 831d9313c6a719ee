// The search runs on u = asinh(value / scale). That is the logarithm wherever the range leaves out 0, so steps are
// relative and a ridge such as a × b = constant is straight, and it passes smoothly through 0 where the range holds it.
import { clamp } from "./algebra.js";

export interface Range {
  readonly low: number;
  readonly high: number;
}

/** One free parameter's range in the search's coordinate, and the way back to its value. */
export interface Coordinate extends Range {
  readonly bounds: Range;
  readonly scale: number;
}

export const holdsZero = ({ low, high }: Range): boolean => low <= 0 && high >= 0;

export function coordinateFor(bounds: Range, start: number): Coordinate {
  const { low, high } = bounds;
  const scale = holdsZero(bounds) ? (Math.abs(start) || high - low) / 2 : Math.min(Math.abs(low), Math.abs(high)) / 100;
  return { bounds, scale, low: Math.asinh(low / scale), high: Math.asinh(high / scale) };
}

export function positionOf({ scale, low, high }: Coordinate, value: number): number {
  return clamp(Math.asinh(value / scale), low, high);
}

/** The ends of the range give the bounds exactly. */
export function valueAt({ scale, low, high, bounds }: Coordinate, position: number): number {
  if (position <= low) return bounds.low;
  return position >= high ? bounds.high : clamp(scale * Math.sinh(position), bounds.low, bounds.high);
}

/** d value / d position */
export function slopeAt({ scale }: Coordinate, position: number): number {
  return scale * Math.cosh(position);
}

/** A step that counts as large: a factor of e, or all of a narrower range. */
export const unitOf = ({ low, high }: Range): number => Math.min(1, high - low);

export function valuesAt(coordinates: readonly Coordinate[], point: Float64Array): Float64Array {
  return point.map((position, i) => valueAt(coordinates[i], position));
}
