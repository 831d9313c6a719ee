import { valuesAt } from "../../fit/coordinates.js";
import type { DataSet, Warning } from "../../fit/data.js";
import { doubts } from "../../fit/doubts.js";
import { correlationWarnings, fittedSeries, goodness } from "../../fit/fitted-series.js";
import { fittedText } from "../../fit/fitted-text.js";
import { Information } from "../../fit/information.js";
import { lowest, type Minimum } from "../../fit/levenberg-marquardt.js";
import { measuredJacobian } from "../../fit/measured-jacobian.js";
import { FIT_OPTIONS, type FitOptions, type FitSettings, fitSettings } from "../../fit/options.js";
import { type Evidence, parameterEstimates } from "../../fit/parameter-estimates.js";
import { type Experiment, lastTime, Predictor, withTolerance } from "../../fit/predictor.js";
import { type Problem, setUpProblem } from "../../fit/problem.js";
import { reproductionEstimates } from "../../fit/reproduction.js";
import type { FitResult } from "../../fit/result.js";
import { leastSquares, refine } from "../../fit/search.js";
import { probeStructure } from "../../fit/structure.js";
import { completeWithPauses } from "../../fit/tasks.js";
import { Uncertainty } from "../../fit/uncertainty.js";
import type { Model } from "../../model/model.js";
import { refuseUnknownOptions } from "../../model/options.js";
import { parseModel } from "../../model/parse.js";
import { Random } from "../../model/random.js";
import { resultHeader } from "../../model/record.js";
import { simulate } from "../../simulation/simulate.js";
import { RUN_OPTIONS, type RunOptions } from "../run.js";
import { FitSweeps } from "./fit-sweeps.js";

/** The last steps, the derivatives and the rank test need runs far more exact than the search does. */
const FINE_RTOL = 1e-10;
/** Beyond the streams of the starts and of the resamples. */
const STRUCTURE_STREAM = 2 ** 30;

/** Fits a model's parameters, delays and start values to data, and says how well each is determined. */
export async function fit(model: Model, data: DataSet, options: FitOptions & RunOptions): Promise<FitResult> {
  refuseUnknownOptions("fit", options ?? {}, [...FIT_OPTIONS, ...RUN_OPTIONS]);
  const settings = fitSettings(options ?? {});
  const { signal } = options;
  const problem = setUpProblem(model, data, settings);
  const sweeps = new FitSweeps(problem, options);
  const ends = await sweeps.starts(settings.starts, settings.seed);

  const fine = withTolerance(problem.experiment, Math.min(FINE_RTOL, settings.rtol));
  const candidates = [...new Set([ends[0], lowest(ends)])].flatMap((end) => (end ? [end.point] : []));
  const refining = refine(candidates, problem.start, leastSquares(fine, problem.target));
  const best = await completeWithPauses(refining, new Predictor(fine).predict, signal);
  const common = {
    data: { name: data.name ?? "data", startDate: data.startDate ?? null },
    observations: problem.target.length,
    searchObjectives: Float64Array.from(ends, (end) => end?.objective ?? Number.NaN),
  };
  if (!best) return { ...resultHeader("fit", model, settings), ...failure(problem, fine, candidates), ...common };

  const evidence = await gatherEvidence(problem, fine, best, settings, sweeps, signal);
  const { parameters, undetermined } = parameterEstimates(problem, evidence);
  const series = fittedSeries(problem, fine, evidence.uncertainty);
  const fittedModel = fittedText(problem, valuesAt(fine.coordinates, best.point), common.data, undetermined);
  const warnings = [
    ...problem.warnings,
    ...doubts(problem, evidence, parameters, ends),
    ...correlationWarnings(series, settings.average),
    ...solutionWarnings(fittedModel, problem),
  ];
  const r0 = reproductionEstimates(problem, evidence, warnings);
  return {
    ...resultHeader("fit", model, settings),
    status: best.converged ? "ok" : "not-converged",
    message: best.converged ? null : "the search was still improving when it was stopped; free fewer parameters",
    objective: best.objective,
    ...goodness(series),
    ...common,
    parameters,
    correlation: evidence.uncertainty.correlation(),
    undetermined,
    r0,
    series,
    fittedModel,
    warnings,
  };
}

async function gatherEvidence(
  problem: Problem,
  fine: Experiment,
  best: Minimum,
  settings: FitSettings,
  sweeps: FitSweeps,
  signal: AbortSignal | undefined,
): Promise<Evidence> {
  const jacobian = await measuredJacobian(fine, best, signal);
  const uncertainty = new Uncertainty(best, new Information(jacobian), fine.coordinates, settings.average);
  // What these data determine, dense and exact data do too.
  const isFullRank = uncertainty.information.rank === best.point.length;
  const random = new Random(settings.seed, STRUCTURE_STREAM);
  return {
    uncertainty,
    probes: isFullRank ? undefined : await probeStructure(fine, [best.point, problem.start], random, signal),
    profiles: settings.profile ? await sweeps.profiles(uncertainty, fine.rtol) : undefined,
    resampled: settings.bootstrap > 0 ? await sweeps.bootstrap(uncertainty, fine.rtol, settings) : undefined,
  };
}

/** A fit can be close while a state that is not observed goes negative, or an event never fires. */
function solutionWarnings(fittedModel: string, { model, experiment }: Problem): Warning[] {
  if (!model.states.some(({ nonnegative }) => nonnegative) && model.events.length === 0) return [];
  const { from, rtol, atol } = experiment;
  const until = lastTime(experiment);
  const fitted = parseModel(fittedModel, { name: model.name, tables: model.values.tables });
  const { warnings } = simulate(fitted, { from, until, at: [until], rtol, atol });
  return warnings.map(({ code, message }) => ({ code, message: `in the fitted model, ${message}` }));
}

type Outcome = Omit<FitResult, keyof ReturnType<typeof resultHeader> | "data" | "observations" | "searchObjectives">;

function failure(problem: Problem, fine: Experiment, candidates: readonly Float64Array[]): Outcome {
  const message =
    candidates.length > 0
      ? `the best fit cannot be run at rtol = ${fine.rtol}: ${new Predictor(fine).explainFailure(candidates[0])}`
      : `no start could be run; from the model's own values, ${new Predictor(problem.experiment).explainFailure(problem.start)}`;
  return {
    status: "failed",
    message,
    objective: Number.NaN,
    rSquared: Number.NaN,
    meanAbsolutePercentageError: Number.NaN,
    parameters: {},
    correlation: [],
    undetermined: [],
    r0: [],
    series: [],
    fittedModel: null,
    warnings: problem.warnings,
  };
}
