// The fitted curves beside the data: their confidence bands, how well they fit, and what the residuals show.

import { dot } from "../model/vectors.js";
import { joined, minus, parted } from "./algebra.js";
import type { Warning } from "./data.js";
import { partialDerivative, stepFor } from "./differences.js";
import { type Experiment, lastTime, observedDensely, Predictor } from "./predictor.js";
import type { Problem } from "./problem.js";
import type { Band, FittedSeries, Goodness } from "./result.js";
import { movingAverage } from "./series.js";
import { autocorrelation, centred, mean } from "./statistics.js";
import { complete, sideBySide } from "./tasks.js";
import type { Uncertainty } from "./uncertainty.js";

/** A level with fewer observations is drawn through this many times, to look as smooth as it is. */
const CURVE_POINTS = 300;

/** Unweighted. With several series, each is compared with its own mean. */
export function goodness(series: readonly Pick<FittedSeries, "observed" | "fitted">[]): Goodness {
  const observed = joined(series.map((one) => one.observed));
  const residuals = joined(series.map((one) => minus(one.observed, one.fitted)));
  const deviations = joined(series.map((one) => centred(one.observed)));
  const total = dot(deviations, deviations);
  const shares = residuals.map((residual, i) => Math.abs(residual / observed[i])).filter((_, i) => observed[i] !== 0);
  return {
    rSquared: total > 0 ? 1 - dot(residuals, residuals) / total : Number.NaN,
    meanAbsolutePercentageError: 100 * mean(shares),
  };
}

function bands(fine: Experiment, uncertainty: Uncertainty): Band[] {
  const dense = observedDensely(fine, lastTime(fine), CURVE_POINTS).schedules;
  const schedules = fine.schedules.map((schedule, i) => {
    const isSparseLevel = !schedule.since && schedule.average === 1 && schedule.times.length < CURVE_POINTS;
    // An expression such as log(R) may have no value until the data begins.
    return isSparseLevel
      ? { ...dense[i], times: dense[i].times.filter((time) => time >= schedule.times[0]) }
      : schedule;
  });
  const times = schedules.map((schedule) => movingAverage(schedule.times, schedule.average));
  const lengths = times.map(({ length }) => length);
  const { predict } = new Predictor({ ...fine, schedules, rootWeights: undefined });
  const { point } = uncertainty.best;
  const [prediction] = predict([point]);
  if (!prediction) return times.map((t) => ({ t, ...gaps(t) }));
  const tasks = fine.coordinates.map((range, i) =>
    partialDerivative({ point, prediction }, i, range, stepFor(fine.rtol)),
  );
  const columns = complete(sideBySide(tasks), predict);
  const halfWidths = prediction.map((_, row) => uncertainty.halfWidth(columns.map((column) => column?.[row] ?? 0)));
  const edge = (side: number): Float64Array[] =>
    parted(
      prediction.map((value, row) => value + side * halfWidths[row]),
      lengths,
    );
  const [value, low, high] = [0, -1, 1].map(edge);
  return times.map((t, i) => ({ t, value: value[i], low: low[i], high: high[i] }));
}

function gaps(t: Float64Array): Omit<Band, "t"> {
  const nothing = t.map(() => Number.NaN);
  return { value: nothing, low: nothing, high: nothing };
}

export function fittedSeries(problem: Problem, fine: Experiment, uncertainty: Uncertainty): FittedSeries[] {
  const weighted = parted(
    uncertainty.best.prediction,
    problem.series.map(({ t }) => t.length),
  );
  const curves = bands(fine, uncertainty);
  return problem.series.map(({ column, expression, since, missing, t, observed, weights }, i) => {
    const fitted = weighted[i].map((value, row) => value / Math.sqrt(weights[row]));
    const kind = since ? "incidence" : "level";
    return {
      column,
      expression,
      kind,
      missing,
      ...goodness([{ observed, fitted }]),
      t,
      observed,
      fitted,
      weights,
      band: curves[i],
    };
  });
}

function weightedResiduals({ observed, fitted, weights }: FittedSeries): Float64Array {
  return observed.map((value, row) => (value - fitted[row]) * Math.sqrt(weights[row]));
}

const NOTABLE_CORRELATION = 0.3;

/** Looks one window ahead, past the correlation that averaging itself brings. */
export function correlationWarnings(series: readonly FittedSeries[], average: number): Warning[] {
  return series.flatMap((one) => {
    const correlation = autocorrelation(weightedResiduals(one), average);
    if (!(correlation > Math.max(NOTABLE_CORRELATION, 2 * Math.sqrt(average / one.t.length)))) return [];
    const message =
      `column "${one.column}": residuals ${average === 1 ? "in neighbouring rows" : `${average} rows apart`} have a ` +
      `correlation of ${correlation.toFixed(2)}, so the Fisher and profile intervals are too narrow. ` +
      "The model may miss a trend; --bootstrap with --block allows for correlated noise";
    return [{ code: "correlated-residuals", message }];
  });
}
