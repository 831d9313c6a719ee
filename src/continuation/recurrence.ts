// Guesses periodic orbits from a simulation that nearly repeats itself.
import { Mesh } from "./mesh.js";

export interface Recurrence {
  readonly period: number;
  /** The states over one period. */
  readonly statesAt: (phase: number) => Float64Array;
  readonly swings: Float64Array;
  readonly sizes: Float64Array;
}

const SAMPLES = 4096;
const MOST_RETURNS = 32;
const COMPARED_PHASES = 48;
/** A stretch is worth a try when it differs from the one before by less than this part of the swing. */
const MISMATCH = 0.15;
/** Below this part of its size, the swing of a state is the integrator's error. */
const STILL = 1e-5;

/**
 * The stretches that end near `until` and resemble the stretch before them, shortest first. They run between upward
 * passes of the liveliest state through the middle of its range. `steady` when nothing moves any more.
 */
export function recurrences(
  at: (t: number) => Float64Array,
  from: number,
  until: number,
  leastSizes: Float64Array,
): Recurrence[] | "steady" {
  const timeOf = (i: number): number => from + ((until - from) * i) / SAMPLES;
  const samples = Array.from({ length: SAMPLES + 1 }, (_, i) => at(Math.min(until, timeOf(i))));
  const [min, max] = [Math.min, Math.max].map((pick) =>
    samples.reduce((a, b) => a.map((value, i) => pick(value, b[i]))),
  );
  const swings = max.map((high, i) => high - min[i]);
  const sizes = leastSizes.map((least, i) => Math.max(least, -min[i], max[i]));
  const liveliness = swings.map((swing, i) => swing / sizes[i]);
  if (!(Math.max(...liveliness) > STILL)) return "steady";

  const lead = liveliness.indexOf(Math.max(...liveliness));
  const level = (min[lead] + max[lead]) / 2;
  const passes = samples
    .flatMap((states, i) => (i > 0 && samples[i - 1][lead] < level && states[lead] >= level ? [i] : []))
    .slice(-MOST_RETURNS - 1)
    .map((i) => riseTime((t) => at(t)[lead] - level, timeOf(i - 1), Math.min(until, timeOf(i))));
  const end = passes.pop() ?? until;
  const repeats = (period: number): boolean =>
    Array.from({ length: COMPARED_PHASES }, (_, k) => end - (period * k) / COMPARED_PHASES).every((t) => {
      const earlier = at(t - period);
      return at(t).every(
        (value, i) =>
          Math.abs(value - earlier[i]) <= MISMATCH * Math.max(swings[i], 0.01 * liveliness[lead] * sizes[i]),
      );
    });
  return passes
    .reverse()
    .map((start) => end - start)
    .filter((period) => 2 * period < end && repeats(period))
    .map((period) => ({ period, swings, sizes, statesAt: (phase) => at(end - period + phase * period) }));
}

function riseTime(height: (t: number) => number, before: number, after: number): number {
  let [low, high] = [before, after];
  for (let step = 0; step < 30; step++) {
    const middle = (low + high) / 2;
    if (height(middle) < 0) low = middle;
    else high = middle;
  }
  return high;
}

/** A mesh that resolves a guess, with the guess on it. The gap between its ends is spread over the period. */
export function onOwnMesh(
  { period, statesAt }: Recurrence,
  units: Float64Array,
  degree: number,
  mostIntervals: number,
): { mesh: Mesh; guess: Float64Array } {
  const [first, last] = [statesAt(0), statesAt(1)];
  const closed = (phase: number): Float64Array =>
    statesAt(phase).map((value, i) => value - phase * (last[i] - first[i]));
  let mesh = Mesh.uniform(Math.min(64, mostIntervals), degree, units.length);
  for (let round = 0; round < 4; round++) {
    const demand = mesh.demand(mesh.errors(mesh.sample(closed, []), units), 1e-6);
    mesh = mesh.redistributed(
      demand,
      Math.min(mostIntervals, Math.ceil(demand.reduce((total, count) => total + count))),
    );
  }
  return { mesh, guess: mesh.sample(closed, [period, 0]) };
}
