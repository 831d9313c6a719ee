// Look-ups whose time a kernel computes as it runs: varying delays, and the nodes of an integral.
import { Lane, laneAt, Phase, Status, slack } from "../integration/lane";
import { settings } from "../integration/program";
import { laneOf } from "../integration/rows";
import { first, pair, second } from "../math/vector";
import { evaluateHistory, findSegment, historyValue } from "./past";

const ALL_STEPPING = -1;

let callerLane = ALL_STEPPING;
let statesAreAccurate = false;
let lastSegment = 0;

/** Says whose kernel is about to run. The inner stages of a step hold only rough states. */
export function expectStages(accurate: bool): void {
  callerLane = ALL_STEPPING;
  statesAreAccurate = accurate;
}

export function expectProbe(lane: Lane, accurate: bool): void {
  callerLane = lane.index;
  statesAreAccurate = accurate;
}

/** A kernel always runs on a pair of lanes, but one of them may hold nothing. */
export function isCalling(index: i32): bool {
  return callerLane === ALL_STEPPING ? laneAt(index).phase === Phase.Explicit : index === callerLane;
}

/** A state-dependent delay that vanishes comes out slightly negative, by the error in the states. */
function allowedLead(lane: Lane, now: f64, dependsOnState: bool): f64 {
  const rounding = 4 * slack(abs(now) + lane.longestLookup);
  return dependsOnState
    ? rounding + min(1e3 * settings.rtol, 0.01) * lane.longestLookup + 10 * settings.atol
    : rounding;
}

function lookUp(lane: Lane, column: i32, time: f64, now: f64, term: i32, dependsOnState: bool): f64 {
  if (isNaN(time)) return NaN;
  if (statesAreAccurate || !dependsOnState) {
    if (time - now > allowedLead(lane, now, dependsOnState)) lane.report(Status.FutureLookup, term);
    lane.longestLookup = max(lane.longestLookup, now - time);
  }
  if (time < settings.start && !lane.isCarried) {
    evaluateHistory(lane, time);
    return historyValue(lane, column);
  }
  lastSegment = findSegment(lane, time, lastSegment);
  const segment = lane.segment(lastSegment);
  if (lastSegment === lane.history.end) lane.overlaps = true;
  else if (time < segment.start && lastSegment === lane.history.first && lastSegment > 0) {
    lane.report(Status.HistoryTooLong, term);
    return NaN;
  }
  // A rough stage may point far ahead, where the guess is wild.
  return segment.value(column, min(time, now + 0.1 * (lane.stepEnd - lane.time)));
}

/** One look-up for each lane of a pair. `now` is the address of the first lane's time. */
export function pastOfPair(times: v128, column: i32, term: i32, dependsOnState: bool, now: usize): v128 {
  const index = laneOf(now);
  return pair(
    isCalling(index) ? lookUp(laneAt(index), column, first(times), load<f64>(now), term, dependsOnState) : 0,
    isCalling(index + 1)
      ? lookUp(laneAt(index + 1), column, second(times), load<f64>(now, 8), term, dependsOnState)
      : 0,
  );
}

/** Two look-ups for one lane, from an integrand. */
export function pastOfLane(times: v128, column: i32, term: i32, dependsOnState: bool, now: usize): v128 {
  const lane = laneAt(laneOf(now));
  return pair(
    lookUp(lane, column, first(times), load<f64>(now), term, dependsOnState),
    lookUp(lane, column, second(times), load<f64>(now), term, dependsOnState),
  );
}
