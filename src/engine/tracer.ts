import { Lanes } from "./integrator.js";
import type { RunOutcome } from "./run-status.js";

/** A traced step is this many evenly spaced points, ends included, each its time and then the observables. */
export const TRACE_POINTS = 5;
const TRACE_CAPACITY = 256;

/** The view is valid only during the call. The last step may end after the run does. */
export type StepListener = (points: Float64Array) => void;

/** A single run that hands over each step as it goes, and can be continued. */
export class Tracer extends Lanes {
  run(
    parameters: ArrayLike<number>,
    times: ArrayLike<number>,
    until: number,
    onStep: StepListener,
  ): { outcome: RunOutcome; samples: Float64Array } {
    const readSamples = this.requestSamples(1, times);
    this.core.exports.traceRun(this.buffer, TRACE_CAPACITY);
    this.start(1, parameters, until);
    return { outcome: this.drain(onStep), samples: readSamples() };
  }

  resume(until: number, onStep: StepListener): RunOutcome {
    this.core.exports.resumeRun(until);
    return this.drain(onStep);
  }

  private get stepLength(): number {
    return TRACE_POINTS * (1 + this.program.shape.observedStates.length);
  }

  private get buffer(): number {
    return this.block("trace", TRACE_CAPACITY * this.stepLength);
  }

  private drain(onStep: StepListener): RunOutcome {
    const { stepLength } = this;
    this.finish(() => {
      const count = this.core.exports.takeTrace();
      const steps = this.core.floats(this.buffer, count * stepLength);
      for (let i = 0; i < count; i++) onStep(steps.subarray(i * stepLength, (i + 1) * stepLength));
    });
    return this.outcomes(1)[0];
  }
}
