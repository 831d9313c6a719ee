// The stiff method: Radau IIA collocation of order 5 (Hairer and Wanner, "Solving Ordinary Differential Equations II",
// section IV.8), on one lane at a time. The unknowns are the terms a1, a2, a3 of each state's cubic. Look-ups inside
// the step read that same cubic and have their exact weight in Newton's matrix, as in RADAR5 (Guglielmi and Hairer,
// Computing 67, 2001), so a step may be far longer than a delay.
import { factorLu, solveLu } from "../linear-algebra/lu";
import { Floats, Integers } from "../memory";
import { Lane, Status, tolerance } from "./lane";
import { isShort } from "./overlap";
import { Kernel, program } from "./program";
import { ATOL, ERROR, GROWTH, K1, MAGNITUDE, PROBED, SLOPE, START, VALUE } from "./rows";
// biome-ignore format: one line
import {
  copyShapeToHead, placeAtPresent, placeOnShape, probe, probeRates, quartic, quarticSlope, setShape, termsOf,
} from "./shape";

const STAGES = 3;
/** (4 ∓ √6) / 10, and 1. */
const NODES = Floats.at(memory.data<f64>([0.15505102572168222, 0.6449489742783178, 1]));
/** The real eigenvalue of the method's matrix, which scales the error estimate. */
const GAMMA: f64 = 0.27488882959567734;
/** Where the cubic is furthest from the solution. */
const WORST_FRACTION: f64 = 0.86;
const MOST_ITERATIONS = 10;
const NEWTON_TOLERANCE: f64 = 0.02;

let matrix = Floats.at(0);
let pivots = Integers.at(0);
let residual = Floats.at(0);
/** The look-up times, then the entries. */
let jacobian = Floats.at(0);

/** Most runs never need this memory. */
function allocateOnce(): bool {
  if (matrix.address !== 0) return true;
  const size = STAGES * program.states;
  pivots = Integers.allocate(size);
  residual = Floats.allocate(size);
  jacobian = Floats.allocate(program.jacobianTimes + program.jacobianEntries);
  matrix = Floats.allocate(size * size);
  return matrix.address !== 0;
}

/** The Jacobian only steers Newton's method, so an entry that does not exist can count as 0. */
function evaluateJacobian(lane: Lane): void {
  const stepEnd = lane.stepEnd;
  placeAtPresent(lane);
  probe(lane, Kernel.Jacobian);
  lane.stepEnd = stepEnd;
  for (let i = 0; i < program.jacobianTimes + program.jacobianEntries; i++) {
    jacobian[i] = isFinite(lane.result(i)) ? lane.result(i) : 0;
  }
}

function delayOfEntry(lane: Lane, entry: i32): f64 {
  const lookup = program.jacobianTable[3 * entry + 2];
  return lookup < 0 ? 0 : max(0, lane.time - jacobian[lookup]);
}

function factorNewtonMatrix(lane: Lane, step: f64): bool {
  const size = STAGES * program.states;
  memory.fill(matrix.address, 0, usize(size * size) << 3);
  for (let stage = 0; stage < STAGES; stage++) {
    const node = NODES[stage];
    for (let i = 0; i < program.states; i++) {
      const cells = matrix.from((STAGES * i + stage) * size + STAGES * i);
      cells[0] = 1 / step;
      cells[1] = (2 * node) / step;
      cells[2] = (3 * node * node) / step;
    }
    for (let entry = 0; entry < program.jacobianEntries; entry++) {
      const theta = node - delayOfEntry(lane, entry) / step;
      if (theta <= 0) continue;
      const row = STAGES * program.jacobianTable[3 * entry] + stage;
      const cells = matrix.from(row * size + STAGES * program.jacobianTable[3 * entry + 1]);
      const weight = jacobian[program.jacobianTimes + entry] * theta;
      cells[0] -= weight;
      cells[1] -= weight * theta;
      cells[2] -= weight * theta * theta;
    }
  }
  return factorLu(matrix, size, pivots);
}

function allowedError(lane: Lane, state: i32): f64 {
  return tolerance(lane.read(ATOL, state), max(abs(termsOf(state)[0]), abs(quartic(termsOf(state), 1))));
}

/** f − P′ at a fraction of the step, written with a stride into `into`. */
function defect(lane: Lane, theta: f64, isAccurate: bool, into: Floats, stride: i32): void {
  const step = lane.stepEnd - lane.time;
  placeOnShape(lane, theta === 1 ? lane.stepEnd : lane.time + theta * step, isAccurate);
  probeRates(lane);
  for (let i = 0; i < program.states; i++)
    into[stride * i] = lane.read(PROBED, i) - quarticSlope(termsOf(i), theta) / step;
}

/** Returns the size of the correction, in tolerances. */
function newtonIteration(lane: Lane): f64 {
  copyShapeToHead(lane);
  for (let stage = 0; stage < STAGES; stage++) defect(lane, NODES[stage], false, residual.from(stage), STAGES);
  solveLu(matrix, STAGES * program.states, pivots, residual);
  let largest: f64 = 0;
  for (let i = 0; i < program.states; i++) {
    const change = residual.from(STAGES * i);
    for (let k = 0; k < STAGES; k++) termsOf(i)[k + 1] += change[k];
    const allowed = allowedError(lane, i);
    for (let stage = 0; stage < STAGES; stage++) {
      const node = NODES[stage];
      largest = max(largest, abs(node * (change[0] + node * (change[1] + node * change[2]))) / allowed);
    }
  }
  return largest;
}

function solveCollocation(lane: Lane): bool {
  let last = Infinity;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const size = newtonIteration(lane);
    if (size <= NEWTON_TOLERANCE) return true;
    if (isNaN(size)) lane.report(Status.NotFinite, -1);
    if (!(size < last)) return false;
    last = size;
  }
  return false;
}

/** I / (γh) − J, which turns a defect into an error for stiff and slow components alike. */
function factorErrorFilter(lane: Lane, step: f64): bool {
  const size = program.states;
  memory.fill(matrix.address, 0, usize(size * size) << 3);
  for (let i = 0; i < size; i++) matrix[i * size + i] = 1 / (GAMMA * step);
  for (let entry = 0; entry < program.jacobianEntries; entry++) {
    if (!isShort(lane, delayOfEntry(lane, entry))) continue;
    const cell = program.jacobianTable[3 * entry] * size + program.jacobianTable[3 * entry + 1];
    matrix[cell] -= jacobian[program.jacobianTimes + entry];
  }
  return factorLu(matrix, size, pivots);
}

function squaredErrorAt(lane: Lane, theta: f64): f64 {
  defect(lane, theta, true, residual, 1);
  solveLu(matrix, program.states, pivots, residual);
  let sum: f64 = 0;
  for (let i = 0; i < program.states; i++) {
    const scaled = residual[i] / allowedError(lane, i);
    sum += scaled * scaled;
  }
  return sum / f64(program.states);
}

/** Tries a step, and leaves the same rows as an explicit one, with the shape filled. False when Newton's method fails. */
export function implicitStep(lane: Lane): bool {
  const step = lane.stepEnd - lane.time;
  for (let i = 0; i < program.states; i++) {
    lane.write(START, i, lane.read(VALUE, i));
    lane.write(K1, i, lane.read(SLOPE, i));
    setShape(i, lane.read(VALUE, i), lane.isSmooth ? step * lane.lastSlope[i] : 0, 0, 0, 0);
  }
  if (!allocateOnce()) return false;
  evaluateJacobian(lane);
  if (!factorNewtonMatrix(lane, step) || !solveCollocation(lane) || !factorErrorFilter(lane, step)) return false;
  copyShapeToHead(lane);
  // The estimate at the start is the usual one. It vanishes for a stiff component however poor the cubic is between
  // the nodes, and later look-ups depend on that; the second estimate sees it.
  const error = max(squaredErrorAt(lane, 0), squaredErrorAt(lane, WORST_FRACTION));
  defect(lane, 1, true, residual, 1);
  let magnitude: f64 = 0;
  for (let i = 0; i < program.states; i++) {
    lane.write(VALUE, i, quartic(termsOf(i), 1));
    lane.write(SLOPE, i, lane.read(PROBED, i));
    magnitude = max(magnitude, abs(lane.read(VALUE, i)));
    if (error <= 1) lane.lastSlope[i] = quarticSlope(termsOf(i), 1) / step;
  }
  lane.setControl(ERROR, error);
  lane.setControl(MAGNITUDE, magnitude);
  // The estimate is of order 4, and squared.
  lane.setControl(GROWTH, max(0.2, min(6, 0.9 / sqrt(sqrt(sqrt(error))))));
  return true;
}
