// Runs the model at many points at once, and forms from each run what the data measures.
import type { IntegrationProgram } from "../codegen/integration.js";
import { Integrator } from "../engine/integrator.js";
import { explainOutcome } from "../engine/run-status.js";
import { joined } from "./algebra.js";
import { type Coordinate, valueAt } from "./coordinates.js";
import { movingAverage, type Schedule } from "./series.js";
import type { Predict, Prediction } from "./tasks.js";

/** A compiled model and the way that it is observed. It can be sent to a worker. */
export interface Experiment {
  /** Has one observable for each schedule. */
  readonly program: IntegrationProgram;
  readonly from: number;
  readonly rtol: number;
  readonly atol: number;
  /** A run that needs more steps has failed. */
  readonly maxSteps: number;
  readonly parameters: Float64Array;
  /** Where each coordinate's value goes in `parameters`. */
  readonly slots: readonly number[];
  readonly coordinates: readonly Coordinate[];
  readonly schedules: readonly Schedule[];
  /** The square root of each observation's weight; undefined for plain values. */
  readonly rootWeights: Float64Array | undefined;
}

/** What the core can count. */
const MOST_STEPS = 1e9;

/** Scales both tolerances, and the number of steps that a run may take to meet them. */
export function withTolerance(experiment: Experiment, rtol: number): Experiment {
  const ratio = rtol / experiment.rtol;
  const maxSteps = Math.min(MOST_STEPS, Math.ceil(experiment.maxSteps / Math.cbrt(ratio)));
  return { ...experiment, rtol, atol: experiment.atol * ratio, maxSteps };
}

export function lastTime({ schedules }: Experiment): number {
  return Math.max(...schedules.map(({ times }) => times[times.length - 1]));
}

/** The same observables at `count` even times after the start, unweighted and not averaged. */
export function observedDensely(experiment: Experiment, until: number, count: number): Experiment {
  const { from, schedules } = experiment;
  const grid = Float64Array.from({ length: count + 1 }, (_, i) => from + ((until - from) * i) / count);
  const dense = schedules.map(({ since }) =>
    since ? { times: grid.slice(1), since: grid.slice(0, -1), average: 1 } : { times: grid, since, average: 1 },
  );
  return { ...experiment, schedules: dense, rootWeights: undefined };
}

/** Bounds the memory of one call to the integrator. */
const SAMPLES_A_BATCH = 2 ** 21;

function parameterRows({ parameters, slots, coordinates }: Experiment, points: readonly Float64Array[]): Float64Array {
  const rows = new Float64Array(points.length * parameters.length);
  for (const [run, point] of points.entries()) {
    const offset = run * parameters.length;
    rows.set(parameters, offset);
    for (const [i, slot] of slots.entries()) rows[offset + slot] = valueAt(coordinates[i], point[i]);
  }
  return rows;
}

export class Predictor {
  private readonly integrator: Integrator;
  private readonly times: Float64Array;
  /** For each schedule, where a run's samples hold the end of each reading, and its beginning. */
  private readonly places: { ends: Int32Array; beginnings: Int32Array | undefined }[];

  constructor(private readonly experiment: Experiment) {
    const { program, from, rtol, atol, maxSteps, schedules } = experiment;
    this.integrator = new Integrator(program, { from, rtol, atol, maxSteps });
    const wanted = joined(schedules.flatMap(({ times, since }) => (since ? [times, since] : [times])));
    this.times = Float64Array.from(new Set(wanted)).sort();
    const rowOf = new Map(Array.from(this.times, (time, row) => [time, row]));
    this.places = schedules.map(({ times, since }, observable) => {
      const placeOf = (time: number): number => (rowOf.get(time) as number) * schedules.length + observable;
      return { ends: Int32Array.from(times, placeOf), beginnings: since && Int32Array.from(since, placeOf) };
    });
  }

  readonly predict: Predict = (points) => {
    const samplesARun = this.times.length * this.places.length;
    const runsABatch = Math.max(2, Math.floor(SAMPLES_A_BATCH / samplesARun));
    const predictions: Prediction[] = [];
    for (let first = 0; first < points.length; first += runsABatch) {
      const batch = parameterRows(this.experiment, points.slice(first, first + runsABatch));
      const { status, values } = this.integrator.sample(batch, this.times);
      for (const [run, outcome] of status.entries()) {
        const samples = values.subarray(run * samplesARun, (run + 1) * samplesARun);
        predictions.push(outcome === "ok" ? this.observations(samples) : undefined);
      }
    }
    return predictions;
  };

  /** Why a point has no prediction. */
  explainFailure(point: Float64Array): string {
    const { outcomes } = this.integrator.sample(parameterRows(this.experiment, [point]), this.times);
    return (
      explainOutcome(outcomes[0], this.experiment.program) ?? "an observed value is not finite, or is far too large"
    );
  }

  private observations(samples: Float64Array): Prediction {
    const { schedules, rootWeights } = this.experiment;
    const parts = this.places.map(({ ends, beginnings }, series) => {
      const readings = new Float64Array(ends.length);
      for (let i = 0; i < ends.length; i++) readings[i] = samples[ends[i]] - (beginnings ? samples[beginnings[i]] : 0);
      return movingAverage(readings, schedules[series].average);
    });
    const prediction = parts.length === 1 ? parts[0] : joined(parts);
    for (let i = 0; i < prediction.length; i++) {
      if (rootWeights) prediction[i] *= rootWeights[i];
      if (!Number.isFinite(prediction[i])) return undefined;
    }
    return prediction;
  }
}
