// Samples and traces of the observables.
import { Floats } from "../memory";
import { batch } from "./batch";
import { Lane, slack } from "./lane";
import { Kernel, program } from "./program";
import { fractionOfStep, placeAtPresent, placeOnShape, probe, quartic, termsOf } from "./shape";

/** Five points fix a quartic, so a trace holds the whole dense output. */
const TRACE_POINTS = 5;

let onlyStatesObserved = true;

export function createOutput(): void {
  for (let i = 0; i < program.observables; i++) if (program.observedStates[i] < 0) onlyStatesObserved = false;
}

function copyObservables(lane: Lane, into: Floats): void {
  probe(lane, Kernel.Observe);
  for (let i = 0; i < program.observables; i++) into[i] = lane.result(i);
}

export function observeOnShape(lane: Lane, time: f64, into: Floats): void {
  if (onlyStatesObserved) {
    const theta = fractionOfStep(lane, time);
    for (let i = 0; i < program.observables; i++) into[i] = quartic(termsOf(program.observedStates[i]), theta);
  } else {
    placeOnShape(lane, time, true);
    copyObservables(lane, into);
  }
}

export function nextSampleTime(lane: Lane): f64 {
  return lane.nextSample < batch.timeCount ? batch.times[lane.nextSample] : Infinity;
}

function takeSample(lane: Lane): Floats {
  return batch.samples.from((lane.run * batch.timeCount + lane.nextSample++) * program.observables);
}

/** A sample at the step's very end waits, so that it shows what an event there has done. */
export function sampleStep(lane: Lane, end: f64): void {
  while (nextSampleTime(lane) < end - slack(end)) {
    const time = max(nextSampleTime(lane), lane.time);
    observeOnShape(lane, time, takeSample(lane));
  }
}

/** At the end of a run: the samples that were waiting, and NaN for any that it did not reach. */
export function finishSamples(lane: Lane): void {
  while (lane.nextSample < batch.timeCount) {
    const isReached = nextSampleTime(lane) <= lane.time + slack(lane.time);
    const sample = takeSample(lane);
    if (isReached) {
      placeAtPresent(lane);
      copyObservables(lane, sample);
    } else for (let i = 0; i < program.observables; i++) sample[i] = NaN;
  }
}

export function traceStep(lane: Lane, end: f64): void {
  const width = 1 + program.observables;
  for (let k = 0; k < TRACE_POINTS; k++) {
    const point = batch.trace.from((batch.traceLength * TRACE_POINTS + k) * width);
    point[0] = k === TRACE_POINTS - 1 ? end : lane.time + (f64(k) / (TRACE_POINTS - 1)) * (end - lane.time);
    observeOnShape(lane, point[0], point.from(1));
  }
  batch.traceLength++;
}
