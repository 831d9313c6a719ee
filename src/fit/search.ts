// When a search may stop, and how the best one is finished.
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
