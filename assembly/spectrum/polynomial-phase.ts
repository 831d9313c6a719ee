// Follows the argument of a quasi-polynomial along a segment, in steps that cannot skip a turn.
//
// Over a step of length s, f stays within s² max|f″| / 8 of the chord between its two ends. When 0 is further than that
// from the chord, the curve can be slid onto the chord without touching 0, so both turn through the same angle.
import { conjugate, imaginary, modulus, real, scaled, squaredModulus, times } from "../linear-algebra/complex";
import { magnitude, TrackedNumbers as Pairs, trackedValue } from "../linear-algebra/tracked";
import { add, first, mulAdd, pair, second, splat, sub } from "../math/vector";
import { argument, TURN } from "./angle";
import { Block, largestExpanded, NO_TERM, slowScale } from "./block";
import { spend } from "./effort";
import { quasiPolynomialAt, roundingOf, updateDecays } from "./quasi-polynomial";

/** At the radius that `polynomialRootRadius` gives, the lower terms add up to at most this fraction of λⁿ. */
const DOMINANCE: f64 = 0.9;
const SAFETY: f64 = 0.7;
/** More steps than these mean that the coefficients cancel badly, and that the matrix will do better. */
const SPARE_STEPS: f64 = 3000;
const STEPS_PER_RADIAN: f64 = 100;
const SMALLEST_CLEARANCE: f64 = 1e-140;

// Polynomials in |λ| that bound, to the right of a line: |f″| of the undelayed and of the delayed terms; and the
// size of the delayed terms and the magnitude of the whole.
let curvatures = Pairs.at(0);
let sizes = Pairs.at(0);
let evaluationCost: f64 = 0;

export function preparePolynomialPhase(): void {
  // Two places below the constant take the derivatives that vanish.
  curvatures = Pairs.allocate(largestExpanded + 3).from(2);
  sizes = Pairs.allocate(largestExpanded + 2);
}

function boundRightOf(block: Block, line: f64): void {
  updateDecays(block, line);
  const rounding = roundingOf(block);
  for (let j = 0; j <= block.size; j++) {
    curvatures[j] = splat(0);
    sizes[j] = splat(0);
  }
  evaluationCost = 0;
  for (let term = block.terms; term !== NO_TERM; term = term.next) {
    const delay = term.delay;
    const lane = delay === 0 ? pair(1, 0) : pair(0, 1);
    for (let j = 0; j <= term.degree; j++) {
      const whole = term.decay * magnitude(term.coefficients[j]);
      const size = term.decay * abs(trackedValue(term.coefficients[j])) + rounding * whole;
      curvatures[j] = mulAdd(splat(size * delay * delay), lane, curvatures[j]);
      curvatures[j - 1] = mulAdd(splat(size * delay * f64(2 * j)), lane, curvatures[j - 1]);
      curvatures[j - 2] = mulAdd(splat(size * f64(j * (j - 1))), lane, curvatures[j - 2]);
      sizes[j] = add(sizes[j], pair(size * second(lane), whole));
    }
    evaluationCost += f64(15 + 3 * term.degree);
  }
}

/** x^(1/k) to within 7%, by dividing the exponent. @inline */
function roughRoot(x: f64, k: i32): f64 {
  const one = reinterpret<i64>(1.0);
  return reinterpret<f64>(i64(f64(reinterpret<i64>(x) - one) / f64(k)) + one);
}

/** Right of the line and beyond this radius, f has no root and its argument is within π/2 of that of λⁿ. */
export function polynomialRootRadius(block: Block, line: f64): f64 {
  boundRightOf(block, line);
  const degree = block.size;
  let guess: f64 = 0;
  for (let j = 0; j < degree; j++) {
    if (second(sizes[j]) !== 0) guess = max(guess, roughRoot(second(sizes[j]), degree - j));
  }
  if (guess === 0) return 0;
  const inverse = 1 / guess;
  let share: f64 = 0;
  for (let j = 0; j < degree; j++) share = (share + second(sizes[j])) * inverse;
  // The share of the lower terms falls at least as fast as 1 / |λ|.
  return guess * max(1, share / DOMINANCE);
}

/** The squared distance from 0 to the chord between two values. @inline */
function squaredClearance(a: v128, b: v128): f64 {
  const product = times(b, conjugate(a));
  const nearer = min(squaredModulus(a), squaredModulus(b));
  if (real(product) >= nearer) return nearer;
  return imaginary(product) * (imaginary(product) / squaredModulus(sub(b, a)));
}

/** 1 or −1 when the chord crosses the negative real axis, counterclockwise or clockwise; otherwise 0. @inline */
function crossing(a: v128, b: v128): i32 {
  const startsBelow = imaginary(a) < 0;
  if (startsBelow === imaginary(b) < 0) return 0;
  const counterclockwise = imaginary(times(b, conjugate(a))) > 0;
  if (counterclockwise === startsBelow) return 0;
  return counterclockwise ? 1 : -1;
}

/** The change in the argument of f, or NaN when rounding hides f somewhere on the way or the effort runs out. */
export function polynomialPhaseChange(block: Block, from: v128, to: v128): f64 {
  const length = modulus(sub(to, from));
  const direction = scaled(sub(to, from), 1 / length);
  const isVertical = real(direction) === 0;
  boundRightOf(block, real(from));
  const start = quasiPolynomialAt(block, from);
  let z = from;
  let value = start;
  let travelled: f64 = 0;
  let step = 0.2 * slowScale(block);
  let turns = 0;
  for (let steps = 0; f64(steps) < SPARE_STEPS + STEPS_PER_RADIAN * travelled * block.longestDelay; steps++) {
    if (!spend(evaluationCost)) break;
    const arrives = travelled + step >= length;
    if (arrives) step = length - travelled;
    const next = arrives ? to : mulAdd(splat(travelled + step), direction, from);
    if (!isVertical) {
      boundRightOf(block, min(real(z), real(next)));
      updateDecays(block, real(next));
    }
    const nextValue = quasiPolynomialAt(block, next);

    const radius = sqrt(max(squaredModulus(z), squaredModulus(next)));
    let curvature = splat(0);
    let size = splat(0);
    for (let j = block.size; j >= 0; j--) {
      curvature = mulAdd(curvature, splat(radius), curvatures[j]);
      size = mulAdd(size, splat(radius), sizes[j]);
    }
    const bend = scaled(curvature, (step * step) / 8);
    const noise = roundingOf(block) * second(size) * (1 + radius * block.longestDelay) + SMALLEST_CLEARANCE;
    // However fast the delayed terms spin, they stay within twice their size of their chord.
    const deviation = first(bend) + min(second(bend), 2 * first(size)) + noise;
    let room = squaredClearance(value, nextValue) / (deviation * deviation);

    if (room > 1 && room < Infinity) {
      turns += crossing(value, nextValue);
      if (arrives) return argument(nextValue) - argument(start) + TURN * f64(turns);
      travelled += step;
      z = next;
      value = nextValue;
      room = squaredModulus(value) / (deviation * deviation);
      step *= min(4, SAFETY * sqrt(sqrt(room)));
    } else {
      if (!(step > 8 * f64.EPSILON * radius + 1e-30 * block.rate)) break;
      step *= room > 1e-4 && room <= 1 ? SAFETY * sqrt(sqrt(room)) : 0.1;
    }
  }
  return NaN;
}
