// Decides where a lane's next step ends, and reads the past for it.
import { readLagsForStep, resetCursors } from "../history/lags";
import { usesHistoryFunction } from "../history/past";
import { Lane, Phase, Status, slack } from "./lane";
import { guessHead, readLagsWithGuess } from "./overlap";
import { program, settings } from "./program";
import { STEP, TIME } from "./rows";

/**
 * Error control cannot see a smooth pulse that falls between two stages. So where time drives the equations, a step is
 * at most this share of the time since the start.
 */
const FORCED_SHARE: f64 = 0.05;

/** @inline */
function publishStep(lane: Lane): f64 {
  const step = lane.stepEnd - lane.time;
  lane.setControl(TIME, lane.time);
  lane.setControl(STEP, step);
  return step;
}

/** @inline */
export function planStep(lane: Lane): void {
  const end = lane.time + lane.proposed;
  if (lane.proposed <= lane.routineStep && end < lane.stop) lane.stepEnd = end;
  else if (!planWithCare(lane)) return;
  lane.target = lane.head;
  readLagsForStep(lane, publishStep(lane));
}

export function chooseStepEnd(lane: Lane): void {
  const readsHistoryFunction = usesHistoryFunction(lane, lane.time - lane.window);
  let longest = settings.maxStep;
  if (program.isForced || readsHistoryFunction) {
    longest = min(longest, max(lane.firstStep, FORCED_SHARE * (lane.time - settings.start)));
  }
  let step = min(lane.proposed, longest);
  // Two plain steps cost less than one that has to be repeated.
  if (lane.phase === Phase.Explicit && step > lane.shortestLag && step < 2 * lane.shortestLag) step = lane.shortestLag;
  lane.stepEnd = min(lane.time + step, min(lane.stop, lane.aim));
  lane.fault = Status.Ok;
  lane.overlaps = false;
  const needsCare = readsHistoryFunction || program.hasFreeLookups !== 0 || lane.aim < Infinity;
  lane.routineStep = needsCare ? -1 : min(longest, lane.shortestLag);
}

/** Returns true when the step turns out to be routine after all. Otherwise it has done all the planning. */
function planWithCare(lane: Lane): bool {
  if (lane.passes === 0) chooseStepEnd(lane);
  const step = lane.stepEnd - lane.time;
  lane.hasShortLags = false;
  lane.isRoutine = lane.routineStep >= 0 && step <= lane.shortestLag + 0.25 * slack(lane.time);
  if (lane.isRoutine) {
    resetCursors(lane);
    return true;
  }
  lane.routineStep = -1;
  lane.target = lane.spare;
  publishStep(lane);
  if (lane.passes === 0) guessHead(lane);
  readLagsWithGuess(lane);
  return false;
}
