// Puts a run on a lane.
import { addMark, clearMarks } from "../history/marks";
import { beginPast, carryPast } from "../history/past";
import { storeLane } from "../lanes";
import { batch } from "./batch";
import { LEAST_LOG_ERROR } from "./controller";
import { restart, scheduleEvent } from "./events";
import { Lane, Status, slack, tolerance } from "./lane";
import { Kernel, program, settings } from "./program";
// biome-ignore format: one line
import {
  ATOL, firstConstantRow, firstModeRow, firstTrackRow, LAST_LOG_ERROR, probePast, SLOPE, VALUE,
} from "./rows";
import { probe } from "./shape";
import { beginMethod } from "./stiffness";

/** A carried state moves this share of the way to the start values, or it would sit on an equilibrium gone unstable. */
const NUDGE: f64 = 1e-3;
const LONGEST_FIRST_STEP: f64 = 0.01;
const BLIND_FIRST_STEP: f64 = 1e-6;

export function startRun(lane: Lane, run: i32, isCarried: bool): void {
  if (isCarried) carryPast(lane);
  else lane.tangentScale = 1;
  resetLane(lane, run, isCarried);
  for (let i = 0; i < program.parameters; i++) lane.setEnvironment(i, batch.parameters[run * program.parameters + i]);
  lane.setEnvironment(program.parameters, settings.start);
  storeLane(probePast, 0, lane.index, settings.start);
  probe(lane, Kernel.Setup);

  // The setup kernel writes the constants, the start values, the delays, the triggers, then the history's breaks.
  let row = 0;
  for (let i = 0; i < program.constants; i++) lane.setEnvironment(firstConstantRow() + i, lane.result(row++));
  for (let i = 0; i < program.states; i++) setStartValue(lane, i, lane.result(row++));
  for (let k = 0; k < program.lags; k++) setDelay(lane, k, lane.result(row++));
  for (let i = 0; i < program.events; i++) scheduleEvent(lane, i, lane.result(row++));
  lane.divergenceBound = settings.growthLimit * lane.startMagnitude;
  clearMarks(lane);
  if (!isCarried) {
    markHistoryBreaks(lane, row);
    beginPast(lane);
  }
  lane.firstSegment = lane.history.end;
  if (lane.status !== Status.Ok) return;

  restart(lane, jumpsAtStart(lane) ? 0 : 1);
  lane.firstStep = firstStep(lane);
  lane.proposed = lane.firstStep;
}

function resetLane(lane: Lane, run: i32, isCarried: bool): void {
  lane.run = run;
  lane.isCarried = isCarried;
  lane.time = settings.start;
  lane.status = Status.Ok;
  lane.fault = Status.Ok;
  lane.culprit = -1;
  lane.aim = Infinity;
  lane.aims = 0;
  lane.passes = 0;
  lane.wasRejected = false;
  lane.rejectedSteps = 0;
  lane.implicitSteps = 0;
  lane.nextSample = 0;
  lane.rapidSwitches = 0;
  lane.lastSwitch = -Infinity;
  lane.startMagnitude = 1;
  lane.shortestLag = Infinity;
  lane.window = batch.chainWindow;
  lane.longestLookup = 0;
  lane.setControl(LAST_LOG_ERROR, LEAST_LOG_ERROR);
  for (let i = 0; i < program.switches; i++) lane.setEnvironment(firstModeRow() + i, 0);
  for (let i = 0; i < 2 * program.tracks; i++)
    lane.setEnvironment(firstTrackRow() + i, i & 1 ? f64.MAX_VALUE : -f64.MAX_VALUE);
  beginMethod(lane);
}

function setStartValue(lane: Lane, state: i32, value: f64): void {
  const isTangent = state >= program.firstTangent;
  const last = lane.read(VALUE, state);
  if (!lane.isCarried || (state >= program.firstHidden && !isTangent)) lane.write(VALUE, state, value);
  else if (!isTangent) lane.write(VALUE, state, last + NUDGE * (value - last));
  // The tangent is kept near length 1, and its small components do not matter.
  lane.write(ATOL, state, isTangent ? 1e-3 * settings.rtol : settings.atol);
  lane.startMagnitude = max(lane.startMagnitude, abs(value));
}

function setDelay(lane: Lane, index: i32, delay: f64): void {
  const isValid = delay >= 0 && delay < Infinity;
  lane.lag(index).delay = isValid ? delay : 0;
  lane.lag(index).hint = 0;
  lane.shortestLag = min(lane.shortestLag, delay);
  lane.window = max(lane.window, delay);
  if (isValid) return;
  lane.status = Status.BadDelay;
  lane.culprit = index;
}

function markHistoryBreaks(lane: Lane, firstRow: i32): void {
  let last = -Infinity;
  for (let round = 0; round < program.historyBreaks; round++) {
    let next = settings.start;
    for (let i = 0; i < program.historyBreaks; i++) {
      const time = lane.result(firstRow + i);
      if (time > last && time < next) next = time;
    }
    if (next === settings.start) return;
    addMark(lane, next, 0);
    last = next;
  }
}

function jumpsAtStart(lane: Lane): bool {
  const before = lane.segment(lane.history.end - 1);
  for (let column = 0; column < program.columns; column++) {
    if (before.value(column, settings.start) !== lane.read(VALUE, program.columnStates[column])) return true;
  }
  return false;
}

/** The time in which the state changes by a hundredth. It does not depend on where the run ends. */
function firstStep(lane: Lane): f64 {
  let size: f64 = 0;
  let speed: f64 = 0;
  for (let i = 0; i < program.states; i++) {
    const allowed = tolerance(lane.read(ATOL, i), lane.read(VALUE, i));
    size = max(size, abs(lane.read(VALUE, i)) / allowed);
    speed = max(speed, abs(lane.read(SLOPE, i)) / allowed);
  }
  const step = size > 1e-5 && speed > 1e-5 ? min((0.01 * size) / speed, LONGEST_FIRST_STEP) : BLIND_FIRST_STEP;
  return max(step, 64 * slack(settings.start));
}
