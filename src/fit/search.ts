// What the searches of one fit share, whichever thread runs them.
import type { Random } from "../model/random.js";
import { type Coordinate, positionOf } from "./coordinates.js";
import { stepFor } from "./differences.js";
import { evaluate, type LeastSquares, lowest, type Minimum, minimize, type Trial } from "./levenberg-marquardt.js";
import type { Experiment } from "./predictor.js";
import { sideBySide, type Task } from "./tasks.js";

/** A search may end when it can gain less than this in χ², where the end of an interval is about 4. */
const NEGLIGIBLE_CHI_SQUARE = 1e-3;
const MOST_ITERATIONS = 100;

export function leastSquares({ coordinates, rtol, schedules }: Experiment, target: Float64Array): LeastSquares {
  return {
    target,
    ranges: coordinates,
    differenceStep: stepFor(rtol),
    tolerance: (NEGLIGIBLE_CHI_SQUARE * schedules[0].average) / target.length,
    mostIterations: MOST_ITERATIONS,
  };
}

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

/** `firstPeriods` holds for each coordinate that of its parameter's first period, which is mostly itself. */
export function* searchFromRandomStart(
  coordinates: readonly Coordinate[],
  firstPeriods: readonly number[],
  problem: LeastSquares,
  random: Random,
): Task<Minimum | undefined> {
  const candidates = Array.from({ length: CANDIDATES }, () => randomPoint(coordinates, firstPeriods, random));
  const start = lowest(yield* sideBySide(candidates.map((point) => evaluate(point, problem.target))));
  return start && (yield* minimize(start.point, problem));
}

const LAST_STEPS = { tolerance: 1e-13, mostIterations: 8 };
/** Objectives that differ by less than this share are the same. */
const TIE = 1e-7;

/** Follows a search to its end, and then past what matters statistically to the digits that are printed. */
function* finish(start: Float64Array, problem: LeastSquares): Task<Minimum | undefined> {
  const settled = yield* minimize(start, { ...problem, mostIterations: 10 * MOST_ITERATIONS });
  const exact = settled && (yield* minimize(settled.point, { ...problem, ...LAST_STEPS }));
  return exact && { ...exact, converged: settled.converged };
}

/**
 * The best of the candidates once each is finished; a tie goes to the first. A parameter that makes no difference
 * gets its value in `preferred` back, in place of a random one.
 */
export function* refine(
  candidates: readonly Float64Array[],
  preferred: Float64Array,
  problem: LeastSquares,
): Task<Minimum | undefined> {
  const finished = yield* sideBySide(candidates.map((point) => finish(point, problem)));
  const asGood = (lowest(finished)?.objective ?? Number.NaN) * (1 + TIE);
  let best = finished.find((minimum) => minimum && minimum.objective <= asGood);
  for (const [i, position] of preferred.entries()) {
    if (!best) break;
    const restored: Trial | undefined = yield* evaluate(best.point.with(i, position), problem.target);
    if (restored && restored.objective <= asGood) best = { ...best, ...restored };
  }
  return best;
}
