// The rows that the core shares with the model's kernels. The blocks that kernels see start on a row boundary,
// so an address tells its lane.
//
//   states      for each state:  START K1 K2 K3 K4 K5 K6 SLOPE STAGE VALUE PROBED ATOL
//   environment parameters, the start time, modes, two bounds for each track, constants
//   past        for the time, then for each value read through a lag:  five stage times, and probes
//   control     STEP TIME ERROR MAGNITUDE GROWTH LAST_LOG_ERROR
//   results     what the kernels other than the rates write
import { ROW } from "../lanes";
import { allocate } from "../memory";
import { firstKernel, Kernel, program } from "./program";

/** Between steps a lane's state and its derivative are in VALUE and SLOPE; a step copies them to START and K1. */
export const START: usize = 0;
export const K1: usize = 128;
export const K2: usize = 256;
export const K3: usize = 384;
export const K4: usize = 512;
export const K5: usize = 640;
export const K6: usize = 768;
export const SLOPE: usize = 896;
export const STAGE: usize = 1024;
export const VALUE: usize = 1152;
/** The rates at a probe. A probe also overwrites the neighbouring lane here and in `results`, so both are scratch. */
export const PROBED: usize = 1280;
export const ATOL: usize = 1408;
export const STATE_BYTES: usize = 1536;

export const STEP: usize = 0;
export const TIME: usize = 128;
/** The square of the scaled error; a step is good when this is at most 1. */
export const ERROR: usize = 256;
export const MAGNITUDE: usize = 384;
export const GROWTH: usize = 512;
export const LAST_LOG_ERROR: usize = 640;

export const STAGE_TIMES = 5;
export const PAST_BYTES: usize = 768;

export const control = memory.data(6 * 128, 16);
export let states: usize = 0;
export let environment: usize = 0;
export let results: usize = 0;
export let past: usize = 0;
export let probePast: usize = 0;

export function allocateRows(count: i32): usize {
  return (allocate(usize(count + 1) * ROW) + ROW - 1) & ~(ROW - 1);
}

export function createRows(): void {
  states = allocateRows(program.states * i32(STATE_BYTES / ROW));
  environment = allocateRows(firstConstantRow() + program.constants);
  results = allocateRows(program.resultRows);
  past = allocateRows((STAGE_TIMES + 1) * program.pastRows);
  probePast = past + usize(STAGE_TIMES) * ROW;
}

/** @inline */
export function firstModeRow(): i32 {
  return program.parameters + 1;
}

/** @inline */
export function firstTrackRow(): i32 {
  return firstModeRow() + program.switches;
}

/** @inline */
export function firstConstantRow(): i32 {
  return firstTrackRow() + 2 * program.tracks;
}

/** @inline */
export function laneOf(address: usize): i32 {
  return i32(address & (ROW - 1)) >> 3;
}

/** Runs a kernel on the first `laneCount` lanes. @inline */
export function runKernel(kernel: Kernel, laneCount: i32, stateRows: usize, output: usize, pastRows: usize): void {
  call_indirect<void>(firstKernel + kernel, laneCount, stateRows, output, environment, pastRows);
}

/** Runs a kernel on the pair that holds one lane, with the states in STAGE. */
export function runKernelOnLane(kernel: Kernel, lane: i32, output: usize, pastRows: usize): void {
  const offset = usize(lane & ~1) << 3;
  call_indirect<void>(
    firstKernel + kernel,
    1,
    states + STAGE + offset,
    output + offset,
    environment + offset,
    pastRows + offset,
  );
}
