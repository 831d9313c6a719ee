// Follows the zero-delay flow to the equilibrium that it settles at, with the Rosenbrock method RODAS3 (Sandu and
// others, Atmos. Environ. 31, 1997). Only the destination matters, so the tolerance is loose and Newton's method ends
// it.
import { factorLu, solveLu } from "../linear-algebra/lu";
import { copyRow, fillRow } from "../linear-algebra/rows";
import { Floats, Integers } from "../memory";
import {
  entryColumns,
  entryCount,
  entryRows,
  entryValue,
  evaluateRates,
  linearize,
  output,
  roles,
  stateCount,
} from "../spectrum/system";
import { PATIENT, solveByNewton } from "./newton";
import { typicalSizes } from "./start";
import { repels, writeJacobian } from "./zero-delay";

const STEPS = 1500;
/** A flow has run away once a state or the step has grown by this factor. */
const RUNAWAY: f64 = 1e30;
const TOLERANCE: f64 = 1e-4;
/**
 * In tolerances: from this near, the flow is taken to reach a stable equilibrium that Newton's method finds at once.
 */
const NEAR: f64 = 200;
const STEPS_BETWEEN_TRIES = 4;
const QUICK = 5;
/** How far off an unstable equilibrium the flow starts again, as a fraction of the way back to its start. */
const RESTART: f64 = 1e-4;

let matrix = Floats.at(0);
let pivots = Integers.at(0);
/** Four stages, one after the other. */
let stages = Floats.at(0);
let next = Floats.at(0);
let candidate = Floats.at(0);
let start = Floats.at(0);
/** How far each state has been from its start. */
let excursions = Floats.at(0);
/** A running mean of the states, which a spiral circles. */
let centre = Floats.at(0);

export function prepareFlow(): void {
  matrix = Floats.allocate(stateCount * stateCount);
  pivots = Integers.allocate(stateCount);
  stages = Floats.allocate(4 * stateCount);
  next = Floats.allocate(stateCount);
  candidate = Floats.allocate(stateCount);
  start = Floats.allocate(stateCount);
  excursions = Floats.allocate(stateCount);
  centre = Floats.allocate(stateCount);
}

/** Relative to the motion too, so that a start beside an unstable equilibrium is not rounded onto it. @inline */
function toleranceAt(i: i32, value: f64): f64 {
  const excursion = max(excursions[i], abs(value - start[i]));
  return TOLERANCE * (min(excursion, abs(value) + 1e-4 * excursion) + 1e-8 * typicalSizes[i]);
}

/** The largest difference of two states, in tolerances. */
function distance(a: Floats, b: Floats): f64 {
  let largest: f64 = 0;
  for (let i = 0; i < stateCount; i++) largest = max(largest, abs(a[i] - b[i]) / toleranceAt(i, b[i]));
  return largest;
}

/** @inline */
function rate(i: i32, held: i32): f64 {
  return roles[i] & held ? 0 : output(i);
}

/** Leaves the new state in `next`, and returns its error in tolerances. */
function takeStep(x: Floats, held: i32, h: f64): f64 {
  const size = stateCount;
  const k1 = stages;
  const k2 = k1.from(size);
  const k3 = k2.from(size);
  const k4 = k3.from(size);
  linearize(x);
  writeJacobian(matrix, held);
  for (let i = 0; i < size * size; i++) matrix[i] = -matrix[i];
  for (let i = 0; i < size; i++) matrix[i * size + i] = matrix[i * size + i] + 2 / h;
  if (!factorLu(matrix, size, pivots)) return Infinity;
  for (let i = 0; i < size; i++) k1[i] = rate(i, held);
  solveLu(matrix, size, pivots, k1);
  for (let i = 0; i < size; i++) k2[i] = rate(i, held) + (4 * k1[i]) / h;
  solveLu(matrix, size, pivots, k2);
  for (let i = 0; i < size; i++) next[i] = x[i] + 2 * k1[i];
  evaluateRates(next);
  for (let i = 0; i < size; i++) k3[i] = rate(i, held) + (k1[i] - k2[i]) / h;
  solveLu(matrix, size, pivots, k3);
  for (let i = 0; i < size; i++) next[i] = next[i] + k3[i];
  evaluateRates(next);
  for (let i = 0; i < size; i++) k4[i] = rate(i, held) + (k1[i] - k2[i] - (8.0 / 3) * k3[i]) / h;
  solveLu(matrix, size, pivots, k4);
  let error: f64 = 0;
  for (let i = 0; i < size; i++) {
    next[i] = next[i] + k4[i];
    error = max(error, abs(k4[i]) / toleranceAt(i, next[i]));
  }
  return error;
}

/** A fraction of the time in which a state changes, or a disturbance of it does. Infinite at an equilibrium. */
function firstStep(x: Floats, held: i32): f64 {
  linearize(x);
  let fastest: f64 = 0;
  for (let i = 0; i < stateCount; i++) fastest = max(fastest, abs(rate(i, held)) / typicalSizes[i]);
  if (fastest === 0) return Infinity;
  for (let e = 0; e < entryCount; e++) {
    const speed = (abs(entryValue(e)) * typicalSizes[entryColumns[e]]) / typicalSizes[entryRows[e]];
    if (speed > fastest && speed < Infinity) fastest = speed;
  }
  return 0.01 / fastest;
}

function findsCandidate(x: Floats, held: i32, steps: i32): bool {
  copyRow(candidate, x, stateCount);
  return solveByNewton(candidate, held, steps);
}

/** Moves x to where the flow ends. False when it diverges or keeps moving. */
function follow(x: Floats, held: i32): bool {
  let h = firstStep(x, held);
  if (!(h < Infinity)) return h === Infinity;
  const longest = RUNAWAY * h;
  copyRow(centre, x, stateCount);
  for (let taken = 0, lastTry = 0; taken < STEPS && h < longest; taken++) {
    const error = takeStep(x, held, h);
    h *= error < 1e3 ? min(5, 0.8 / Math.cbrt(error)) : 0.1;
    if (!(error <= 1)) continue;
    const motion = distance(x, next);
    copyRow(x, next, stateCount);
    for (let i = 0; i < stateCount; i++) {
      if (!(abs(x[i]) < RUNAWAY * typicalSizes[i])) return false;
      excursions[i] = max(excursions[i], abs(x[i] - start[i]));
      centre[i] = centre[i] + ((x[i] - centre[i]) * 8) / STEPS;
    }
    if (motion > NEAR || taken < lastTry + STEPS_BETWEEN_TRIES) continue;
    lastTry = taken;
    // At rest, even an unstable or a degenerate equilibrium is the end.
    const isAtRest = motion < 1e-3;
    if (!findsCandidate(x, held, isAtRest ? PATIENT : QUICK)) continue;
    const gap = distance(x, candidate);
    if (gap <= NEAR && ((isAtRest && gap < 1) || !repels(candidate, held))) {
      copyRow(x, candidate, stateCount);
      return true;
    }
  }
  // A weakly damped spiral is still circling the equilibrium that it will reach.
  if (!findsCandidate(centre, held, PATIENT) || repels(candidate, held)) return false;
  for (let i = 0; i < stateCount; i++)
    if (abs(candidate[i] - x[i]) > excursions[i] + toleranceAt(i, x[i])) return false;
  copyRow(x, candidate, stateCount);
  return true;
}

/** Moves x to the equilibrium that the flow from it settles at. On failure x is left anywhere. */
export function settle(x: Floats, held: i32): bool {
  copyRow(start, x, stateCount);
  fillRow(excursions, 0, stateCount);
  if (!follow(x, held)) return false;
  if (!repels(x, held)) return true;
  // A state that crashed below the tolerance would have recovered. One that truly stays at 0 does so again.
  for (let i = 0; i < stateCount; i++) x[i] = x[i] + RESTART * (start[i] - x[i]);
  return follow(x, held);
}
