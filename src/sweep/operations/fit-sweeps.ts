// The parts of a fit that run on the pool.
import { clamp, norm } from "../../fit/algebra.js";
import { valueAt } from "../../fit/coordinates.js";
import { type Experiment, withTolerance } from "../../fit/predictor.js";
import type { Problem } from "../../fit/problem.js";
import type { ProfilePoint } from "../../fit/profile.js";
import type { Profile } from "../../fit/result.js";
import type { Uncertainty } from "../../fit/uncertainty.js";
import { decodeColumns } from "../columns.js";
import { PROFILE_COLUMNS, kernel as profileKernel } from "../kernels/fit-profiles.js";
import { type SearchJob, kernel as searchKernel } from "../kernels/fit-searches.js";
import { type RunOptions, runSweep } from "../run.js";

/** Enough searches in step to keep the lanes full, unless their Jacobians would take too much memory. */
const SEARCHES_A_TILE = 4;
const JACOBIAN_ENTRIES_A_TILE = 1_000_000;
/** A rough guess at the cost of one search for each of its free parameters. */
const SECONDS_A_PARAMETER = 0.003;
const SEARCHES_A_HALF_PROFILE = 10;

export class FitSweeps {
  constructor(
    private readonly problem: Problem,
    private readonly options: RunOptions,
  ) {}

  private during(stage: string): RunOptions {
    return { ...this.options, onProgress: (progress) => this.options.onProgress?.({ ...progress, stage }) };
  }

  private async searches(job: SearchJob, points: number): Promise<(ProfilePoint | undefined)[]> {
    const width = job.start.length;
    const tileSize = clamp(
      Math.floor(JACOBIAN_ENTRIES_A_TILE / width / this.problem.target.length),
      1,
      SEARCHES_A_TILE,
    );
    const columns = { objective: {}, point: { width } };
    const sweep = {
      kernel: searchKernel,
      job,
      columns,
      points,
      tileSize,
      secondsPerPoint: SECONDS_A_PARAMETER * width,
    };
    const ends = await runSweep(sweep, this.during(job.kind));
    return Array.from(ends.objective, (objective, i) =>
      Number.isNaN(objective) ? undefined : { objective, point: ends.point.slice(i * width, (i + 1) * width) },
    );
  }

  /** Where each search ended; undefined for one that could not be run. */
  starts(count: number, seed: number): Promise<(ProfilePoint | undefined)[]> {
    const { experiment, start, target, unknowns } = this.problem;
    const firstPeriods = unknowns.map(({ original }) => unknowns.findIndex((other) => other.original === original));
    return this.searches({ kind: "starts", experiment, start, target, firstPeriods, seed }, count);
  }

  /** The closer the fit, the more exact the runs must be for their errors to stay far below one unit of χ². */
  private exactEnough({ best }: Uncertainty, finest: number): Experiment {
    const { experiment, target } = this.problem;
    const noise = Math.sqrt(best.objective) / norm(target) || 0;
    return withTolerance(experiment, clamp(noise / (100 * target.length), finest, experiment.rtol));
  }

  async bootstrap(
    uncertainty: Uncertainty,
    finest: number,
    { bootstrap, block, seed, average }: { bootstrap: number; block: number; seed: number; average: number },
  ): Promise<(Float64Array | undefined)[]> {
    const { point, prediction, residuals } = uncertainty.best;
    const { target, series } = this.problem;
    const independent = target.length / average;
    const resampling = {
      prediction,
      residuals,
      seriesLengths: series.map(({ t }) => t.length),
      inflation: Math.sqrt(independent / Math.max(1, independent - point.length)),
      block,
      seed,
    };
    const experiment = this.exactEnough(uncertainty, finest);
    const ends = await this.searches({ kind: "bootstrap", experiment, start: point, resampling }, bootstrap);
    return ends.map((end) => end?.point);
  }

  async profiles(uncertainty: Uncertainty, finest: number): Promise<Profile[]> {
    const { best, rise, information } = uncertainty;
    const experiment = this.exactEnough(uncertainty, finest);
    const halfWidths = experiment.coordinates.map((_, i) => {
      const axis = information.axis(i);
      return information.determines(axis) ? uncertainty.halfWidth(axis) : Number.POSITIVE_INFINITY;
    });
    const plan = { best: { point: best.point, objective: best.objective }, rise, halfWidths };
    const sweep = {
      kernel: profileKernel,
      job: { experiment, target: this.problem.target, plan },
      columns: PROFILE_COLUMNS,
      points: 2 * halfWidths.length,
      tileSize: 2,
      secondsPerPoint: SEARCHES_A_HALF_PROFILE * SECONDS_A_PARAMETER * halfWidths.length,
    };
    const { crossing, positions, objectives } = decodeColumns(
      PROFILE_COLUMNS,
      await runSweep(sweep, this.during("profiles")),
    );
    return experiment.coordinates.map((coordinate, i) => {
      const across = (halves: number[][], centre: number): Float64Array =>
        Float64Array.from([...halves[2 * i].toReversed(), centre, ...halves[2 * i + 1]]);
      const end = (half: number, bound: number): number =>
        Number.isNaN(crossing[half]) ? bound : valueAt(coordinate, crossing[half]);
      return {
        values: across(positions, best.point[i]).map((position) => valueAt(coordinate, position)),
        objectives: across(objectives, best.objective),
        threshold: best.objective + rise,
        interval: [end(2 * i, coordinate.bounds.low), end(2 * i + 1, coordinate.bounds.high)],
      };
    });
  }
}
