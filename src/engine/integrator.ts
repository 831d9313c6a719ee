import type { IntegrationProgram } from "../codegen/integration.js";
import { Core } from "./core.js";
import { type IntegratorSettings, programRecord, settingsRecord } from "./integration-layout.js";
import { OUTCOME_FIELDS, type RunOutcome, type RunStatus, readOutcome } from "./run-status.js";

export type { IntegratorSettings, Method } from "./integration-layout.js";
export type { RunStatus } from "./run-status.js";

interface IntegrationExports {
  createIntegrator(program: number, settings: number, firstFunction: number): void;
  sampleRuns(times: number, timeCount: number, samples: number): void;
  chainRuns(length: number, longestDelay: number): void;
  traceRun(buffer: number, capacity: number): void;
  takeTrace(): number;
  reduceRuns(
    start: number,
    watched: number,
    count: number,
    selfSeededCount: number,
    isThorough: number,
    peaks: number,
    summaries: number,
  ): void;
  startRuns(runs: number, parameters: number, until: number, outcomes: number): void;
  resumeRun(until: number): void;
  advanceRuns(rounds: number): number;
}

/** Returning to JavaScript now and then lets the engine swap in optimised code. */
const ROUNDS_PER_CALL = 256;

/** One instance of the integrator with a model linked in. Its subclasses choose what the runs report. */
export class Lanes {
  protected readonly core = new Core<IntegrationExports>();
  private readonly blocks = new Map<string, { address: number; length: number }>();
  private outcomesAddress = 0;

  constructor(
    readonly program: IntegrationProgram,
    settings: IntegratorSettings,
    growthLimit?: number,
  ) {
    const { core } = this;
    const { setup } = core.link(program.module);
    const record = core.storeIntegers(programRecord(program.shape));
    core.exports.createIntegrator(record, core.storeFloats(settingsRecord(settings, growthLimit)), setup);
  }

  /** Memory for so many doubles, reused from batch to batch since the core never frees. */
  protected block(purpose: string, length: number): number {
    let block = this.blocks.get(purpose);
    if (!block || block.length < length) {
      const room = Math.max(length, Math.min(2 * (block?.length ?? 0), 2 ** 24));
      block = { address: this.core.allocate(8 * room), length: room };
      this.blocks.set(purpose, block);
    }
    return block.address;
  }

  protected store(purpose: string, values: ArrayLike<number>): number {
    const address = this.block(purpose, values.length);
    this.core.floats(address, values.length).set(values);
    return address;
  }

  /** Asks for samples, and returns what reads them once the runs are over. */
  protected requestSamples(runs: number, times: ArrayLike<number>): () => Float64Array {
    const length = runs * times.length * this.program.shape.observedStates.length;
    const samples = this.block("samples", length);
    this.core.exports.sampleRuns(this.store("times", times), times.length, samples);
    return () => this.core.floats(samples, length).slice();
  }

  protected start(runs: number, parameters: ArrayLike<number>, until: number): void {
    this.outcomesAddress = this.block("outcomes", OUTCOME_FIELDS * runs);
    this.core.exports.startRuns(runs, this.store("parameters", parameters), until, this.outcomesAddress);
  }

  /** The core bounds the steps of every run, so this ends. */
  protected finish(between?: () => void): void {
    for (let busy = true; busy; between?.()) busy = this.core.exports.advanceRuns(ROUNDS_PER_CALL) !== 0;
  }

  protected outcomes(runs: number): RunOutcome[] {
    const fields = this.core.floats(this.outcomesAddress, OUTCOME_FIELDS * runs);
    return Array.from({ length: runs }, (_, run) => readOutcome(fields, run));
  }

  /** The size of the instance's memory. */
  get memoryBytes(): number {
    return this.core.exports.memory.buffer.byteLength;
  }
}

export interface Samples {
  readonly status: RunStatus[];
  readonly endTime: Float64Array;
  readonly steps: Float64Array;
  /** By run, then time, then observable. NaN where a run did not get that far. */
  readonly values: Float64Array;
  /** For `explainOutcome`. */
  readonly outcomes: RunOutcome[];
}

/** Runs many parameter sets side by side. A run's bits do not depend on the other runs, nor on the times asked for. */
export class Integrator extends Lanes {
  /** `parameters` holds one run after another. `times` must not fall, and the last is where the runs end. */
  sample(parameters: ArrayLike<number>, times: ArrayLike<number>): Samples {
    const { parameters: count } = this.program.shape;
    const runs = count === 0 ? 1 : parameters.length / count;
    const readSamples = this.requestSamples(runs, times);
    this.start(runs, parameters, times[times.length - 1]);
    this.finish();
    const outcomes = this.outcomes(runs);
    return {
      status: outcomes.map(({ status }) => status),
      endTime: Float64Array.from(outcomes, ({ endTime }) => endTime),
      steps: Float64Array.from(outcomes, ({ steps }) => steps),
      values: readSamples(),
      outcomes,
    };
  }
}
