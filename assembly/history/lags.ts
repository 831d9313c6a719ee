// Look-ups through constant delays. Their times are known before the stages run, so all are made in one pass.
import { Lag, Lane, slack } from "../integration/lane";
import { program } from "../integration/program";
import { past, pastBytes, STAGE_TIMES } from "../integration/rows";
import { stageFraction } from "../integration/tableau";
import { loadLane, ROW, storeLane } from "../lanes";
import { splat } from "../math/vector";
import { evaluateHistory, findSegment, historyValue, usesHistoryFunction } from "./past";
import { HEADER_BYTES, PAIR_BYTES, pairValue, Segment } from "./segment";

/** @inline */
export function firstColumn(lag: i32): i32 {
  return program.lagSpans[3 * lag];
}

/** @inline */
export function columnCount(lag: i32): i32 {
  return program.lagSpans[3 * lag + 1];
}

/** @inline */
export function firstRow(lag: i32): i32 {
  return program.lagSpans[3 * lag + 2];
}

/** The routine case: a step no longer than any delay, past the history function. A cursor replaces the search. @inline */
export function readLagsForStep(lane: Lane, step: f64): void {
  const data = lane.history.data;
  const stride = lane.history.stride;
  const mask = lane.history.mask;
  for (let k = 0; k < program.lags; k++) {
    const lag = lane.lag(k);
    const origin = lane.time - lag.delay;
    // A step that lands on a delayed jump must read the side before it, whatever the rounding.
    const margin = slack(abs(lane.time) + lag.delay);
    const firstPair = HEADER_BYTES + usize(firstColumn(k) >> 1) * PAIR_BYTES;
    const lastPair = firstPair + usize((columnCount(k) >> 1) - 1) * PAIR_BYTES;
    let rows = past + usize(firstRow(k)) * ROW + (usize(lane.index) << 3);
    let cursor = lag.cursor;
    let segment = Segment.at(data + usize(cursor & mask) * stride);
    for (let stage = 0; stage < STAGE_TIMES; stage++) {
      const time = origin + stageFraction(stage) * step;
      while (time - margin > segment.end) segment = Segment.at(data + usize(++cursor & mask) * stride);
      const theta = splat(segment.fraction(time));
      storePair(rows, pairValue(segment.address + firstPair, theta));
      for (let pair = firstPair, row = rows; pair < lastPair; ) {
        pair += PAIR_BYTES;
        row += 2 * ROW;
        storePair(row, pairValue(segment.address + pair, theta));
      }
      rows += pastBytes;
    }
    lag.cursor = cursor;
  }
}

/** @inline */
function storePair(row: usize, values: v128): void {
  v128.store64_lane(row, values, 0);
  v128.store64_lane(row, values, 1, ROW);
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
    const count = min(columnCount(k), program.columns - firstColumn(k));
    if (usesHistoryFunction(lane, side)) {
      evaluateHistory(lane, side);
      for (let i = 0; i < count; i++)
        storeLane(block, firstRow(k) + i, lane.index, historyValue(lane, firstColumn(k) + i));
      continue;
    }
    lag.cursor = findSegment(lane, side, lag.cursor);
    const segment = lane.segment(lag.cursor);
    for (let i = 0; i < count; i++) {
      storeLane(block, firstRow(k) + i, lane.index, segment.value(firstColumn(k) + i, time - lag.delay));
    }
  }
}

export function addToLagRow(lane: Lane, block: usize, lag: i32, column: i32, amount: f64): void {
  const row = firstRow(lag) + column - firstColumn(lag);
  storeLane(block, row, lane.index, loadLane(block, row, lane.index) + amount);
}

/** Puts the cursors where `readLagsForStep` expects them. */
export function resetCursors(lane: Lane): void {
  for (let k = 0; k < program.lags; k++) {
    const lag = lane.lag(k);
    lag.cursor = min(findSegment(lane, sideOf(lane, lag, lane.time), lag.cursor), lane.history.end - 1);
  }
}
