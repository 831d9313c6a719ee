// The determinant of a block, written out as f(λ) = Σ pₘ(λ) e^(−λhₘ). With one delay of rank one it is P + Q e^(−λτ).
import { imaginary, modulus, real, reciprocal, scaled, times } from "../linear-algebra/complex";
import { hasCancelled, magnitude, TrackedNumbers, tracked } from "../linear-algebra/tracked";
import { add, mulAdd, splat, sub } from "../math/vector";
import { rotation } from "./angle";
import { Block, NO_TERM, Term } from "./block";
import { delayValue, entryValue } from "./system";

/** How far rounding may have moved the last Newton step. */
export let polynomialStepNoise: f64 = 0;

/** The rounding error of a coefficient or a value, as a fraction of its magnitude. @inline */
export function roundingOf(block: Block): f64 {
  return f64(2 * block.size + 4) * f64.EPSILON;
}

/**
 * Computes the coefficients by running the host's tape. The first slots hold 0, 1, −1, and then each entry with both
 * signs. Each later slot is a sum of products of two earlier ones: the tape has their number, then the pairs.
 */
export function expandDeterminant(block: Block): void {
  const slots = block.slots;
  const tape = block.tape;
  slots[1] = tracked(1);
  slots[2] = tracked(-1);
  let slot = 3;
  for (let e = 0; e < block.entryCount; e++) {
    const value = entryValue(block.entries[e]);
    slots[slot++] = tracked(value);
    slots[slot++] = tracked(-value);
  }
  for (let at = 0, slotCount = block.slotCount; slot < slotCount; slot++) {
    let sum = splat(0);
    for (let products = tape[at++]; products > 0; products--, at += 2) {
      sum = mulAdd(slots[tape[at]], slots[tape[at + 1]], sum);
    }
    slots[slot] = sum;
  }
  collectTerms(block);
}

/** Links the terms that remain. Where the delayed part has low rank, the higher ones cancel. */
function collectTerms(block: Block): void {
  const rounding = roundingOf(block);
  let last = block.terms;
  for (let term = block.terms; term !== NO_TERM; term = term.nextListed) {
    term.degree = -1;
    for (let j = 0; j <= block.size; j++) {
      const coefficient = block.slots[term.slots[j]];
      term.coefficients[j] = coefficient;
      if (!hasCancelled(coefficient, rounding)) term.degree = j;
    }
    if (term.degree < 0) continue;
    last.next = term;
    last = term;
  }
  last.next = NO_TERM;
}

/** Reads the delays, which can change while the coefficients stay. Returns the longest. */
export function updateTermDelays(block: Block): f64 {
  let longest: f64 = 0;
  for (let term = block.terms; term !== NO_TERM; term = term.next) {
    let delay: f64 = 0;
    for (let k = 0; k < term.delayCount; k++) delay += delayValue(term.delayNumbers[k]);
    term.delay = delay;
    term.decay = 1;
    if (delay > longest) longest = delay;
  }
  block.decaysAt = 0;
  return longest;
}

/** @inline */
export function updateDecays(block: Block, re: f64): void {
  if (re === block.decaysAt) return;
  block.decaysAt = re;
  for (let term = block.terms.next; term !== NO_TERM; term = term.next) term.decay = Math.exp(-re * term.delay);
}

/** The real part of a coefficient as a complex number, by a load that zeroes the second lane. @inline */
function coefficientAt(coefficients: TrackedNumbers, j: i32): v128 {
  return v128.load64_zero(coefficients.from(j).address);
}

/** @inline */
function polynomialAt(term: Term, z: v128): v128 {
  const coefficients = term.coefficients;
  let value = coefficientAt(coefficients, term.degree);
  for (let j = term.degree - 1; j >= 0; j--) value = add(times(value, z), coefficientAt(coefficients, j));
  return value;
}

/** f(z), once `updateDecays` has been given its real part. @inline */
export function quasiPolynomialAt(block: Block, z: v128): v128 {
  const leading = block.terms;
  let sum = polynomialAt(leading, z);
  for (let term = leading.next; term !== NO_TERM; term = term.next) {
    sum = add(sum, times(polynomialAt(term, z), scaled(rotation(-imaginary(z) * term.delay), term.decay)));
  }
  return sum;
}

/** f(z) / f′(z). */
export function polynomialNewtonStep(block: Block, z: v128): v128 {
  updateDecays(block, real(z));
  const radius = modulus(z);
  let sum = splat(0);
  let sumSlope = splat(0);
  let sumSize: f64 = 0;
  for (let term = block.terms; term !== NO_TERM; term = term.next) {
    const coefficients = term.coefficients;
    let value = coefficientAt(coefficients, term.degree);
    let slope = splat(0);
    let size = magnitude(coefficients[term.degree]);
    for (let j = term.degree - 1; j >= 0; j--) {
      slope = add(times(slope, z), value);
      value = add(times(value, z), coefficientAt(coefficients, j));
      size = size * radius + magnitude(coefficients[j]);
    }
    if (term.delay !== 0) {
      const exponential = scaled(rotation(-imaginary(z) * term.delay), term.decay);
      slope = times(sub(slope, scaled(value, term.delay)), exponential);
      value = times(value, exponential);
      size *= term.decay * (1 + radius * term.delay);
    }
    sum = add(sum, value);
    sumSlope = add(sumSlope, slope);
    sumSize += size;
  }
  const inverseSlope = reciprocal(sumSlope);
  polynomialStepNoise = roundingOf(block) * sumSize * modulus(inverseSlope);
  return times(sum, inverseSlope);
}
