// Counts the roots of P(λ) + Q(λ) e^(−λτ) right of a line in a time that does not grow with τ (after Cooke and van den
// Driessche, Funkcial. Ekvac. 29, 1986). With the line moved to the imaginary axis, f becomes p(s) + q(s) e^(−sτ).
//
// Let the delay grow from 0 to τ with p and q held. At 0 the roots are those of p + q, which Routh's table counts.
// After that they cross the axis only at the ω where F(ω²) = |p(iω)|² − |q(iω)|² vanishes, once in each further 2π of
// ωτ, and to the right where F rises. Wherever rounding could change a sign, this gives up and the argument principle
// takes over.
import { complex, conjugate, modulus, times } from "../linear-algebra/complex";
import { magnitude, negated, TrackedNumbers, tracked, trackedProduct, trackedValue } from "../linear-algebra/tracked";
import { add, mulAdd, pair, splat } from "../math/vector";
import { argument, TURN } from "./angle";
import { Block, largestExpanded, NO_TERM, Term } from "./block";
import {
  coefficientsToSolve,
  findPositiveRoots,
  IN_DOUBT,
  positiveRoot,
  positiveRootError,
  preparePositiveRoots,
} from "./positive-roots";
import { roundingOf, updateDecays } from "./quasi-polynomial";

/** Error bounds here are of first order, so every decision must clear them by this factor. */
const MARGIN: f64 = 16;

let p = TrackedNumbers.at(0);
let q = TrackedNumbers.at(0);
let routhRows = TrackedNumbers.at(0);

export function prepareCrossings(): void {
  p = TrackedNumbers.allocate(largestExpanded + 1);
  q = TrackedNumbers.allocate(largestExpanded + 1);
  routhRows = TrackedNumbers.allocate(largestExpanded + 1);
  preparePositiveRoots(largestExpanded);
}

/** The coefficients of a term's polynomial at `line + s`, times its decay. @inline */
function shift(target: TrackedNumbers, term: Term, degree: i32, line: f64): void {
  for (let j = 0; j <= degree; j++) {
    target[j] = j <= term.degree ? f64x2.mul(term.coefficients[j], splat(term.decay)) : splat(0);
  }
  if (line === 0) return;
  const offset = tracked(line);
  for (let done = 0; done < term.degree; done++) {
    let carried = target[term.degree];
    for (let j = term.degree - 1; j >= done; j--) {
      carried = mulAdd(offset, carried, target[j]);
      target[j] = carried;
    }
  }
}

/**
 * The roots of p + q right of the axis. Two rows of Routh's table interleave in one list, which shrinks from the top.
 */
function routhCount(degree: i32, rounding: f64): i32 {
  const rows = routhRows;
  for (let j = 0; j <= degree; j++) rows[j] = add(p[j], q[j]);
  let changes = 0;
  for (let top = degree; top > 0; top--) {
    const upper = rows[top];
    const lower = rows[top - 1];
    if (!(abs(trackedValue(lower)) > rounding * magnitude(lower))) return IN_DOUBT;
    if (trackedValue(upper) > 0 !== trackedValue(lower) > 0) changes++;
    if (top < 3) continue;
    const inverse = 1 / trackedValue(lower);
    const ratio = trackedValue(upper) * inverse;
    const factor = pair(-ratio, (magnitude(upper) + abs(ratio) * magnitude(lower)) * abs(inverse));
    for (let j = top - 2; j > 0; j -= 2) rows[j] = add(rows[j], trackedProduct(factor, rows[j - 1]));
  }
  return changes;
}

/** F, by the powers of ω²: a(iω) a(−iω) has the coefficients Σ (−1)ʲ aₖ₋ⱼ aₖ₊ⱼ, over j of both signs. */
function writeGainDifference(target: TrackedNumbers, degree: i32): void {
  for (let k = 0; k <= degree; k++) {
    let sum = splat(0);
    for (let j = min(k, degree - k); j >= 0; j--) {
      const products = add(trackedProduct(p[k - j], p[k + j]), negated(trackedProduct(q[k - j], q[k + j])));
      sum = mulAdd(products, splat(j === 0 ? 1 : 2), negated(sum));
    }
    target[k] = sum;
  }
}

/** How often roots have crossed at iω as the delay grew to τ. */
function crossingsAt(omega: f64, delay: f64, degree: i32, rounding: f64): i32 {
  const z = complex(0, omega);
  let pValue = splat(0);
  let qValue = splat(0);
  let size: f64 = 0;
  for (let j = degree; j >= 0; j--) {
    pValue = add(times(z, pValue), complex(trackedValue(p[j]), 0));
    qValue = add(times(z, qValue), complex(trackedValue(q[j]), 0));
    size = size * omega + magnitude(p[j]) + magnitude(q[j]);
  }
  // The first crossing has e^(iωτ) = −q / p. Both phases are in turns.
  const first = 0.5 + argument(times(qValue, conjugate(pValue))) / TURN;
  const since = (omega * delay) / TURN - first;
  const error = (positiveRootError + rounding) * (omega * delay + (f64(degree) * size) / modulus(pValue));
  const isClear = abs(first - nearest(first)) > error && abs(since - nearest(since)) > error && since < 1e8;
  return isClear ? i32(floor(since)) + 1 : IN_DOUBT;
}

/** The number of roots right of the line, or `IN_DOUBT`, which a block of any other form gives too. */
export function countByCrossings(block: Block, line: f64): i32 {
  if (!block.isExpanded) return IN_DOUBT;
  const delayed = block.terms.next;
  if (delayed === NO_TERM || delayed.next !== NO_TERM) return IN_DOUBT;
  const degree = block.size;
  const rounding = MARGIN * roundingOf(block) * (1 + abs(line) * delayed.delay);
  updateDecays(block, line);
  shift(p, block.terms, degree, line);
  shift(q, delayed, degree, line);
  let count = routhCount(degree, rounding);
  if (count === IN_DOUBT || delayed.delay === 0) return count;

  writeGainDifference(coefficientsToSolve(), degree);
  const frequencies = findPositiveRoots(degree, rounding);
  if (frequencies === IN_DOUBT) return IN_DOUBT;
  // F ends positive, so it rises through its last root, falls through the one before, and so on.
  for (let i = frequencies - 1, direction = 1; i >= 0; i--, direction = -direction) {
    const crossings = crossingsAt(sqrt(positiveRoot(i)), delayed.delay, degree, rounding);
    if (crossings === IN_DOUBT) return IN_DOUBT;
    count += 2 * direction * crossings;
  }
  return count < 0 ? IN_DOUBT : count;
}
