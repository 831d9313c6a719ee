// Look-ups through constant delays. Their times are known before the stages run, so all are made in one pass.
import { Lag, Lane, slack } from "../integration/lane";
import { program } from "../integration/program";
import { PAST_BYTES, past } from "../integration/rows";
import { stageFraction } from "../integration/tableau";
import { ROW, storeLane } from "../lanes";
import { second, splat } from "../math/vector";
import { evaluateHistory, findSegment, historyValue, usesHistoryFunction } from "./past";
import { HEADER_BYTES, PAIR_BYTES, pairValue, Segment } from "./segment";

/** @inline */
export function firstColumn(lag: i32): i32 {
  return program.lagSpans[3 * lag];
}

/** @inline */
function columnCount(lag: i32): i32 {
  return program.lagSpans[3 * lag + 1];
}

/** @inline */
export function endColumn(lag: i32): i32 {
  return min(firstColumn(lag) + columnCount(lag), program.columns);
}

/** @inline */
function firstRow(lag: i32): i32 {
  return program.lagSpans[3 * lag + 2];
}

/**
 * The routine case: a step no longer than any delay, past the history function. Each lag follows the links from where
 * its last look-up ended, so nothing is searched. The stages are written out because V8 leaves loop invariants inside
 * a loop over them. @inline
 */
export function readLagsForStep(lane: Lane, step: f64): void {
  for (let k = 0; k < program.lags; k++) {
    const lag = lane.lag(k);
    const origin = lane.time - lag.delay;
    // A step that lands on a delayed jump must read the side before it, whatever the rounding.
    const margin = slack(abs(lane.time) + lag.delay);
    const time0 = origin + stageFraction(0) * step;
    const time1 = origin + stageFraction(1) * step;
    const time2 = origin + stageFraction(2) * step;
    const time3 = origin + stageFraction(3) * step;
    const time4 = origin + step;
    const from = lag.ahead;
    lag.behind = from;
    let segment0 = withinTwoLinks(from, time0 - margin);
    let segment1 = withinTwoLinks(from, time1 - margin);
    let segment2 = withinTwoLinks(from, time2 - margin);
    let segment3 = withinTwoLinks(from, time3 - margin);
    let segment4 = withinTwoLinks(from, time4 - margin);
    if (time4 - margin > segment4.end) {
      segment0 = follow(segment0, time0 - margin);
      segment1 = follow(segment1, time1 - margin);
      segment2 = follow(segment2, time2 - margin);
      segment3 = follow(segment3, time3 - margin);
      segment4 = follow(segment3, time4 - margin);
    }
    lag.ahead = segment4;
    let pair = lag.firstPair;
    let rows = lag.rows;
    do {
      readPair(segment0, time0, pair, rows);
      readPair(segment1, time1, pair, rows + ROW);
      readPair(segment2, time2, pair, rows + 2 * ROW);
      readPair(segment3, time3, pair, rows + 3 * ROW);
      readPair(segment4, time4, pair, rows + 4 * ROW);
      pair += PAIR_BYTES;
      rows += 2 * PAST_BYTES;
    } while (pair < lag.endPair);
  }
}

/** Most look-ups move on this little. Just how far cannot be predicted, so it is chosen without a branch. @inline */
function withinTwoLinks(from: Segment, time: f64): Segment {
  const next = from.next;
  return select<Segment>(select<Segment>(next.next, next, time > next.end), from, time > from.end);
}

/** @inline */
function follow(from: Segment, time: f64): Segment {
  let segment = from;
  while (time > segment.end) segment = segment.next;
  return segment;
}

/** @inline */
function readPair(segment: Segment, time: f64, pair: usize, row: usize): void {
  const values = pairValue(segment.address + pair, splat(segment.fraction(time)));
  v128.store64_lane(row, values, 0);
  store<f64>(row, second(values), PAST_BYTES);
}

export function placeLags(lane: Lane): void {
  for (let k = 0; k < program.lags; k++) {
    const lag = lane.lag(k);
    lag.firstPair = HEADER_BYTES + usize(firstColumn(k) >> 1) * PAIR_BYTES;
    lag.endPair = lag.firstPair + usize(columnCount(k) >> 1) * PAIR_BYTES;
    lag.rows = lagCell(lane, past, k, firstColumn(k));
  }
}

/** Where one stage's block of past rows holds a column read through a lag. @inline */
function lagCell(lane: Lane, block: usize, lag: i32, column: i32): usize {
  return block + usize(firstRow(lag) + column - firstColumn(lag)) * PAST_BYTES + (usize(lane.index) << 3);
}

/**
 * Which side of a delayed jump to read at a time in the step under way: the later side at the step's start, and the
 * earlier one after that.
 */
function sideOf(lane: Lane, lag: Lag, time: f64): f64 {
  const margin = slack(abs(lane.time) + lag.delay);
  return max(time - margin, lane.time + margin) - lag.delay;
}

/** Fills one block of past rows for any time in the step under way. */
export function readLags(lane: Lane, time: f64, block: usize): void {
  storeLane(block, 0, lane.index, time);
  for (let k = 0; k < program.lags; k++) {
    const lag = lane.lag(k);
    const side = sideOf(lane, lag, time);
    const isBeforeStart = usesHistoryFunction(lane, side);
    if (isBeforeStart) evaluateHistory(lane, side);
    else lag.hint = findSegment(lane, side, lag.hint);
    const segment = lane.segment(lag.hint);
    for (let column = firstColumn(k); column < endColumn(k); column++) {
      const value = isBeforeStart ? historyValue(lane, column) : segment.value(column, time - lag.delay);
      store<f64>(lagCell(lane, block, k, column), value);
    }
  }
}

export function addToLagRow(lane: Lane, block: usize, lag: i32, column: i32, amount: f64): void {
  const cell = lagCell(lane, block, lag, column);
  store<f64>(cell, load<f64>(cell) + amount);
}

/** Finds each lag's segment anew, for `readLagsForStep`. */
export function resetCursors(lane: Lane): void {
  for (let k = 0; k < program.lags; k++) {
    const lag = lane.lag(k);
    lag.hint = min(findSegment(lane, sideOf(lane, lag, lane.time), lag.hint), lane.history.end - 1);
    lag.ahead = lane.segment(lag.hint);
  }
}
