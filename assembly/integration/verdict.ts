// Judges a step that has been tried: repeats it, rejects it, or accepts it up to its first switch.
import { SMOOTH } from "../history/marks";
import { dropDistantPast, makeRoom } from "../history/past";
import { isReducing, reduceStep, reductionBoundary, sampleTangent } from "../reduction/reduce";
import { rescaleTangent } from "../reduction/tangent";
import { batch } from "./batch";
import { shapeExplicitStep } from "./dormand-prince";
import { countSwitch, restart } from "./events";
import { Lane, Phase, Status, slack } from "./lane";
import { nextSampleTime, sampleStep, traceStep } from "./output";
import { updateGuess } from "./overlap";
import { program, settings } from "./program";
import { ERROR, GROWTH, K1, MAGNITUDE, SLOPE, START, VALUE } from "./rows";
import { fractionOfStep, quartic, spanHead, termsOf } from "./shape";
import { reviewMethod, STEPS_BETWEEN_CHECKS, tryImplicit, weighStiffness } from "./stiffness";
import { firstSwitch, hasSwitches } from "./switches";

/** In tolerances. */
const SETTLED_MISMATCH: f64 = 0.1;
const MOST_PASSES = 8;
const PASSES_THAT_STOP_GROWTH = 5;
const MOST_AIMS = 6;
/** A crossing within this last share of a step counts as landed on. */
const CLOSE_ENOUGH: f64 = 1e-6;
const AFTER_FAULT: f64 = 0.3;
/** A run that cannot go on has diverged if it has grown by this much. */
const TELLING_GROWTH: f64 = 1e4;

/** The common case, which must do just what `accept` would. Returns false for a step that needs more. @inline */
export function acceptRoutineStep(lane: Lane): bool {
  const history = lane.history;
  const isPlain =
    lane.control(ERROR) <= 1 &&
    lane.stepEnd < lane.attention &&
    lane.isRoutine &&
    lane.control(MAGNITUDE) <= lane.divergenceBound &&
    !isCheckDue(lane);
  if (!isPlain) return false;
  const step = lane.stepEnd - lane.time;
  const segment = lane.target;
  segment.start = lane.time;
  segment.end = lane.stepEnd;
  segment.inverseLength = 1 / step;
  if (isReducing() && lane.stepEnd >= reductionBoundary()) {
    shapeExplicitStep(lane);
    reduceStep(lane, lane.stepEnd);
  }
  lane.time = lane.stepEnd;
  const growth = lane.control(GROWTH);
  lane.proposed = lane.wasRejected && growth > 1 ? step : step * growth;
  lane.wasRejected = false;
  lane.isSmooth = true;
  history.end++;
  if (history.isFull) makeRoom(lane);
  return true;
}

/** @inline */
function isCheckDue(lane: Lane): bool {
  return (lane.history.end & (STEPS_BETWEEN_CHECKS - 1)) === 0;
}

export function judgeExplicitStep(lane: Lane): void {
  if (lane.isRoutine) spanHead(lane);
  else if (lane.fault === Status.Ok && isFinite(lane.control(ERROR)) && !hasSettled(lane)) return;
  judgeStep(lane);
}

/** Says whether a step agrees with the guess that it read. If not, arranges another pass or a shorter step. */
function hasSettled(lane: Lane): bool {
  const mismatch = updateGuess(lane);
  if (mismatch <= SETTLED_MISMATCH) return true;
  const isHopeless = lane.passes > 1 && !(mismatch < 0.7 * lane.lastMismatch);
  if (isHopeless || lane.passes === MOST_PASSES) {
    lane.failedIterations++;
    reject(lane, 0.5);
  } else {
    rewind(lane);
    lane.lastMismatch = mismatch;
    lane.passes++;
  }
  return false;
}

export function judgeStep(lane: Lane): void {
  const error = lane.control(ERROR);
  if (!isFinite(error)) lane.report(Status.NotFinite, -1);
  if (lane.fault !== Status.Ok) {
    rejectFailedStep(lane);
    return;
  }
  const isExplicit = lane.phase === Phase.Explicit;
  if (isExplicit && error <= 1 && isCheckDue(lane)) weighStiffness(lane);
  if (error > 1 && program.tracks === 0) {
    reject(lane, min(lane.control(GROWTH), 0.9));
    return;
  }
  if (isExplicit && lane.stepEnd >= min(firstOutputTime(lane), reductionBoundary())) shapeExplicitStep(lane);
  const switchTime = hasSwitches() ? firstSwitch(lane) : Infinity;
  if (aimsAtCrossing(lane, switchTime)) return;
  if (error > 1) reject(lane, min(lane.control(GROWTH), 0.9));
  else accept(lane, switchTime);
}

/** Past a crossing a varying look-up is held still, so the step has a kink. It is taken again, to end there. */
function aimsAtCrossing(lane: Lane, switchTime: f64): bool {
  const step = lane.stepEnd - lane.time;
  const aim = switchTime + max(0.5 * CLOSE_ENOUGH * (switchTime - lane.time), slack(switchTime));
  if (program.tracks === 0 || lane.aims === MOST_AIMS || !(aim < lane.stepEnd - CLOSE_ENOUGH * step)) return false;
  if (!(aim > lane.time)) return false;
  rewind(lane);
  lane.aim = aim;
  lane.routineStep = -1;
  lane.aims++;
  lane.passes = 0;
  return true;
}

function rewind(lane: Lane): void {
  for (let i = 0; i < program.states; i++) {
    lane.write(VALUE, i, lane.read(START, i));
    lane.write(SLOPE, i, lane.read(K1, i));
  }
  for (let k = 0; k < program.lags; k++) lane.lag(k).ahead = lane.lag(k).behind;
}

export function rejectFailedStep(lane: Lane): void {
  // Steps may overshoot the end, but the equations need not hold beyond it.
  const overshoots = lane.stepEnd > batch.until;
  reject(lane, AFTER_FAULT);
  if (overshoots) lane.aim = batch.until;
  lane.routineStep = -1;
}

function reject(lane: Lane, shrink: f64): void {
  rewind(lane);
  lane.proposed = shrink * (lane.stepEnd - lane.time);
  lane.wasRejected = true;
  lane.passes = 0;
  lane.rejectedSteps++;
  if (f64(lane.rejectedSteps) > settings.maxSteps) lane.status = Status.TooManySteps;
  else if (isTooSmall(lane)) giveUp(lane);
}

function isTooSmall(lane: Lane): bool {
  return !(lane.proposed > 0.25 * slack(lane.time) + 1e-290);
}

function giveUp(lane: Lane): void {
  let magnitude: f64 = 0;
  for (let i = 0; i < program.states; i++) magnitude = max(magnitude, abs(lane.read(VALUE, i)));
  if (lane.fault !== Status.Ok && lane.fault !== Status.NotFinite) lane.status = lane.fault;
  else if (magnitude > TELLING_GROWTH * lane.startMagnitude) lane.status = Status.Diverged;
  else if (lane.fault === Status.NotFinite) lane.status = Status.NotFinite;
  else if (tryImplicit(lane)) lane.proposed = 1e3 * slack(lane.time) + lane.proposed;
  else lane.status = Status.StepTooSmall;
}

function accept(lane: Lane, switchTime: f64): void {
  const end = min(switchTime, lane.stepEnd);
  const isCheck = isCheckDue(lane);
  sampleStep(lane, end);
  if (batch.traceCapacity > 0 && end > lane.time) traceStep(lane, end);
  if (isReducing()) reduceStep(lane, end);
  if (end < lane.stepEnd) {
    for (let i = 0; i < program.states; i++) lane.write(VALUE, i, quartic(termsOf(i), fractionOfStep(lane, end)));
  }
  // An aim that fell short still counts, or one that rounding keeps short would be repeated for ever.
  if (switchTime === end || lane.aim !== end) lane.aims = 0;
  proposeNextStep(lane, end);
  closeSegment(lane, end);
  if (lane.status === Status.Ok) lane.status = lane.fault;
  if (!(lane.control(MAGNITUDE) <= lane.divergenceBound)) lane.status = Status.Diverged;
  if (lane.status !== Status.Ok) return;
  if (switchTime === end) countSwitch(lane);
  if (switchTime === end || end >= lane.stop - slack(end)) restart(lane, SMOOTH);
  if (isCheck) check(lane);
  setAttention(lane);
}

function proposeNextStep(lane: Lane, end: f64): void {
  const mayGrow = !lane.wasRejected && end === lane.stepEnd && lane.passes < PASSES_THAT_STOP_GROWTH;
  const step = (lane.stepEnd - lane.time) * (mayGrow ? lane.control(GROWTH) : min(lane.control(GROWTH), 1));
  // A step that was cut to land says nothing against the longer one that was wanted.
  const landed = lane.stepEnd === min(lane.stop, lane.aim);
  lane.proposed = landed ? max(step, lane.proposed) : step;
  lane.wasRejected = false;
  lane.aim = Infinity;
  lane.passes = 0;
  lane.routineStep = -1;
}

function closeSegment(lane: Lane, end: f64): void {
  lane.head.end = end;
  lane.time = end;
  lane.isSmooth = true;
  if (lane.phase === Phase.Implicit) lane.implicitSteps++;
  lane.history.end++;
  if (lane.history.isFull) makeRoom(lane);
}

function check(lane: Lane): void {
  if (f64(lane.steps) >= settings.maxSteps) lane.status = Status.TooManySteps;
  else if (isTooSmall(lane)) giveUp(lane);
  if (program.hasFreeLookups) dropDistantPast(lane);
  if (program.firstTangent < program.states) {
    rescaleTangent(lane);
    sampleTangent(lane);
  }
  reviewMethod(lane);
}

/** The time from which on a step is searched, traced or sampled. */
function firstOutputTime(lane: Lane): f64 {
  if (hasSwitches() || batch.traceCapacity > 0) return -Infinity;
  return nextSampleTime(lane);
}

export function setAttention(lane: Lane): void {
  const stop = min(lane.stop, batch.until);
  lane.attention = min(firstOutputTime(lane), stop - slack(stop));
}
