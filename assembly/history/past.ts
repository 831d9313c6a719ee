// A lane's past: the history function before the start, then one segment for each step.
import { Lane, Status, slack } from "../integration/lane";
import { Kernel, program, settings } from "../integration/program";
import { allocateRows, runKernelOnLane } from "../integration/rows";
import { loadLane, ROW, storeLane } from "../lanes";

/** With varying delays, nothing is dropped until the history is this large, and then only the distant past. */
const KEPT_BYTES: usize = 2 << 20;
const KEPT_DELAYS: f64 = 4;

/** The time, then the columns. Rows of its own let a look-up call the history function in the middle of a kernel. */
let historyRows: usize = 0;

export function createPast(): void {
  historyRows = allocateRows(1 + program.columns);
}

export function evaluateHistory(lane: Lane, time: f64): void {
  storeLane(historyRows, 0, lane.index, time);
  runKernelOnLane(Kernel.History, lane.index, historyRows + ROW, historyRows);
}

/** A column of the last `evaluateHistory`. */
export function historyValue(lane: Lane, column: i32): f64 {
  const value = loadLane(historyRows, 1 + column, lane.index);
  return program.columnStates[column] < program.firstTangent ? value : value * lane.tangentScale;
}

/** Segment 0 stands for all time before the start. It is the whole history when that is constant. */
export function beginPast(lane: Lane): void {
  lane.history.clear();
  const segment = lane.head;
  segment.start = settings.start;
  segment.end = settings.start;
  segment.inverseLength = 0;
  evaluateHistory(lane, settings.start);
  for (let column = 0; column < program.columns; column++)
    segment.setColumn(column, historyValue(lane, column), 0, 0, 0, 0);
  lane.history.end = 1;
}

/** Moves the past of a finished run back in time, so that it ends at the start of the next. */
export function carryPast(lane: Lane): void {
  const shift = lane.time - settings.start;
  for (let i = lane.history.first; i < lane.history.end; i++) {
    lane.segment(i).start -= shift;
    lane.segment(i).end -= shift;
  }
  lane.segment(lane.history.end - 1).end = settings.start;
}

/** @inline */
export function usesHistoryFunction(lane: Lane, time: f64): bool {
  return time < settings.start && program.historyVaries !== 0 && !lane.isCarried;
}

/** The segment that holds a time; at a boundary, the later one. The search starts from a hint. */
export function findSegment(lane: Lane, time: f64, hint: i32): i32 {
  let low = lane.history.first;
  let high = lane.history.end;
  if (hint >= low && hint < high) {
    if (time < lane.segment(hint).end) {
      if (hint === low || time >= lane.segment(hint - 1).end) return hint;
      high = hint - 1;
    } else {
      low = hint + 1;
      if (low === high || time < lane.segment(low).end) return low;
    }
  }
  while (low < high) {
    const middle = low + ((high - low) >> 1);
    if (time < lane.segment(middle).end) high = middle;
    else low = middle + 1;
  }
  return low;
}

function dropBefore(lane: Lane, time: f64): void {
  const history = lane.history;
  while (history.first < history.end - 1 && lane.segment(history.first).end < time) history.first++;
}

/** Called when the ring is full. Nothing that a look-up can still reach is overwritten. */
export function makeRoom(lane: Lane): void {
  const history = lane.history;
  if (program.hasFreeLookups === 0) dropBefore(lane, lane.time - lane.window - 2 * slack(abs(lane.time) + lane.window));
  if (2 * (history.end - history.first) <= history.mask) return;
  if (history.grow()) linkSegments(lane);
  else if (history.isFull) lane.status = Status.HistoryTooLong;
}

/** The ring has moved, so the lags' cursors must be found again too. */
export function linkSegments(lane: Lane): void {
  for (let i = 0; i <= lane.history.mask; i++) lane.segment(i).next = lane.segment(i + 1);
  lane.routineStep = -1;
}

/** A varying delay has no known bound. If one does reach what is dropped here, the run stops and says so. */
export function dropDistantPast(lane: Lane): void {
  if (usize(lane.history.end - lane.history.first) * lane.history.stride < KEPT_BYTES) return;
  dropBefore(lane, lane.time - KEPT_DELAYS * max(lane.window, lane.longestLookup));
}
