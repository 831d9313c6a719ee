// Structural identifiability, tested numerically: what stays undetermined at random parameter values when the
// observations are dense and exact (compare Stigter and Molenaar, Automatica 58, 2015).
import type { Random } from "../model/random.js";
import { joined, parted } from "./algebra.js";
import { unitOf } from "./coordinates.js";
import { Information } from "./information.js";
import { measuredJacobian } from "./measured-jacobian.js";
import { type Experiment, lastTime, observedDensely, Predictor } from "./predictor.js";

export interface Probe {
  readonly point: Float64Array;
  readonly information: Information;
}

/** As multiples of the data's span: a parameter that only acts after the data ends is not a structural problem. */
const HORIZONS = [1, 1, 3];
const DENSE_TIMES = 400;
const DRAWS_A_PROBE = 4;

/** Values from all over the bounds mostly give runs where nothing happens, which would hide every parameter. */
function nearby(centre: Float64Array, { coordinates }: Experiment, random: Random): Float64Array {
  return centre.map((position, i) => {
    const { low, high } = coordinates[i];
    const reach = unitOf(coordinates[i]) / 2;
    return random.uniform(Math.max(low + reach / 4, position - reach), Math.min(high - reach / 4, position + reach));
  });
}

/** Makes the errors relative, so that neither a large column nor a peak drowns the rest. */
function relativeWeights(prediction: Float64Array, { schedules }: Experiment): Float64Array {
  const series = parted(
    prediction,
    schedules.map(({ times }) => times.length),
  );
  return joined(
    series.map((values) => {
      const floor = Math.max(...values.map(Math.abs)) / 100 || 1;
      return values.map((value) => 1 / (Math.abs(value) + floor));
    }),
  );
}

/** Around the fit and around the model's own values, since the fit may sit in a corner where parameters lose effect. */
export async function probeStructure(
  experiment: Experiment,
  centres: readonly Float64Array[],
  random: Random,
  signal: AbortSignal | undefined,
): Promise<Probe[]> {
  const { from } = experiment;
  const probes: Probe[] = [];
  for (const [i, horizon] of HORIZONS.entries()) {
    const dense = observedDensely(experiment, from + horizon * (lastTime(experiment) - from), DENSE_TIMES);
    const draws = Array.from({ length: DRAWS_A_PROBE }, () => nearby(centres[i % centres.length], dense, random));
    const runs = new Predictor(dense).predict(draws);
    const usable = runs.findIndex((run) => run !== undefined);
    if (usable < 0) continue;
    const [point, plain] = [draws[usable], runs[usable] as Float64Array];
    const rootWeights = relativeWeights(plain, dense);
    const centre = { point, prediction: plain.map((value, row) => value * rootWeights[row]) };
    const jacobian = await measuredJacobian({ ...dense, rootWeights }, centre, signal);
    probes.push({ point, information: new Information(jacobian) });
  }
  return probes;
}
