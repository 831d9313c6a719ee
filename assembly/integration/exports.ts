// The core's exports for integration. src/engine/integrator.ts is their caller.
import { placeLags } from "../history/lags";
import { createPast, linkSegments } from "../history/past";
import { LANES } from "../lanes";
import { Floats } from "../memory";
import { batch } from "./batch";
import { beginBatch } from "./driver";
import { createLanes, laneAt } from "./lane";
import { createOutput } from "./output";
import { loadProgram } from "./program";
import { createRows } from "./rows";
import { createShape } from "./shape";
import { createSwitches } from "./switches";

// The model's kernels call these three.
export { pastOfLane, pastOfPair } from "../history/free-lookups";
export { integralOfPair } from "../history/quadrature";
export { reduceRuns } from "../reduction/reduce";
export { advance as advanceRuns, resumeRun } from "./driver";

/** Once for each instance. `firstFunction` is the table index of the model module's first export. */
export function createIntegrator(program: usize, settings: usize, firstFunction: i32): void {
  loadProgram(program, settings, firstFunction);
  createRows();
  createLanes();
  for (let index = 0; index < LANES; index++) {
    linkSegments(laneAt(index));
    placeLags(laneAt(index));
  }
  createPast();
  createShape();
  createSwitches();
  createOutput();
  batch.chainLength = 1;
}

/** The next batch samples each run at the given times. */
export function sampleRuns(times: Floats, timeCount: i32, samples: Floats): void {
  batch.times = times;
  batch.timeCount = timeCount;
  batch.samples = samples;
}

/** In the next batch, each run but a chain's first starts from the end of the one before. */
export function chainRuns(length: i32, longestDelay: f64): void {
  batch.chainLength = length;
  batch.chainWindow = longestDelay;
}

/** The next batch, of one run, traces its steps into a buffer with room for so many. */
export function traceRun(buffer: Floats, capacity: i32): void {
  batch.trace = buffer;
  batch.traceCapacity = capacity;
}

/** Returns the number of steps in the trace buffer, and empties it. */
export function takeTrace(): i32 {
  const length = batch.traceLength;
  batch.traceLength = 0;
  return length;
}

export function startRuns(runs: i32, parameters: Floats, until: f64, outcomes: usize): void {
  batch.runs = runs;
  batch.parameters = parameters;
  batch.until = until;
  batch.outcomes = outcomes;
  beginBatch();
}
