import { TRACE_POINTS } from "../engine/tracer.js";

/** The quartic through a traced step's five points, at a time. Column 0 is the time, so observables count from 1. */
export function interpolate(points: ArrayLike<number>, column: number, time: number): number {
  const width = points.length / TRACE_POINTS;
  const [start, end] = [points[0], points[points.length - width]];
  const position = ((TRACE_POINTS - 1) * (time - start)) / (end - start);
  let value = 0;
  for (let k = 0; k < TRACE_POINTS; k++) {
    let weight = 1;
    for (let j = 0; j < TRACE_POINTS; j++) if (j !== k) weight *= (position - j) / (k - j);
    value += weight * points[k * width + column];
  }
  return value;
}
