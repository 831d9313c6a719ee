// The model's start values, and the sizes that they suggest for each state.
import { Floats } from "../memory";
import { INFECTED, NONNEGATIVE, readStartValues, roles, stateCount } from "../spectrum/system";

/** A state this far below 0, relative to its typical size, is 0 with a rounding error. */
const ROUNDING: f64 = 1e-14;
/**
 * Near a fold or a threshold, two runs of Newton's method end this far apart, relative to the state and to its size.
 */
const SAME_VALUE: f64 = 1e-7;
const SAME_ZERO: f64 = 1e-12;

export let startValues = Floats.at(0);
/** The size of the start value, or of the largest where that is 0. Only guesses and floors rest on these. */
export let typicalSizes = Floats.at(0);
export let largestStart: f64 = 1;

export function prepareStart(): void {
  startValues = Floats.allocate(stateCount);
  typicalSizes = Floats.allocate(stateCount);
}

export function updateStart(): void {
  readStartValues(startValues);
  largestStart = 0;
  for (let i = 0; i < stateCount; i++) largestStart = max(largestStart, abs(startValues[i]));
  if (!(largestStart > 0)) largestStart = 1;
  for (let i = 0; i < stateCount; i++) typicalSizes[i] = abs(startValues[i]) > 0 ? abs(startValues[i]) : largestStart;
}

/** Whether no `nonnegative` or infected state is below 0. Clears one that is so only by rounding. */
export function makeAdmissible(state: Floats): bool {
  for (let i = 0; i < stateCount; i++) {
    if (state[i] >= 0 || !(roles[i] & (NONNEGATIVE | INFECTED))) continue;
    if (!(state[i] > -ROUNDING * typicalSizes[i])) return false;
    state[i] = 0;
  }
  return true;
}

export function isSameState(a: Floats, b: Floats): bool {
  for (let i = 0; i < stateCount; i++) {
    if (!(abs(a[i] - b[i]) <= SAME_VALUE * (abs(a[i]) + abs(b[i])) + SAME_ZERO * typicalSizes[i])) return false;
  }
  return true;
}

/** The fractional parts of multiples of an irrational spread evenly, and serve where any generic number will do. */
export function genericFraction(index: i32): f64 {
  const multiple = f64(index + 1) * f64(index + 1) * Math.SQRT2;
  return multiple - floor(multiple);
}
