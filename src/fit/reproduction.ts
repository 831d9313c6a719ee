// R0 at the fitted values, with intervals. It can be determined even where its parameters are not.
import { EquilibriumFinder } from "../analysis/equilibria.js";
import { ReproductionNumber } from "../analysis/reproduction-number.js";
import { InputError } from "../model/errors.js";
import { parameterValues } from "../model/model.js";
import { parameterIndex } from "../model/names.js";
import { type Coordinate, valueAt } from "./coordinates.js";
import type { Warning } from "./data.js";
import { partialDerivative } from "./differences.js";
import type { Evidence } from "./parameter-estimates.js";
import type { Problem } from "./problem.js";
import type { FitResult } from "./result.js";
import { complete, type Predict } from "./tasks.js";
import { variedModel } from "./unknowns.js";

const STEP = 1e-5;

function gradientOf(r0: (point: Float64Array) => number, point: Float64Array, ranges: readonly Coordinate[]): number[] {
  const predict: Predict = (points) => points.map((near) => Float64Array.of(r0(near)));
  const centre = { point, prediction: Float64Array.of(r0(point)) };
  const rounding = (1e3 * Number.EPSILON * centre.prediction[0]) / STEP;
  const slopes = ranges.map((range, i) => complete(partialDerivative(centre, i, range, STEP), predict)?.[0] as number);
  // Noise in the slope of a parameter that R0 does not depend on would make R0 look as undetermined as that parameter.
  return slopes.map((slope) => (Math.abs(slope) < rounding ? 0 : slope));
}

function estimates(problem: Problem, { uncertainty, resampled }: Evidence, warnings: Warning[]): FitResult["r0"] {
  const { unknowns, experiment } = problem;
  const { coordinates, from } = experiment;
  // In this model nothing changes: each period's values are held for ever.
  const steady = variedModel(
    problem.model,
    unknowns.filter(({ kind }) => kind === "start"),
  );
  const reproduction = new ReproductionNumber(steady, new EquilibriumFinder(steady));
  const slots = unknowns.map(({ kind, variable, original }) =>
    parameterIndex(steady, kind === "start" ? variable : original),
  );
  const parametersAt = (point: Float64Array, time: number): Float64Array => {
    const values = parameterValues(steady);
    for (const [i, { since }] of unknowns.entries()) {
      if (since <= time) values[slots[i]] = valueAt(coordinates[i], point[i]);
    }
    return values;
  };
  const { point } = uncertainty.best;
  const doubt = reproduction.doubt(parametersAt(point, from));
  if (doubt) warnings.push({ code: "r0", message: doubt });
  const periods = [...new Set(unknowns.map(({ since }) => Math.max(from, since)))].sort((a, b) => a - b);
  return periods.map((time) => {
    const r0 = (at: Float64Array | undefined): number => (at ? reproduction.at(parametersAt(at, time)) : Number.NaN);
    const estimate = uncertainty.derived(r0(point), gradientOf(r0, point, coordinates));
    return { from: time, ...uncertainty.withBootstrap(estimate, resampled && Float64Array.from(resampled, r0)) };
  });
}

export function reproductionEstimates(problem: Problem, evidence: Evidence, warnings: Warning[]): FitResult["r0"] {
  if (problem.model.states.every(({ infection }) => infection === undefined)) return [];
  try {
    return estimates(problem, evidence, warnings);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warnings.push({ code: "r0", message: `there is no R0: ${error.message.split("\n")[0]}` });
    return [];
  }
}
