// A block as the matrix Δ(λ), for determinants that are too long to write out or that cancel too much.
//
// With R = Δ(z)⁻¹ and E = R (Δ(λ) − Δ(z)), det Δ(λ) = det Δ(z) det(I + E). While E has Frobenius norm e < 1 in some
// scaling of the states, I + E is regular and log det(I + E) is within −log(1 − e) − e of the trace of E. Kept below π,
// that bound tells how many turns the determinant made over a step.
import {
  Complexes,
  complex,
  imaginary,
  modulus,
  real,
  reciprocal,
  scaled,
  taxicab,
  times,
} from "../linear-algebra/complex";
import { factorComplexLu, invertComplexLu } from "../linear-algebra/complex-lu";
import { balance } from "../linear-algebra/hessenberg";
import { dot, fillRow } from "../linear-algebra/rows";
import { add, mulAdd, splat, sub } from "../math/vector";
import { Floats, Integers } from "../memory";
import { argument, rotation, TURN } from "./angle";
import { Block, largestBlock, slowScale } from "./block";
import { spend } from "./effort";
import { delayCount, delayValue, entryDelays, entryValue } from "./system";

/** −log(1 − e) − e is 2.05 here. */
const LARGEST_NORM: f64 = 0.95;
/** Steps stay this short for this long only beside a defective root, which they would never get past. */
const CREEP: f64 = 1e-7;
const CREEPING_STEPS = 1000;

/** How far rounding may have moved the last Newton step. */
export let matrixStepNoise: f64 = 0;

let factors = Complexes.at(0);
let pivots = Integers.at(0);
let inverse = Complexes.at(0);
let product = Complexes.at(0);
/** The bound on |E|, transposed. */
let bound = Floats.at(0);
let scales = Floats.at(0);
/** For each delay: e^(−zτ), and a weight for its entries in a bound. */
let exponentials = Complexes.at(0);
let weights = Floats.at(0);
/** For each delay, the trace of R Aₖ. */
let traces = Complexes.at(0);

export function prepareCharacteristicMatrix(): void {
  const area = largestBlock * largestBlock;
  factors = Complexes.allocate(area);
  pivots = Integers.allocate(largestBlock);
  inverse = Complexes.allocate(area);
  product = Complexes.allocate(largestBlock);
  bound = Floats.allocate(area);
  scales = Floats.allocate(largestBlock);
  exponentials = Complexes.allocate(delayCount + 1);
  weights = Floats.allocate(delayCount + 1);
  traces = Complexes.allocate(delayCount + 1);
}

export function matrixEvaluationCost(block: Block): f64 {
  const size = f64(block.size);
  const filled = min(size, 4 * (f64(block.entryCount) / size));
  return 200 + 40 * f64(delayCount) + size * size * (20 + filled) + size * f64(block.entryCount);
}

/** @inline */
function delayedExponential(z: v128, delay: f64): v128 {
  return scaled(rotation(-imaginary(z) * delay), Math.exp(-real(z) * delay));
}

/** Computes R and the traces at z. False when Δ(z) is singular or not finite. */
function invertAt(block: Block, z: v128): bool {
  const size = block.size;
  for (let k = 0; k <= delayCount; k++) {
    exponentials[k] = delayedExponential(z, delayValue(k));
    traces[k] = splat(0);
  }
  memory.fill(factors.address, 0, usize(size * size) << 4);
  for (let i = 0; i < size; i++) factors[i * size + i] = z;
  for (let e = 0; e < block.entryCount; e++) {
    const entry = block.entries[e];
    const at = block.rows[e] * size + block.columns[e];
    if (entryValue(entry) !== 0)
      factors[at] = sub(factors[at], scaled(exponentials[entryDelays[entry]], entryValue(entry)));
  }
  if (!factorComplexLu(factors, size, pivots)) return false;
  invertComplexLu(factors, size, pivots, inverse);
  for (let e = 0; e < block.entryCount; e++) {
    const entry = block.entries[e];
    const k = entryDelays[entry];
    traces[k] = mulAdd(inverse[block.columns[e] * size + block.rows[e]], splat(entryValue(entry)), traces[k]);
  }
  return true;
}

function traceOfInverse(size: i32): v128 {
  let trace = splat(0);
  for (let i = 0; i < size; i++) trace = add(trace, inverse[i * size + i]);
  return trace;
}

/** f(z) / f′(z) = 1 / trace(R Δ′), for f = det Δ. */
export function matrixNewtonStep(block: Block, z: v128): v128 {
  const size = block.size;
  matrixStepNoise = Infinity;
  if (!invertAt(block, z)) return splat(isFinite(Math.exp(-real(z) * block.longestDelay)) ? 0 : NaN);
  let slope = traceOfInverse(size);
  for (let k = 1; k <= delayCount; k++) {
    if (taxicab(traces[k]) !== 0) slope = mulAdd(times(traces[k], exponentials[k]), splat(delayValue(k)), slope);
  }
  const radius = modulus(z);
  let sensitivity: f64 = 0;
  for (let i = 0; i < size; i++) sensitivity += radius * taxicab(inverse[i * size + i]);
  for (let e = 0; e < block.entryCount; e++) {
    const entry = block.entries[e];
    if (entryValue(entry) === 0) continue;
    const k = entryDelays[entry];
    const entrySize = abs(entryValue(entry)) * taxicab(exponentials[k]) * (1 + radius * delayValue(k));
    sensitivity += entrySize * taxicab(inverse[block.columns[e] * size + block.rows[e]]);
  }
  const step = reciprocal(slope);
  matrixStepNoise = 2 * f64.EPSILON * sensitivity * modulus(step);
  return step;
}

/** The Frobenius norm of `bound`, in the scaling that about minimizes it. */
function balancedNorm(size: i32): f64 {
  balance(bound, size, scales);
  return sqrt(dot(bound, bound, size * size));
}

/** Right of the line and beyond this radius, det Δ has no root and its argument is within π/2 of that of λⁿ. */
export function matrixRootRadius(block: Block, line: f64): f64 {
  const size = block.size;
  fillRow(bound, 0, size * size);
  for (let k = 0; k <= delayCount; k++) weights[k] = Math.exp(-line * delayValue(k));
  for (let e = 0; e < block.entryCount; e++) {
    const entry = block.entries[e];
    const at = block.rows[e] * size + block.columns[e];
    if (entryValue(entry) !== 0) bound[at] = bound[at] + abs(entryValue(entry)) * weights[entryDelays[entry]];
  }
  let trace: f64 = 0;
  for (let i = 0; i < size; i++) trace += bound[i * size + i];
  // With E = Δ/λ − I, the trace adds at most 0.9 to the argument, and the rest −log(0.3) − 0.7 = 0.51.
  return max(trace / 0.9, balancedNorm(size) / 0.7);
}

/** Bounds the norm of E over a step of the given length that stays right of the line. */
function normOverStep(block: Block, step: f64, line: f64): f64 {
  const size = block.size;
  for (let k = 1; k <= delayCount; k++) weights[k] = min(2, step * delayValue(k)) * Math.exp(-line * delayValue(k));
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) bound[j * size + i] = step * modulus(inverse[i * size + j]);
  }
  // The entries of one column of one Aₖ are listed together.
  for (let first = 0, end = 0; first < block.entryCount; first = end) {
    const k = entryDelays[block.entries[first]];
    const column = block.columns[first];
    while (end < block.entryCount && block.columns[end] === column && entryDelays[block.entries[end]] === k) end++;
    if (k !== 0) addColumnOfProduct(block, first, end, weights[k], bound.from(column * size));
  }
  return balancedNorm(size);
}

/** Adds a multiple of |R a|, where the column a is a run of the block's entries. */
function addColumnOfProduct(block: Block, first: i32, end: i32, weight: f64, target: Floats): void {
  const size = block.size;
  for (let i = 0; i < size; i++) product[i] = splat(0);
  for (let e = first; e < end; e++) {
    const value = splat(entryValue(block.entries[e]));
    const column = inverse.from(block.rows[e]);
    for (let i = 0; i < size; i++) product[i] = mulAdd(column[i * size], value, product[i]);
  }
  for (let i = 0; i < size; i++) if (taxicab(product[i]) !== 0) target[i] = target[i] + weight * modulus(product[i]);
}

/** The imaginary part of the trace of E, from where R was computed to the next point. */
function predictedPhaseChange(block: Block, z: v128, next: v128): f64 {
  let trace = times(traceOfInverse(block.size), sub(next, z));
  for (let k = 1; k <= delayCount; k++) {
    if (taxicab(traces[k]) === 0) continue;
    trace = sub(trace, times(traces[k], sub(delayedExponential(next, delayValue(k)), exponentials[k])));
  }
  return imaginary(trace);
}

/** The argument of the determinant that was last factored, up to whole turns. */
function factoredPhase(size: i32): f64 {
  let unit = complex(1, 0);
  for (let i = 0; i < size; i++) {
    const pivot = factors[i * size + i];
    unit = times(unit, scaled(pivot, (pivots[i] === i ? 1 : -1) / (taxicab(pivot) * taxicab(unit))));
  }
  return argument(unit);
}

/** The change in the argument of det Δ, or NaN when a root is too near the way or the effort runs out. */
export function matrixPhaseChange(block: Block, from: v128, to: v128): f64 {
  const size = block.size;
  const length = modulus(sub(to, from));
  const direction = scaled(sub(to, from), 1 / length);
  const cost = matrixEvaluationCost(block);
  if (!invertAt(block, from)) return NaN;
  let z = from;
  let phase = factoredPhase(size);
  let change: f64 = 0;
  let travelled: f64 = 0;
  let step = 0.2 * slowScale(block);
  for (let creeping = 0; travelled < length; creeping = step < CREEP * slowScale(block) ? creeping + 1 : 0) {
    if (creeping > CREEPING_STEPS) return NaN;
    let norm = Infinity;
    while (!(norm <= LARGEST_NORM)) {
      if (!spend(cost) || step < 64 * f64.EPSILON * (modulus(z) + 1e-3 * block.rate)) return NaN;
      norm = normOverStep(block, step, real(z) + min(0, step * real(direction)));
      if (!(norm <= LARGEST_NORM)) step *= norm < 1e3 ? (0.9 * LARGEST_NORM) / norm : 1e-3;
    }
    travelled += step;
    const next = travelled >= length ? to : mulAdd(splat(travelled), direction, from);
    const predicted = predictedPhaseChange(block, z, next);
    if (!invertAt(block, next)) return NaN;
    const difference = factoredPhase(size) - phase;
    change += difference + TURN * nearest((predicted - difference) / TURN);
    phase += difference;
    z = next;
    step *= min(4, (0.95 * LARGEST_NORM) / norm);
  }
  return change;
}
