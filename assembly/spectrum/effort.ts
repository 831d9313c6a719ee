// Bounds the work on one point. A unit is about a nanosecond, but counted and not timed, so results repeat.

let left: f64 = 0;
let floor: f64 = 0;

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
