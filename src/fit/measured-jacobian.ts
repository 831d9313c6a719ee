// The Jacobian that the statistics rest on, with a measurement of its own error.

import { plus } from "../model/vectors.js";
import { type Columns, minus, norm } from "./algebra.js";
import { type Range, unitOf } from "./coordinates.js";
import { type Centre, partialDerivative } from "./differences.js";
import { type Experiment, Predictor, withTolerance } from "./predictor.js";
import { completeWithPauses, sideBySide, type Task } from "./tasks.js";

export interface MeasuredJacobian {
  readonly columns: Columns;
  /** For each column, an estimate of the norm of its error. */
  readonly errors: readonly number[];
}

const RATIO = 5;
const STEP_LADDER = Array.from({ length: 8 }, (_, rung) => 1e-2 / RATIO ** rung);

/** Extrapolates from the two neighbouring steps that agree best. Undefined if no such pair could be run. */
function* bestDerivative(
  centre: Centre,
  index: number,
  range: Range,
): Task<{ column: Float64Array; error: number } | undefined> {
  const ladder = yield* sideBySide(STEP_LADDER.map((step) => partialDerivative(centre, index, range, step)));
  const rounding = (Number.EPSILON * norm(centre.prediction)) / unitOf(range);
  let best: { column: Float64Array; error: number } | undefined;
  for (const [rung, fine] of ladder.entries()) {
    const coarse = ladder[rung - 1];
    if (!coarse || !fine) continue;
    const change = minus(fine, coarse);
    const error = norm(change) + rounding / STEP_LADDER[rung];
    if (!best || error < best.error) best = { column: plus(fine, 1 / (RATIO ** 2 - 1), change), error };
  }
  return best;
}

/** Part of the integration error is smooth, so that all steps agree on it. A run at a looser tolerance shows its size. */
function smoothError(experiment: Experiment, { point, prediction }: Centre): number {
  const looser = withTolerance(experiment, 30 * experiment.rtol);
  const [rough = prediction] = new Predictor(looser).predict([point]);
  return norm(minus(rough, prediction)) + looser.rtol * norm(prediction);
}

export async function measuredJacobian(
  experiment: Experiment,
  centre: Centre,
  signal?: AbortSignal,
): Promise<MeasuredJacobian> {
  const { predict } = new Predictor(experiment);
  const floor = smoothError(experiment, centre);
  const [columns, errors]: [Float64Array[], number[]] = [[], []];
  for (const [index, range] of experiment.coordinates.entries()) {
    const derivative = await completeWithPauses(bestDerivative(centre, index, range), predict, signal);
    const { column, error } = derivative ?? { column: new Float64Array(centre.prediction.length), error: 0 };
    columns.push(column);
    errors.push(error + floor + 10 * experiment.rtol * norm(column) || 1);
  }
  return { columns, errors };
}
