// Levenberg–Marquardt within bounds. Each iteration tries several dampings side by side, and bends each step along the
// valley with the curvature that its trial shows (after Transtrum and Sethna, arXiv:1201.5885).

import { dot } from "../model/vectors.js";
import { clamp, minus, norm } from "./algebra.js";
import type { Range } from "./coordinates.js";
import { type Centre, partialDerivative } from "./differences.js";
import { FIRST_DAMPING, LocalModel } from "./local-model.js";
import { sideBySide, type Task } from "./tasks.js";

export interface LeastSquares {
  /** The weighted observations. */
  readonly target: Float64Array;
  /** A range of no width holds its coordinate fixed. */
  readonly ranges: readonly Range[];
  readonly differenceStep: number;
  /** The search ends when it can gain less than this share of the objective. */
  readonly tolerance: number;
  readonly mostIterations: number;
}

export interface Trial extends Centre {
  readonly residuals: Float64Array;
  readonly objective: number;
}

export interface Minimum extends Trial {
  readonly converged: boolean;
}

/** The ratio between the three dampings that are tried at once. It narrows while the middle one does best. */
const SPREAD = { least: 3, most: 30 };
const MOST_RETRIES = 6;

/** A failed run, or one that overflows, gives no trial. */
export function* evaluate(point: Float64Array, target: Float64Array): Task<Trial | undefined> {
  const [prediction] = yield [point];
  if (!prediction) return undefined;
  const residuals = minus(target, prediction);
  const objective = dot(residuals, residuals);
  return Number.isFinite(objective) ? { point, prediction, residuals, objective } : undefined;
}

export function lowest<T extends { readonly objective: number }>(trials: readonly (T | undefined)[]): T | undefined {
  return trials.reduce(
    (best, trial) => (trial && (!best || trial.objective < best.objective) ? trial : best),
    undefined,
  );
}

function* linearise(centre: Trial, { ranges, differenceStep }: LeastSquares): Task<LocalModel> {
  const moving = [...ranges.keys()].filter((i) => ranges[i].high > ranges[i].low);
  const slopes = yield* sideBySide(moving.map((i) => partialDerivative(centre, i, ranges[i], differenceStep)));
  const jacobian = ranges.map((_, i) => slopes[moving.indexOf(i)] ?? new Float64Array(centre.prediction.length));
  return new LocalModel(centre.point, centre.residuals, jacobian, ranges);
}

/** The better of the straight step and the bent one. */
function* attempt(model: LocalModel, damping: number, target: Float64Array): Task<Trial | undefined> {
  const step = model.step(damping);
  const aim = model.destination(step);
  const straight = aim && (yield* evaluate(aim, target));
  const correctedAim = straight && model.destination(model.correctedStep(damping, step, straight.residuals));
  return lowest([straight, correctedAim && (yield* evaluate(correctedAim, target))]);
}

/** Undefined if the run at the start fails. Any later run that fails is only a rejected trial. */
export function* minimize(start: Float64Array, problem: LeastSquares): Task<Minimum | undefined> {
  const { target, tolerance, differenceStep, mostIterations } = problem;
  let best = yield* evaluate(start, target);
  if (!best) return undefined;
  let [damping, spread, smallGains] = [FIRST_DAMPING, SPREAD.most, 0];
  for (let iteration = 0; iteration < mostIterations; iteration++) {
    const model: LocalModel = yield* linearise(best, problem);
    const before: number = best.objective;
    const negligible = tolerance * before;
    const boldest = model.boldestDamping(differenceStep ** 2 * norm(best.prediction));
    damping = Math.max(damping, boldest * spread);
    if (Math.max(model.expectedGain(boldest), model.expectedGain(damping)) <= negligible) {
      return { ...best, converged: true };
    }
    for (let retry = 0; retry < MOST_RETRIES; retry++) {
      const dampings = [damping / spread, damping, damping * spread];
      const trials = yield* sideBySide(dampings.map((one) => attempt(model, one, target)));
      const trial = lowest(trials);
      if (trial && trial.objective < before) {
        [best, damping] = [trial, dampings[trials.indexOf(trial)]];
        spread = clamp(trial === trials[1] ? Math.sqrt(spread) : spread ** 2, SPREAD.least, SPREAD.most);
        break;
      }
      [damping, spread] = [damping * spread * SPREAD.most ** 2, SPREAD.most];
      if (model.expectedGain(damping / spread) <= negligible / 10) break;
    }
    // One small gain may only mean that the damping has yet to come down.
    smallGains = before - best.objective <= negligible ? smallGains + 1 : 0;
    if (best.objective === before || smallGains === 3) return { ...best, converged: true };
  }
  return { ...best, converged: false };
}
