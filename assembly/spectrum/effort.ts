// Bounds the work on one point. A unit is about a nanosecond, but counted and not timed, so results repeat.

let left: f64 = 0;
let floor: f64 = 0;

const LARGEST_EFFORT: f64 = 2e10;
/** Small blocks are granted effort as if an evaluation cost this much more. */
const BASE_COST: f64 = 2000;

/** A hundred thousand evaluations and more, where a usual point takes some hundreds at most. */
export function effortForPoint(wanted: i32, evaluationCost: f64): f64 {
  return min(LARGEST_EFFORT, (1e5 + 1e4 * f64(wanted)) * (evaluationCost + BASE_COST));
}

/** Enough to count along a line that has not many more roots to its right than are wanted. */
export function effortForLeap(wanted: i32, evaluationCost: f64): f64 {
  return (500 + 50 * f64(wanted)) * evaluationCost;
}

export function grantEffort(units: f64): void {
  left = units;
  floor = 0;
}

/** Until the next call, allows only this much of what is left. */
export function rationEffort(units: f64): void {
  floor = max(0, left - units);
}

/** Whether the work may be done. @inline */
export function spend(units: f64): bool {
  left -= units;
  return left > floor;
}

export function isExhausted(): bool {
  return left <= 0;
}
