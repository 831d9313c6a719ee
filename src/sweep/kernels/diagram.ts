import { RUN_STATUSES } from "../../engine/run-status.js";
import { type LongRunJob, longRunner, REGIMES } from "../../simulation/long-run.js";
import { type Grid, setPoint } from "../grid.js";
import type { Kernel } from "../sweep.js";

export interface DiagramJob extends LongRunJob {
  readonly grid: Grid;
  readonly parameters: Float64Array;
  readonly reportsLyapunov: boolean;
}

export type DiagramColumns = {
  readonly status: { readonly labels: typeof RUN_STATUSES };
  readonly regime: { readonly labels: typeof REGIMES };
  readonly peaks: { readonly width: number };
} & Readonly<Record<"min" | "max" | "period" | "lyapunov", Record<never, never>>>;

export function diagramColumns(peaks: number): DiagramColumns {
  const labelled = { status: { labels: RUN_STATUSES }, regime: { labels: REGIMES } };
  return { ...labelled, min: {}, max: {}, period: {}, lyapunov: {}, peaks: { width: peaks } };
}

export const kernel: Kernel<DiagramJob, DiagramColumns> = {
  name: "diagram",
  prepare(job) {
    const run = longRunner(job);
    const width = job.parameters.length;
    const length = job.grid.axes[0].values.length;
    const isCarried = job.reduction.chain !== undefined;
    // A carried row is run along its axis and back, and stored along it both times.
    const placeOf = (i: number): number =>
      isCarried && i % (2 * length) >= length ? i + length - 1 - 2 * (i % length) : i;
    const pointOf = (place: number): number =>
      isCarried ? Math.floor(place / (2 * length)) * length + (place % length) : place;

    return ({ start, count }, columns) => {
      const parameters = new Float64Array(count * width);
      for (let i = 0; i < count; i++) {
        parameters.set(job.parameters, i * width);
        setPoint(job.grid, pointOf(start + placeOf(i)), parameters, i * width);
      }
      for (const [i, verdict] of run(count, parameters).entries()) {
        const place = placeOf(i);
        columns.status[place] = RUN_STATUSES.indexOf(verdict.outcome.status);
        columns.regime[place] = REGIMES.indexOf(verdict.regime);
        columns.min[place] = verdict.min;
        columns.max[place] = verdict.max;
        columns.period[place] = verdict.period;
        if (job.reportsLyapunov) columns.lyapunov[place] = verdict.lyapunov;
        columns.peaks.set(verdict.peaks, place * verdict.peaks.length);
      }
    };
  },
};
