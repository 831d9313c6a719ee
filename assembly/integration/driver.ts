// Keeps the lanes busy: a finished lane takes the next run.
import { LANES } from "../lanes";
import { beginReduction, finishReduction, isReducing } from "../reduction/reduce";
import { batch, outcomeOf } from "./batch";
import { explicitStep } from "./dormand-prince";
import { Lane, laneAt, Phase, Status } from "./lane";
import { finishSamples } from "./output";
import { forgetShortLags } from "./overlap";
import { chooseStepEnd, planStep } from "./plan";
import { implicitStep } from "./radau";
import { STEP } from "./rows";
import { startRun } from "./start";
import { acceptRoutineStep, judgeExplicitStep, judgeStep, rejectFailedStep, setAttention } from "./verdict";

/** The lanes up to the last busy one. */
let width = 0;
let anyImplicit = false;
/** The phase that a single run had when it reached its end. */
let parkedPhase = Phase.Idle;

export function beginBatch(): void {
  batch.nextRun = 0;
  batch.traceLength = 0;
  for (let index = 0; index < LANES; index++) idle(laneAt(index));
  for (let index = 0; index < LANES && batch.nextRun < batch.runs; index++) {
    width = index + 1;
    begin(laneAt(index), takeChain(), false);
    settle(laneAt(index));
  }
}

/** Lets the last single run go on. Its steps never depended on where it was to end. */
export function resumeRun(until: f64): void {
  const lane = laneAt(0);
  batch.until = until;
  lane.phase = parkedPhase;
  width = 1;
  setAttention(lane);
  settle(lane);
}

/** Returns whether work is left. It also returns early, when the trace is full. */
export function advance(rounds: i32): bool {
  for (let round = 0; round < rounds && width > 0; round++) {
    if (batch.traceCapacity > 0 && batch.traceLength === batch.traceCapacity) break;
    // An explicit round overwrites every lane's rows, so it waits while any lane is implicit.
    if (anyImplicit) implicitRound();
    else explicitRound();
  }
  return width > 0;
}

function explicitRound(): void {
  const laneCount = width;
  forgetShortLags();
  for (let index = 0; index < laneCount; index++) {
    const lane = laneAt(index);
    if (lane.phase === Phase.Explicit) planStep(lane);
  }
  explicitStep(laneCount);
  for (let index = 0; index < laneCount; index++) {
    const lane = laneAt(index);
    if (lane.phase !== Phase.Explicit) continue;
    if (!acceptRoutineStep(lane)) judgeExplicitStep(lane);
    else if (lane.status === Status.Ok) continue;
    settle(lane);
  }
}

function implicitRound(): void {
  anyImplicit = false;
  for (let index = 0; index < width; index++) {
    const lane = laneAt(index);
    if (lane.phase !== Phase.Implicit) continue;
    chooseStepEnd(lane);
    lane.routineStep = -1;
    if (implicitStep(lane)) judgeStep(lane);
    else rejectFailedStep(lane);
    settle(lane);
  }
}

function takeChain(): i32 {
  const run = batch.nextRun;
  batch.nextRun += batch.chainLength;
  return run;
}

function begin(lane: Lane, run: i32, isCarried: bool): void {
  startRun(lane, run, isCarried);
  lane.routineStep = -1;
  if (isReducing()) beginReduction(lane);
  setAttention(lane);
}

/** While the lane's run is over, records it and starts another. */
function settle(lane: Lane): void {
  while (lane.status !== Status.Ok || lane.time >= batch.until) {
    const succeeded = record(lane);
    const next = lane.run + 1;
    if (next % batch.chainLength !== 0) begin(lane, next, succeeded && lane.status === Status.Ok);
    else if (batch.nextRun < batch.runs) begin(lane, takeChain(), false);
    else {
      parkedPhase = lane.phase;
      idle(lane);
      while (width > 0 && laneAt(width - 1).phase === Phase.Idle) width--;
      return;
    }
  }
  if (lane.phase === Phase.Implicit) anyImplicit = true;
}

function record(lane: Lane): bool {
  // What goes wrong after the end, in a step that overshot it, is not this run's concern.
  const succeeded = lane.status === Status.Ok || lane.time > batch.until;
  const outcome = outcomeOf(lane.run);
  outcome.status = succeeded ? Status.Ok : lane.status;
  outcome.endTime = succeeded ? batch.until : lane.time;
  outcome.steps = lane.steps;
  outcome.rejectedSteps = lane.rejectedSteps;
  outcome.implicitSteps = lane.implicitSteps;
  outcome.culprit = succeeded ? -1 : lane.culprit;
  finishSamples(lane);
  if (isReducing()) finishReduction(lane, succeeded);
  return succeeded;
}

/** An idle lane is still swept along by the vector code, so it must write nowhere that matters. */
function idle(lane: Lane): void {
  lane.phase = Phase.Idle;
  lane.target = lane.spare;
  lane.setControl(STEP, 0);
}
