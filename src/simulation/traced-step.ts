// The quartic through a traced step's five points. Column 0 is the time, so observables count from 1.
import { TRACE_POINTS } from "../engine/tracer.js";

const GAPS = TRACE_POINTS - 1;
const BISECTIONS = 20;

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
  // Twelve times the slope is a + bx + cx² + dx³, with x from −2 to 2.
  const a = 8 * nearRise - farRise;
  const b = 16 * nearBend - farBend;
  const c = 3 * farRise - 6 * nearRise;
  const d = 2 * farBend - 8 * nearBend;
  const startsFalling = a + 4 * c < 2 * b + 8 * d;
  if (startsFalling === a + 4 * c < -2 * b - 8 * d) return Number.NaN;
  const turn = bisect(-2, 2, (x) => a + x * (b + x * (c + x * d)) < 0 !== startsFalling, BISECTIONS);
  return points[0] + ((turn + 2) / GAPS) * (points[GAPS * width] - points[0]);
}

/** A quick test on three of the points: between them a step strays by less than they bend. */
export function mayFallBelow(points: ArrayLike<number>, column: number, level: number): boolean {
  const width = points.length / TRACE_POINTS;
  const first = points[column];
  const middle = points[2 * width + column];
  const last = points[GAPS * width + column];
  return Math.min(first, middle, last) - Math.abs(first - 2 * middle + last) < level;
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
