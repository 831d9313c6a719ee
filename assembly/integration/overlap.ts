// Steps longer than a delay read from inside themselves. They start from a guess at their own dense output, kept in
// the head segment, and are repeated until the guess and the result agree.
//
// A lag far shorter than the step is read as stage + (P(t − τ) − P(t)), where P is the guess. That is the same method
// applied to an ordinary equation with a known offset, so the order is kept; and the offset is so small that one or
// two passes settle it. For τ = 0 it is exactly the ordinary equation.
import { addToLagRow, endColumn, firstColumn, readLags } from "../history/lags";
import { Segment } from "../history/segment";
import { ROW } from "../lanes";
import { Lane, laneAt, Phase, tolerance } from "./lane";
import { program } from "./program";
import { ATOL, past, SLOPE, STAGE, STAGE_TIMES, VALUE } from "./rows";
import { spanHead } from "./shape";
import { stageFraction } from "./tableau";

/** Below the first stage's fraction, so every look-up of a short lag falls inside the step. */
const SHORT_FRACTION: f64 = 0.125;
/** In units of the last step. Further out, a straight line is the better guess. */
const LONGEST_EXTRAPOLATION: f64 = 3;

export let anyShortLags = false;

export function forgetShortLags(): void {
  anyShortLags = false;
}

/** @inline */
export function isShort(lane: Lane, delay: f64): bool {
  return delay < SHORT_FRACTION * (lane.stepEnd - lane.time);
}

export function guessHead(lane: Lane): void {
  const last = lane.segment(lane.history.end - 1);
  const step = lane.stepEnd - lane.time;
  if (lane.isSmooth && step * last.inverseLength <= LONGEST_EXTRAPOLATION) {
    lane.head.copyFrom(last, lane.history.stride);
    lane.head.end = Infinity;
    return;
  }
  spanHead(lane);
  for (let column = 0; column < program.columns; column++) {
    const state = program.columnStates[column];
    lane.head.setColumn(column, lane.read(VALUE, state), step * lane.read(SLOPE, state), 0, 0, 0);
  }
}

/** Fills the past rows of every stage, for a step that is not routine. */
export function readLagsWithGuess(lane: Lane): void {
  const step = lane.stepEnd - lane.time;
  lane.hasShortLags = isShort(lane, lane.shortestLag);
  if (lane.hasShortLags) anyShortLags = true;
  for (let stage = 0; stage < STAGE_TIMES; stage++) {
    const block = past + usize(stage) * ROW;
    const time = lane.time + stageFraction(stage) * step;
    readLags(lane, time, block);
    for (let k = 0; lane.hasShortLags && k < program.lags; k++) {
      if (!isShort(lane, lane.lag(k).delay)) continue;
      for (let column = firstColumn(k); column < endColumn(k); column++) {
        addToLagRow(lane, block, k, column, -lane.head.value(column, time));
      }
    }
  }
}

/** The last two evaluations share a block of past rows, so the second takes the stage of the first out again. */
export function addStageToShortLags(laneCount: i32, block: usize, slot: usize): void {
  for (let index = 0; index < laneCount; index++) {
    const lane = laneAt(index);
    if (!lane.hasShortLags || lane.phase !== Phase.Explicit) continue;
    for (let k = 0; k < program.lags; k++) {
      if (!isShort(lane, lane.lag(k).delay)) continue;
      for (let column = firstColumn(k); column < endColumn(k); column++) {
        const state = program.columnStates[column];
        if (slot === VALUE) addToLagRow(lane, block, k, column, -lane.read(STAGE, state));
        addToLagRow(lane, block, k, column, lane.read(slot, state));
      }
    }
  }
}

/** @inline */
function valueRead(segment: Segment, column: i32, time: f64, delay: f64, short: bool): f64 {
  return segment.value(column, time - delay) - (short ? segment.value(column, time) : 0);
}

function mismatchThrough(lane: Lane, delay: f64, short: bool, fromColumn: i32, toColumn: i32): f64 {
  const overlap = lane.stepEnd - lane.time - delay;
  let largest: f64 = 0;
  for (let column = fromColumn; overlap > 0 && column < toColumn; column++) {
    const state = program.columnStates[column];
    const allowed = tolerance(
      lane.read(ATOL, state),
      max(abs(lane.read(VALUE, state)), abs(lane.spare.value(column, lane.time))),
    );
    for (let part = 0; part < 3; part++) {
      const time = lane.stepEnd - 0.35 * f64(part) * overlap;
      const change =
        valueRead(lane.spare, column, time, delay, short) - valueRead(lane.head, column, time, delay, short);
      largest = max(largest, abs(change) / allowed);
    }
  }
  return largest;
}

/** Makes the step's result, in `spare`, the new guess. Returns how far the look-ups move by that, in tolerances. */
export function updateGuess(lane: Lane): f64 {
  const result = lane.spare;
  result.start = lane.time;
  result.end = Infinity;
  result.inverseLength = 1 / (lane.stepEnd - lane.time);
  let mismatch: f64 = lane.overlaps ? mismatchThrough(lane, 0, false, 0, program.columns) : 0;
  for (let k = 0; k < program.lags; k++) {
    const delay = lane.lag(k).delay;
    if (delay > 0)
      mismatch = max(mismatch, mismatchThrough(lane, delay, isShort(lane, delay), firstColumn(k), endColumn(k)));
  }
  lane.head.copyFrom(result, lane.history.stride);
  return mismatch;
}
