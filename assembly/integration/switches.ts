// Switches. Every comparison and floor is locked to a mode during a step, so the step is smooth. Afterwards the step
// is searched for the first time at which a mode is wrong, and cut there.
//
// The search bisects, and rules a stretch out by interval arithmetic. So it finds a pulse however brief, even when
// the states give no hint of it. Time is enclosed exactly; the other signals, which the step resolves, by samples.
import { moveTrack, SMOOTH } from "../history/marks";
import { storeLane } from "../lanes";
import { Floats } from "../memory";
import { Lane, Status } from "./lane";
import { Kernel, program } from "./program";
import { allocateRows, firstModeRow, firstTrackRow, results, runKernelOnLane } from "./rows";
import { placeAtPresent, placeOnShape, probe } from "./shape";

const DEEPEST = 64;
/** Past this depth a signal is taken at a point, except at the step's start, where a bounce may be very short. */
const DEEPEST_ENCLOSURE = 10;
const MOST_STRETCHES = 20_000;

/** The lower and the upper bound of the time, then of each signal. */
let bounds: usize = 0;
/** The signals at the step's ends, and at the midpoint for each depth. */
let samples = Floats.at(0);
let stretchesLeft = 0;

export function createSwitches(): void {
  bounds = allocateRows(2 + 2 * program.signals);
  samples = Floats.allocate((DEEPEST + 3) * program.signals);
}

// The watch kernel writes the switches, the tracks' times, each event's condition, then the signals.

/** @inline */
export function conditionRow(event: i32): i32 {
  return program.switches + program.tracks + event;
}

/** @inline */
export function hasSwitches(): bool {
  return program.switches + program.tracks > 0;
}

function modeIsWrong(lane: Lane, index: i32): bool {
  const mode = lane.environment(firstModeRow() + index);
  const wanted = lane.result(index);
  return mode !== wanted && !(isNaN(mode) && isNaN(wanted));
}

/** Samples the signals at a time on the shape, and says whether any mode or track is wrong there. */
function watchAt(lane: Lane, time: f64, signals: Floats): bool {
  placeOnShape(lane, time, false);
  probe(lane, Kernel.Watch);
  for (let i = 0; i < program.signals; i++) signals[i] = lane.result(conditionRow(program.events) + i);
  for (let i = 0; i < program.switches; i++) if (modeIsWrong(lane, i)) return true;
  for (let j = 0; j < program.tracks; j++) {
    const lookup = lane.result(program.switches + j);
    const row = firstTrackRow() + 2 * j;
    if (lookup < lane.environment(row) || lookup >= lane.environment(row + 1)) return true;
  }
  return false;
}

function mayChange(lane: Lane, from: f64, to: f64, left: Floats, middle: Floats, right: Floats, enclose: bool): bool {
  storeLane(bounds, 0, lane.index, from);
  storeLane(bounds, 1, lane.index, to);
  for (let i = 0; i < program.signals; i++) {
    const margin = abs(left[i] - 2 * middle[i] + right[i]);
    storeLane(bounds, 2 + 2 * i, lane.index, enclose ? min(min(left[i], right[i]), middle[i] - margin) : right[i]);
    storeLane(bounds, 3 + 2 * i, lane.index, enclose ? max(max(left[i], right[i]), middle[i] + margin) : right[i]);
  }
  runKernelOnLane(Kernel.MayChange, lane.index, results, bounds);
  return lane.result(0) !== 0;
}

function search(lane: Lane, from: f64, to: f64, left: Floats, right: Floats, wrongAtEnd: bool, depth: i32): f64 {
  const time = 0.5 * (from + to);
  if (depth === DEEPEST || time <= from || time >= to) return wrongAtEnd ? to : Infinity;
  // Out of budget: end the step at the last time that is known to be right.
  if (--stretchesLeft < 0) return from;
  const middle = samples.from((depth + 2) * program.signals);
  const wrongInMiddle = watchAt(lane, time, middle);
  if (!wrongAtEnd && !wrongInMiddle && depth > 0) {
    const enclose = depth <= DEEPEST_ENCLOSURE || from === lane.time;
    if (!mayChange(lane, from, to, left, middle, right, enclose)) return Infinity;
  }
  const early = search(lane, from, time, left, middle, wrongInMiddle, depth + 1);
  return early < Infinity ? early : search(lane, time, to, middle, right, wrongAtEnd, depth + 1);
}

/** The first time on the shape at which a mode or a track is wrong, or infinity. */
export function firstSwitch(lane: Lane): f64 {
  const atEnd = samples.from(program.signals);
  // Switches in time alone need no samples to be ruled out.
  if (program.signals === 0 && !mayChange(lane, lane.time, lane.stepEnd, samples, samples, samples, false))
    return Infinity;
  stretchesLeft = MOST_STRETCHES;
  watchAt(lane, lane.time, samples);
  return search(lane, lane.time, lane.stepEnd, samples, atEnd, watchAt(lane, lane.stepEnd, atEnd), 0);
}

/**
 * Makes the modes and tracks right for the present, and returns the order of the discontinuity that this causes. Inner
 * switches feed outer ones, so it takes a pass for each level. The watch kernel's outputs stay in `results`.
 */
export function settleSwitches(lane: Lane): i32 {
  let order = SMOOTH;
  for (let pass = 0; pass <= 2 * (program.switches + program.tracks); pass++) {
    placeAtPresent(lane);
    // Under a wrong mode a look-up may go anywhere.
    const fault = lane.fault;
    probe(lane, Kernel.Watch);
    let changed = SMOOTH;
    for (let i = 0; i < program.switches; i++) {
      if (!modeIsWrong(lane, i)) continue;
      lane.setEnvironment(firstModeRow() + i, lane.result(i));
      changed = 1;
    }
    for (let j = 0; j < program.tracks; j++)
      changed = min(changed, moveTrack(lane, j, lane.result(program.switches + j)));
    if (changed === SMOOTH) return order;
    lane.fault = fault;
    order = min(order, changed);
  }
  lane.status = Status.EndlessEvents;
  return order;
}
