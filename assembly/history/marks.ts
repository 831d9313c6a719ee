// Discontinuities of the solution, as (time, order) marks: order 0 is a jump in a state, order 1 in its slope, and so
// on. When a look-up passes a mark, the solution gets a new one of the next order (Bellen and Zennaro, "Numerical
// Methods for Delay Differential Equations", chapter 2).
import { Lane, Status, slack } from "../integration/lane";
import { program } from "../integration/program";
import { firstTrackRow } from "../integration/rows";

/** The order of no discontinuity at all. */
export const SMOOTH = 99;

@unmanaged
export class Mark {
  time: f64;
  order: i32;
}

/** @inline */
export function markAt(lane: Lane, index: i32): Mark {
  return changetype<Mark>(lane.marks.at(index));
}

export function clearMarks(lane: Lane): void {
  lane.marks.clear();
  for (let k = 0; k < program.lags; k++) lane.lag(k).nextMark = 0;
  for (let j = 0; j < program.tracks; j++) lane.trackMarks[j] = 0;
}

/** Marks must be added in the order of their times. */
export function addMark(lane: Lane, time: f64, order: i32): void {
  if (order >= program.highestOrder || program.columns === 0) return;
  const marks = lane.marks;
  const last = markAt(lane, marks.end - 1);
  if (marks.end > marks.first && last.time === time) {
    last.order = min(last.order, order);
    return;
  }
  markAt(lane, marks.end).time = time;
  markAt(lane, marks.end).order = order;
  marks.end++;
  if (marks.isFull) dropPassedMarks(lane);
  if (marks.isFull && !marks.grow()) lane.status = Status.HistoryTooLong;
}

function dropPassedMarks(lane: Lane): void {
  const marks = lane.marks;
  let needed = marks.end - 1;
  for (let k = 0; k < program.lags; k++) needed = min(needed, lane.lag(k).nextMark);
  for (let j = 0; j < program.tracks; j++) needed = min(needed, lane.trackMarks[j] - 1);
  // A varying look-up may go back over any mark whose history is still there.
  const history = lane.history;
  const oldest =
    program.hasFreeLookups === 0 ? Infinity : history.first > 0 ? lane.segment(history.first).start : -Infinity;
  while (marks.first < needed && markAt(lane, marks.first).time < oldest) marks.first++;
}

/** Passes the marks that have come through the constant delays by now, and returns the order that they cause. */
export function passLaggedMarks(lane: Lane): i32 {
  let order = SMOOTH;
  for (let k = 0; k < program.lags; k++) {
    const lag = lane.lag(k);
    const reached = lane.time + slack(abs(lane.time) + lag.delay) - lag.delay;
    for (; lag.nextMark < lane.marks.end && markAt(lane, lag.nextMark).time <= reached; lag.nextMark++) {
      order = min(order, markAt(lane, lag.nextMark).order + 1);
    }
  }
  return order;
}

export function nextLaggedMark(lane: Lane): f64 {
  let time = Infinity;
  for (let k = 0; k < program.lags; k++) {
    const lag = lane.lag(k);
    if (lag.nextMark < lane.marks.end) time = min(time, markAt(lane, lag.nextMark).time + lag.delay);
  }
  return time;
}

/**
 * Moves a track to the marks on either side of its look-up time, and returns the order that those it passed cause.
 * The kernels hold the look-up between the two, so a step never reads across a jump.
 */
export function moveTrack(lane: Lane, track: i32, time: f64): i32 {
  const marks = lane.marks;
  let order = SMOOTH;
  let next = lane.trackMarks[track];
  while (next < marks.end && markAt(lane, next).time <= time) order = min(order, markAt(lane, next++).order + 1);
  while (next > marks.first && markAt(lane, next - 1).time > time) order = min(order, markAt(lane, --next).order + 1);
  lane.trackMarks[track] = next;
  lane.setEnvironment(firstTrackRow() + 2 * track, next > marks.first ? markAt(lane, next - 1).time : -f64.MAX_VALUE);
  lane.setEnvironment(firstTrackRow() + 2 * track + 1, next < marks.end ? markAt(lane, next).time : f64.MAX_VALUE);
  return order;
}

export function firstMarkAfter(lane: Lane, time: f64): i32 {
  let low = lane.marks.first;
  let high = lane.marks.end;
  while (low < high) {
    const middle = low + ((high - low) >> 1);
    if (markAt(lane, middle).time > time) high = middle;
    else low = middle + 1;
  }
  return low;
}
