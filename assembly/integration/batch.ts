// The runs that the host has asked for, and where their results go.
import { Floats } from "../memory";

@unmanaged
class Batch {
  until: f64;
  runs: i32;
  /** This many runs in a row share a lane, and each starts where the one before ended. */
  chainLength: i32;
  nextRun: i32;
  /** For each run, its parameters. */
  parameters: Floats;
  /** Rising times at which the observables are sampled. */
  times: Floats;
  timeCount: i32;
  /** For each run and time, the observables. */
  samples: Floats;
  outcomes: usize;
  /** The longest constant delay of any run in a chain. */
  chainWindow: f64;
  /** When positive, the steps of a single run are traced: five points a step, each its time and the observables. */
  traceCapacity: i32;
  traceLength: i32;
  trace: Floats;
}

@unmanaged
export class Outcome {
  status: f64;
  endTime: f64;
  steps: f64;
  rejectedSteps: f64;
  implicitSteps: f64;
  culprit: f64;
}

export const batch = changetype<Batch>(memory.data(offsetof<Batch>(), 16));

export function outcomeOf(run: i32): Outcome {
  return changetype<Outcome>(batch.outcomes + usize(run) * offsetof<Outcome>());
}
