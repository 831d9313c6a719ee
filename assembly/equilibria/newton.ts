// Damped Newton iteration for an equilibrium. Every test is relative to the terms of its own equation or to its own
// state, so the units of the states do not matter. States with a role in `held` stay as they are, and lose their
// equation.
import { backSubstitute, FREE, reduceToEchelon } from "../linear-algebra/echelon";
import { copyRow, fillRow } from "../linear-algebra/rows";
import { TrackedNumbers, tracked } from "../linear-algebra/tracked";
import { add, splat } from "../math/vector";
import { Floats, Integers } from "../memory";
import {
  entryColumns,
  entryCount,
  entryRows,
  entryValue,
  linearize,
  output,
  roles,
  stateCount,
} from "../spectrum/system";
import { lawCount, lawRows, lawTotals, lawWeights } from "./conservation";

/** Enough to reach a triple root, where each step gains only a third. */
export const PATIENT = 120;
export const HOLD_NONE = 0;
/** A step this small, relative to each state, is the last: the error after it is about its square. */
const LAST_STEP: f64 = 1e-9;
const ROUNDING: f64 = 4 * f64.EPSILON;
/** Below this the residual need not fall: it may be all rounding error. */
const SMALL_RESIDUAL: f64 = 1e-6;
const SINGULAR: f64 = 3e-13;
const HALVINGS = 40;
/** After this many halvings a step may raise the residual a little, which gets past a kink or a poor scaling. */
const STRICT_HALVINGS = 3;

/** Of the last system that was solved; 0 when it was singular. It changes at folds and thresholds. */
export let jacobianSign = 0;

let system = TrackedNumbers.at(0);
let pivotRows = Integers.at(0);
let residuals = Floats.at(0);
/** For each equation, the size of its terms. */
let termSizes = Floats.at(0);
let pivotWeights = Floats.at(0);
let step = Floats.at(0);
let base = Floats.at(0);
let origin = Floats.at(0);

export function prepareNewton(): void {
  system = TrackedNumbers.allocate(stateCount * (stateCount + 1));
  pivotRows = Integers.allocate(stateCount);
  residuals = Floats.allocate(stateCount);
  termSizes = Floats.allocate(stateCount);
  pivotWeights = Floats.allocate(stateCount);
  step = Floats.allocate(stateCount);
  base = Floats.allocate(stateCount);
  origin = Floats.allocate(stateCount);
}

/** A state that the last system left undetermined, or −1. */
export function freeState(): i32 {
  for (let i = 0; i < stateCount; i++) if (pivotRows[i] === FREE) return i;
  return -1;
}

function evaluateResiduals(x: Floats, held: i32): void {
  linearize(x);
  for (let i = 0; i < stateCount; i++) residuals[i] = roles[i] & held ? 0 : output(i);
  for (let law = 0; law < lawCount; law++) {
    if (roles[lawRows[law]] & held) continue;
    let excess = -lawTotals[law];
    for (let j = 0; j < stateCount; j++) excess += lawWeights[law * stateCount + j] * x[j];
    residuals[lawRows[law]] = excess;
  }
}

/** The largest residual, relative to its terms. An equation whose terms were all 0 has no scale, and is passed over. */
function residualNorm(): f64 {
  let norm: f64 = 0;
  for (let i = 0; i < stateCount; i++)
    norm = max(norm, abs(residuals[i]) / (termSizes[i] === 0 ? Infinity : termSizes[i]));
  return norm;
}

/** @inline */
function addDerivative(row: i32, column: i32, value: f64, x: Floats, held: i32): void {
  if (x[column] !== 0) termSizes[row] = termSizes[row] + abs(value * x[column]);
  const at = row * (stateCount + 1) + column;
  if (!((roles[row] | roles[column]) & held)) system[at] = add(system[at], tracked(value));
}

/** Writes the system and the sizes from the last evaluation. */
function assemble(x: Floats, held: i32): void {
  const width = stateCount + 1;
  for (let i = 0; i < stateCount * width; i++) system[i] = splat(0);
  fillRow(termSizes, 0, stateCount);
  for (let e = 0; e < entryCount; e++) addDerivative(entryRows[e], entryColumns[e], entryValue(e), x, held);
  for (let law = 0; law < lawCount; law++) {
    const row = lawRows[law];
    termSizes[row] = 0;
    for (let j = 0; j < stateCount; j++) {
      system[row * width + j] = splat(0);
      addDerivative(row, j, lawWeights[law * stateCount + j], x, held);
    }
  }
  for (let i = 0; i < stateCount; i++) {
    if (roles[i] & held) system[i * width + i] = tracked(1);
    system[i * width + stateCount] = tracked(-residuals[i]);
    termSizes[i] = termSizes[i] + abs(residuals[i]);
    pivotWeights[i] = 1 / termSizes[i];
  }
}

/** Whether the equations hold at x to within their rounding errors. */
export function isAtRest(x: Floats): bool {
  evaluateResiduals(x, HOLD_NONE);
  assemble(x, HOLD_NONE);
  return residualNorm() <= ROUNDING;
}

/**
 * Newton's method only ever nears 0, so a state that collapses is set to it. If that was wrong, the next step tells.
 */
function move(x: Floats, fraction: f64): void {
  for (let i = 0; i < stateCount; i++) {
    const moved = base[i] + fraction * step[i];
    const collapsed =
      abs(moved) <= 1e-10 * abs(base[i]) || abs(moved) < min(0.9 * abs(base[i]), 1e-15 * abs(origin[i]));
    x[i] = collapsed ? 0 : moved;
  }
}

/** Shortens the step until the residual falls. */
function descend(x: Floats, held: i32, norm: f64): bool {
  for (let halving = 0, fraction = 1.0; halving < HALVINGS; halving++, fraction /= 2) {
    move(x, fraction);
    evaluateResiduals(x, held);
    if (residualNorm() < max(SMALL_RESIDUAL, halving < STRICT_HALVINGS ? norm : 2 * norm)) return true;
  }
  return false;
}

/** Moves x to an equilibrium, and stops after a step below `lastStep`. On failure x is left anywhere. */
export function solveByNewton(x: Floats, held: i32, steps: i32, lastStep: f64 = LAST_STEP): bool {
  copyRow(origin, x, stateCount);
  evaluateResiduals(x, held);
  for (let taken = 0; taken < steps; taken++) {
    assemble(x, held);
    const norm = residualNorm();
    if (!(norm < Infinity)) return false;
    jacobianSign = reduceToEchelon(system, stateCount, stateCount, pivotWeights, pivotRows, SINGULAR);
    fillRow(step, 0, stateCount);
    backSubstitute(system, stateCount, pivotRows, step, ROUNDING);
    let isShort = true;
    for (let i = 0; i < stateCount; i++) if (!(abs(step[i]) <= lastStep * abs(x[i]))) isShort = false;
    if (!isShort && norm <= ROUNDING) return true;
    copyRow(base, x, stateCount);
    if (isShort) {
      move(x, 1);
      if (jacobianSign !== 0) return true;
      // A singular system can stop anywhere, so its residual decides.
      evaluateResiduals(x, held);
      return residualNorm() <= 16 * ROUNDING + lastStep * lastStep;
    }
    if (!descend(x, held, norm)) return false;
  }
  return false;
}
