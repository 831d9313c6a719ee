// The quartic through a traced step's five points. Column 0 is the time, so observables count from 1.
import { TRACE_POINTS } from "../engine/tracer.js";

const GAPS = TRACE_POINTS - 1;
const BISECTIONS = 30;

export function interpolate(points: ArrayLike<number>, column: number, time: number): number {
  const width = points.length / TRACE_POINTS;
  const position = (GAPS * (time - points[0])) / (points[GAPS * width] - points[0]);
  let value = 0;
  for (let k = 0; k < TRACE_POINTS; k++) {
    let weight = 1;
    for (let j = 0; j < TRACE_POINTS; j++) if (j !== k) weight *= (position - j) / (k - j);
    value += weight * points[k * width + column];
  }
  return value;
}

/** The time of a column's peak or trough inside the step, or NaN where its slope has one sign at both ends. */
export function turningTime(points: ArrayLike<number>, column: number): number {
  const width = points.length / TRACE_POINTS;
  const middle = points[2 * width + column];
  const nearRise = points[3 * width + column] - points[width + column];
  const farRise = points[4 * width + column] - points[column];
  const nearBend = points[3 * width + column] + points[width + column] - 2 * middle;
  const farBend = points[4 * width + column] + points[column] - 2 * middle;
  // Twelve times the slope, with x from −2 to 2.
  const falls = (x: number): boolean =>
    8 * nearRise -
      farRise +
      x * (16 * nearBend - farBend + x * (3 * farRise - 6 * nearRise + x * (2 * farBend - 8 * nearBend))) <
    0;
  const startsFalling = falls(-2);
  if (startsFalling === falls(2)) return Number.NaN;
  const x = bisect(-2, 2, (position) => falls(position) !== startsFalling, BISECTIONS);
  return points[0] + ((x + 2) / GAPS) * (points[GAPS * width] - points[0]);
}

/** Where something that does not hold at `from`, and does at `to`, begins to. */
export function bisect(from: number, to: number, holds: (x: number) => boolean, rounds: number): number {
  let before = from;
  let after = to;
  for (let i = 0; i < rounds; i++) {
    const middle = (before + after) / 2;
    if (holds(middle)) after = middle;
    else before = middle;
  }
  return after;
}
