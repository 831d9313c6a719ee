// Searches from random points within the bounds.
import type { Random } from "../model/random.js";
import { joined, parted } from "./algebra.js";
import { type Coordinate, positionOf } from "./coordinates.js";
import { evaluate, type LeastSquares, lowest, type Minimum, minimize } from "./levenberg-marquardt.js";
import type { Experiment } from "./predictor.js";
import { sideBySide, type Task, through } from "./tasks.js";

/** A search starts at the best of this many random points. They cost about as much as one iteration. */
const CANDIDATES = 8;

/** A rate may be wanted at any order of magnitude and a delay anywhere in its range, so both kinds of draw are made. */
function randomPosition(coordinate: Coordinate, random: Random): number {
  const { low, high, bounds } = coordinate;
  const spansDecades = high - low > Math.log(1000);
  if (spansDecades || random.uniform() < 0.5) return random.uniform(low, high);
  return positionOf(coordinate, random.uniform(bounds.low, bounds.high));
}

/** The periods of a parameter that changes start alike: drawn one by one, some period would nearly always be absurd. */
function randomPoint(
  coordinates: readonly Coordinate[],
  firstPeriods: readonly number[],
  random: Random,
): Float64Array {
  const positions = coordinates.map((coordinate) => randomPosition(coordinate, random));
  return Float64Array.from(firstPeriods, (first) => positions[first]);
}

/** Shares of the rows that a gradual search fits before it takes on all of them. */
const EARLY_SHARES = [1 / 8, 1 / 4, 1 / 2];
const EARLY_ITERATIONS = 8;

/** Picks the first rows of each series. */
function earlyRows({ schedules }: Experiment, share: number): (values: Float64Array) => Float64Array {
  const lengths = schedules.map(({ times, average }) => times.length - average + 1);
  return (values) =>
    joined(parted(values, lengths).map((series) => series.subarray(0, Math.ceil(share * series.length))));
}

function* bestCandidate(points: readonly Float64Array[], target: Float64Array): Task<Float64Array | undefined> {
  return lowest(yield* sideBySide(points.map((point) => evaluate(point, target))))?.point;
}

/**
 * Over many cycles of an oscillation, a slightly wrong delay fits no better than a very wrong one. A gradual search
 * therefore starts on the first rows, where the valley is wide, and follows it as more are added.
 */
function* gradualStart(
  points: readonly Float64Array[],
  experiment: Experiment,
  problem: LeastSquares,
): Task<Float64Array | undefined> {
  let point: Float64Array | undefined;
  for (const share of EARLY_SHARES) {
    const early = earlyRows(experiment, share);
    const target = early(problem.target);
    point ??= yield* through(early, bestCandidate(points, target));
    if (!point) return undefined;
    const stage: Task<Minimum | undefined> = minimize(point, { ...problem, target, mostIterations: EARLY_ITERATIONS });
    point = (yield* through(early, stage))?.point;
  }
  return point;
}

export interface RandomStart {
  /** For each coordinate, that of its parameter's first period, which is mostly itself. */
  readonly firstPeriods: readonly number[];
  readonly random: Random;
  readonly isGradual: boolean;
}

export function* searchFromRandomStart(
  experiment: Experiment,
  problem: LeastSquares,
  { firstPeriods, random, isGradual }: RandomStart,
): Task<Minimum | undefined> {
  const points = Array.from({ length: CANDIDATES }, () => randomPoint(experiment.coordinates, firstPeriods, random));
  const start = yield* isGradual ? gradualStart(points, experiment, problem) : bestCandidate(points, problem.target);
  return start && (yield* minimize(start, problem));
}
