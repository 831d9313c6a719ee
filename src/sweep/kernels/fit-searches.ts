// Each point is one search: from one of many starts, or on one bootstrap resample.
import { type Minimum, minimize } from "../../fit/levenberg-marquardt.js";
import { type Experiment, Predictor } from "../../fit/predictor.js";
import { searchFromRandomStart } from "../../fit/random-start.js";
import { type Resampling, resample } from "../../fit/resample.js";
import { leastSquares } from "../../fit/search.js";
import { complete, sideBySide, type Task } from "../../fit/tasks.js";
import { Random } from "../../model/random.js";
import type { Kernel } from "../sweep.js";

export type SearchJob = { readonly experiment: Experiment; readonly start: Float64Array } & (
  | {
      readonly kind: "starts";
      readonly target: Float64Array;
      readonly firstPeriods: readonly number[];
      readonly seed: number;
    }
  | { readonly kind: "bootstrap"; readonly resampling: Resampling }
);

/** Both stay NaN for a search that could not be run. */
export type SearchColumns = { readonly objective: Record<never, never>; readonly point: { readonly width: number } };

function search(job: SearchJob, index: number): Task<Minimum | undefined> {
  const { experiment, start } = job;
  if (job.kind === "bootstrap") return minimize(start, leastSquares(experiment, resample(job.resampling, index)));
  const problem = leastSquares(experiment, job.target);
  if (index === 0) return minimize(start, problem);
  // Negative streams, since the resamples use the others.
  const random = new Random(job.seed, -index);
  return searchFromRandomStart(experiment, problem, {
    firstPeriods: job.firstPeriods,
    random,
    isGradual: index % 2 === 1,
  });
}

export const kernel: Kernel<SearchJob, SearchColumns> = {
  name: "fit-searches",
  prepare(job) {
    const { predict } = new Predictor(job.experiment);
    return ({ start, count }, columns) => {
      const searches = Array.from({ length: count }, (_, i) => search(job, start + i));
      for (const [i, minimum] of complete(sideBySide(searches), predict).entries()) {
        if (!minimum) continue;
        columns.objective[i] = minimum.objective;
        columns.point.set(minimum.point, i * minimum.point.length);
      }
    };
  },
};
