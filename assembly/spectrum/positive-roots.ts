// The positive roots of a real polynomial whose coefficients carry rounding errors: all of them, or an admission of
// doubt.
//
// If the coefficients of F change sign just above the power m, then G = u F′ − (m + ½) F has one change fewer, and by
// Rolle's theorem on F / u^(m + ½) its positive roots separate those of F. With no change there is no root (Descartes).
import { hasCancelled, magnitude, TrackedNumbers, trackedValue } from "../linear-algebra/tracked";
import { mulAdd, pair, splat } from "../math/vector";
import { Floats } from "../memory";

export const IN_DOUBT = -1;
const NEWTON_STEPS = 100;
const LAST_STEP: f64 = 1e-7;

/** Each level of the recursion has a row: its polynomial, and its roots, which the next call starts from. */
let polynomials = TrackedNumbers.at(0);
let roots = Floats.at(0);
let width = 0;
let degree = 0;
let rounding: f64 = 0;
/** The largest relative error of the roots that were last found. */
export let positiveRootError: f64 = 0;

export function preparePositiveRoots(largestDegree: i32): void {
  width = largestDegree + 1;
  polynomials = TrackedNumbers.allocate(width * width);
  roots = Floats.allocate(width * width);
}

export function forgetPositiveRoots(): void {
  memory.fill(roots.address, 0, usize(width * width) << 3);
}

/** Where the caller writes the coefficients, from the constant up. @inline */
export function coefficientsToSolve(): TrackedNumbers {
  return polynomials;
}

/** @inline */
export function positiveRoot(index: i32): f64 {
  return roots[index];
}

/** Newton's method, kept inside a bracket that may reach 0 or infinity. NaN if it does not converge. */
function rootBetween(polynomial: TrackedNumbers, from: f64, to: f64, rises: bool, guess: f64): f64 {
  let low = from;
  let high = to;
  let u = guess;
  let lastStep = Infinity;
  for (let i = 0; i < NEWTON_STEPS; i++) {
    if (!(u > low && u < high)) u = high < Infinity ? (low > 0 ? sqrt(low * high) : high / 16) : low > 0 ? 16 * low : 1;
    let value = polynomial[degree];
    let slope: f64 = 0;
    for (let j = degree - 1; j >= 0; j--) {
      slope = slope * u + trackedValue(value);
      value = mulAdd(value, splat(u), polynomial[j]);
    }
    const step = trackedValue(value) / slope;
    if (abs(step) <= LAST_STEP * u) {
      const neglected = f64(degree * degree) * LAST_STEP * LAST_STEP;
      const error = ((rounding + neglected) * magnitude(value)) / abs(slope * u);
      if (error > positiveRootError) positiveRootError = error;
      return u - step;
    }
    if (trackedValue(value) > 0 === rises) high = u;
    else low = u;
    // Far from the root Newton's method creeps, so then the bracket is cut instead.
    u = abs(step) < lastStep / 2 ? u - step : NaN;
    lastStep = abs(step);
  }
  return NaN;
}

/** The power after which the coefficients first change sign, or the degree if they never do. */
function firstSignChange(polynomial: TrackedNumbers): i32 {
  let last = -1;
  for (let j = 0; j <= degree; j++) {
    if (trackedValue(polynomial[j]) === 0) continue;
    if (last >= 0 && trackedValue(polynomial[j]) > 0 !== trackedValue(polynomial[last]) > 0) return last;
    last = j;
  }
  return degree;
}

function isolate(level: i32): i32 {
  const polynomial = polynomials.from(level * width);
  const change = firstSignChange(polynomial);
  if (change === degree) return 0;
  for (let j = 0; j <= degree; j++) {
    const factor = f64(j - change) - 0.5;
    polynomial[width + j] = f64x2.mul(polynomial[j], pair(factor, abs(factor)));
  }
  const separators = isolate(level + 1);
  if (separators === IN_DOUBT) return IN_DOUBT;

  const found = roots.from(level * width);
  let count = 0;
  let left: f64 = 0;
  let wasPositive = trackedValue(polynomial[change]) > 0;
  for (let i = 0; i <= separators; i++) {
    const right = i < separators ? found[width + i] : Infinity;
    let value = polynomial[degree];
    if (i < separators) for (let j = degree - 1; j >= 0; j--) value = mulAdd(value, splat(right), polynomial[j]);
    // A separator marks an extreme, so its own error enters squared.
    const blur = f64(degree) * positiveRootError;
    if (!(abs(trackedValue(value)) > (rounding + blur * blur) * magnitude(value))) return IN_DOUBT;
    if (trackedValue(value) > 0 !== wasPositive) {
      wasPositive = !wasPositive;
      found[count] = rootBetween(polynomial, left, right, wasPositive, found[count]);
      if (isNaN(found[count++])) return IN_DOUBT;
    }
    left = right;
  }
  return count;
}

/** How many there are, in rising order, or `IN_DOUBT`. Errors are at most `relativeError` times the magnitudes. */
export function findPositiveRoots(polynomialDegree: i32, relativeError: f64): i32 {
  degree = polynomialDegree;
  rounding = relativeError;
  positiveRootError = 0;
  for (let j = 0; j <= degree; j++) {
    const size = magnitude(polynomials[j]);
    if (size !== 0 && (!(size > 1e-280) || hasCancelled(polynomials[j], rounding))) return IN_DOUBT;
  }
  return isolate(0);
}
