import { dot } from "../model/vectors.js";

/** Every interval is meant to hold the truth with this probability. */
const CONFIDENCE = 0.95;

export type Interval = readonly [low: number, high: number];

export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

export function centred(values: Float64Array): Float64Array {
  const centre = mean(values);
  return values.map((value) => value - centre);
}

export function standardDeviation(values: Float64Array): number {
  const deviations = centred(values);
  return Math.sqrt(dot(deviations, deviations) / (values.length - 1));
}

export function autocorrelation(values: Float64Array, lag: number): number {
  const deviations = centred(values);
  return dot(deviations.subarray(lag), deviations) / dot(deviations, deviations);
}

/** Beyond this many degrees of freedom, Student's t is the normal distribution to four digits. */
const AS_GOOD_AS_NORMAL = 50_000;

/** P(|T| < x) for Student's t, by the finite series of Abramowitz and Stegun, 26.7.3 and 26.7.4. */
export function studentCoverage(x: number, degreesOfFreedom: number): number {
  const degrees = Math.min(degreesOfFreedom, AS_GOOD_AS_NORMAL);
  const angle = Math.atan(x / Math.sqrt(degrees));
  const [cosine, isOdd] = [Math.cos(angle), degrees % 2 === 1];
  let [term, sum] = [isOdd ? cosine : 1, 0];
  for (let power = Number(isOdd); power <= degrees - 2; power += 2) {
    sum += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  return isOdd ? (2 / Math.PI) * (angle + Math.sin(angle) * sum) : Math.sin(angle) * sum;
}

/** The number of standard errors on each side of an interval. */
export function studentQuantile(degreesOfFreedom: number): number {
  let [low, high] = [0, 16];
  for (let halving = 0; halving < 45; halving++) {
    const middle = (low + high) / 2;
    if (studentCoverage(middle, degreesOfFreedom) < CONFIDENCE) low = middle;
    else high = middle;
  }
  return low;
}

/** The central part of the samples that holds the share `coverage` of them. */
export function percentileInterval(samples: Float64Array, coverage: number): Interval {
  const sorted = samples.toSorted();
  const quantile = (share: number): number => {
    const position = Math.min(sorted.length - 1, Math.max(0, share * (sorted.length + 1) - 1));
    const below = Math.floor(position);
    return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below]);
  };
  return [quantile((1 - coverage) / 2), quantile((1 + coverage) / 2)];
}
