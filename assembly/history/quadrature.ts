// Distributed delays: adaptive bisection with the eight-point Gauss–Lobatto rule. A rule with nodes at its ends cannot
// overlook a jump or a narrow kernel there. The two lanes of a vector are two nodes of one run.
import { Lane, laneAt, Status, slack } from "../integration/lane";
import { firstKernel, Kernel, settings } from "../integration/program";
import { environment, laneOf } from "../integration/rows";
import { first, pair, second } from "../math/vector";
import { Floats } from "../memory";
import { isCalling } from "./free-lookups";
import { firstMarkAfter, markAt } from "./marks";

const NODES = Floats.at(memory.data<f64>([0.2092992179024789, 0.5917001814331423, 0.8717401485096066]));
const WEIGHTS = Floats.at(memory.data<f64>([0.4124587946587038, 0.3411226924835044, 0.210704227143506]));
const END_WEIGHT: f64 = 1.0 / 28;
const DEEPEST = 120;
const MOST_BISECTIONS = 20_000;
/** The share of the step's tolerance that one piece may use. */
const SHARE: f64 = 0.2;
/** The range is cut where the history has a discontinuity up to this order. */
const HIGHEST_CUT_ORDER = 2;

/** The integral in progress. */
@unmanaged
class Task {
  kernel: i32;
  states: usize;
  now: usize;
  bisectionsLeft: i32;
  /** How far inside a piece its end nodes stand, to be on the right side of a jump despite rounding. */
  inset: f64;
  /** The largest estimate of ∫|integrand| over any piece, which errors are measured against. */
  size: f64;
}

const task = changetype<Task>(memory.data(offsetof<Task>(), 16));

/** @inline */
function integrand(left: f64, right: f64): v128 {
  const parameters = environment + (usize(laneOf(task.now)) << 3);
  return call_indirect<v128>(task.kernel, pair(left, right), task.states, parameters, task.now);
}

function lobatto(from: f64, to: f64): f64 {
  const middle = 0.5 * (from + to);
  const radius = 0.5 * (to - from);
  const inset = copysign(min(task.inset, 1e-3 * abs(radius)), radius);
  let values = integrand(from + inset, to - inset);
  let sum = END_WEIGHT * (first(values) + second(values));
  let size = END_WEIGHT * (abs(first(values)) + abs(second(values)));
  for (let i = 0; i < 3; i++) {
    values = integrand(middle - radius * NODES[i], middle + radius * NODES[i]);
    sum += WEIGHTS[i] * (first(values) + second(values));
    size += WEIGHTS[i] * (abs(first(values)) + abs(second(values)));
  }
  pieceSize = size * abs(radius);
  return sum * radius;
}

let pieceSize: f64 = 0;

function refine(from: f64, to: f64, whole: f64, depth: i32): f64 {
  const middle = 0.5 * (from + to);
  const left = lobatto(from, middle);
  const leftSize = pieceSize;
  const right = lobatto(middle, to);
  const size = leftSize + pieceSize;
  const error = abs(left + right - whole);
  // An estimate counts as a measure of size only once it has two digits; an end node on a spike inflates it.
  if (error <= 0.01 * size) task.size = max(task.size, size);
  if (!(error > SHARE * settings.rtol * task.size + min(1e-3 * settings.atol, 0.01 * task.size))) return left + right;
  if (depth === DEEPEST || --task.bisectionsLeft < 0) {
    task.bisectionsLeft = -1;
    return left + right;
  }
  // The smoother half goes first, so that the other has a size to be measured against.
  if (leftSize < pieceSize) return refine(from, middle, left, depth + 1) + refine(middle, to, right, depth + 1);
  return refine(middle, to, right, depth + 1) + refine(from, middle, left, depth + 1);
}

function piece(from: f64, to: f64): f64 {
  return from === to ? 0 : refine(from, to, lobatto(from, to), 0);
}

/** The look-up times at the two limits say where the marks fall; they are NaN when that is not known. */
function integrateLane(lane: Lane, lower: f64, upper: f64, lowerTime: f64, upperTime: f64): f64 {
  if (lowerTime > upperTime) return -integrateLane(lane, upper, lower, upperTime, lowerTime);
  const perTime = (upper - lower) / (upperTime - lowerTime);
  const isCut = isFinite(perTime);
  task.bisectionsLeft = MOST_BISECTIONS;
  task.size = 0;
  task.inset = slack(abs(lower) + abs(upper)) + (isCut ? slack(perTime * (abs(lowerTime) + abs(upperTime))) : 0);
  let total: f64 = 0;
  let from = lower;
  for (let i = firstMarkAfter(lane, lowerTime); isCut && i < lane.marks.end && markAt(lane, i).time < upperTime; i++) {
    if (markAt(lane, i).order > HIGHEST_CUT_ORDER) continue;
    const cut = lower + perTime * (markAt(lane, i).time - lowerTime);
    total += piece(from, cut);
    from = cut;
  }
  return total + piece(from, upper);
}

function integrateIfCalling(
  lower: f64,
  upper: f64,
  lowerTime: f64,
  upperTime: f64,
  term: i32,
  states: usize,
  now: usize,
): f64 {
  if (!isCalling(laneOf(now))) return 0;
  const lane = laneAt(laneOf(now));
  task.states = states;
  task.now = now;
  const total = integrateLane(lane, lower, upper, lowerTime, upperTime);
  if (task.bisectionsLeft < 0) lane.report(Status.QuadratureFailed, term);
  return total;
}

/** One integral for each lane of a pair. `states` and `now` are the addresses that the calling kernel has. */
export function integralOfPair(
  lower: v128,
  upper: v128,
  lowerTime: v128,
  upperTime: v128,
  integrandNumber: i32,
  term: i32,
  states: usize,
  now: usize,
): v128 {
  task.kernel = firstKernel + Kernel.FirstIntegrand + integrandNumber;
  return pair(
    integrateIfCalling(first(lower), first(upper), first(lowerTime), first(upperTime), term, states, now),
    integrateIfCalling(second(lower), second(upper), second(lowerTime), second(upperTime), term, states + 8, now + 8),
  );
}
