// The stretch of a parameter that a plot or a slider covers.

export interface Range {
  readonly name: string;
  /** Below `to`. */
  readonly from: number;
  readonly to: number;
  readonly log: boolean;
}

/** Narrower than this share of its own size, a range could not be drawn. */
const NARROWEST = 1e-8;
const WIDEST = 1e100;

/** Why the range cannot be used, if it cannot. */
export function rangeFault({ name, from, to, log }: Range): string | undefined {
  if (!(from < to)) return `the range of ${name} must rise, and ${from} is not below ${to}`;
  if (log && from <= 0) return `a log axis must start above 0, and ${name} starts at ${from}`;
  const size = Math.max(Math.abs(from), Math.abs(to));
  if (size > WIDEST) return `the range of ${name} must lie within ±${WIDEST}`;
  if (to - from < Math.max(NARROWEST * size, 1 / WIDEST)) return `the range of ${name} is too narrow to draw`;
  return undefined;
}

/** 0 at the start of the range and 1 at its end. */
export function fractionOf({ from, to, log }: Range, value: number): number {
  return log ? Math.log(value / from) / Math.log(to / from) : (value - from) / (to - from);
}

/** Rounded to a ten-thousandth of the range or so: a pointer does not mean more digits than that. */
export function valueAt({ from, to, log }: Range, fraction: number): number {
  if (fraction === 0 || fraction === 1) return fraction === 0 ? from : to;
  const value = log ? from * (to / from) ** fraction : from + (to - from) * fraction;
  const span = log ? value * Math.min(1, Math.log(to / from)) : to - from;
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.round(Math.log10(span)) + 5;
  return digits >= 1 ? Number(value.toPrecision(Math.min(17, digits))) : 0;
}

export const clampFraction = (fraction: number): number => Math.max(0, Math.min(1, fraction));

/** The part between two fractions, or the range as it is if that part could not be drawn. */
export function between(range: Range, low: number, high: number): Range {
  // Delays and rates have no meaning below 0, so only typing takes a range there.
  const floor = range.from >= 0 ? 0 : Number.NEGATIVE_INFINITY;
  const part = { ...range, from: Math.max(floor, valueAt(range, low)), to: valueAt(range, high) };
  return rangeFault(part) ? range : part;
}

/** Scales the range by `factor` about a value, which keeps its place; about the middle if the value is outside. */
export function zoomed(range: Range, about: number, factor: number): Range {
  const fraction = fractionOf(range, about);
  const pivot = fraction >= 0 && fraction <= 1 ? fraction : 0.5;
  return between(range, pivot * (1 - factor), pivot + (1 - pivot) * factor);
}

/** The least round number that is at least `value`, which must be above 0. */
export function roundAbove(value: number): number {
  const power = Math.floor(Math.log10(value));
  const candidates = [1, 2, 3, 4, 5, 6, 8, 10].map((digit) => Number(`${digit}e${power}`));
  return candidates.find((candidate) => candidate >= value * (1 - 1e-12) && Number.isFinite(candidate)) ?? value;
}

/** From 0 to about twice the value. */
export function rangeAround(name: string, value: number): Range {
  const reach = roundAbove(Math.max(10 / WIDEST, Math.min(WIDEST, 2 * Math.abs(value) || 1)));
  return { name, from: value < 0 ? -reach : 0, to: value < 0 ? 0 : reach, log: false };
}

/** The range, with an end moved out if the value lies beyond it. */
export function stretchedTo(range: Range, value: number): Range {
  const { from, to } = rangeAround(range.name, value);
  return { ...range, from: value < range.from ? from : range.from, to: value > range.to ? to : range.to };
}
