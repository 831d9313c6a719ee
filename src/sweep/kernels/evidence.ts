import { RUN_STATUSES } from "../../engine/run-status.js";
import { type LongRunJob, longRunner, REGIMES } from "../../simulation/long-run.js";
import { drawWaves, type HistorySource } from "../../simulation/random-history.js";
import type { Kernel } from "../sweep.js";

export interface EvidenceJob extends LongRunJob {
  readonly parameters: Float64Array;
  readonly histories: HistorySource;
}

/** See `StateBounds`. Each has a value for every state. */
const BOUNDS = ["lowest", "highest", "min", "max"] as const;

export type EvidenceColumns = {
  readonly status: { readonly labels: typeof RUN_STATUSES };
  readonly regime: { readonly labels: typeof REGIMES };
  readonly period: Record<never, never>;
} & Readonly<Record<(typeof BOUNDS)[number], { readonly width: number }>>;

export function evidenceColumns(states: number): EvidenceColumns {
  const each = { width: states };
  const bounds = { lowest: each, highest: each, min: each, max: each };
  return { status: { labels: RUN_STATUSES }, regime: { labels: REGIMES }, period: {}, ...bounds };
}

export const kernel: Kernel<EvidenceJob, EvidenceColumns> = {
  name: "evidence",
  prepare(job) {
    const run = longRunner(job);
    return ({ start, count }, columns) => {
      const sets = Array.from({ length: count }, (_, i) => [
        ...job.parameters,
        ...drawWaves(job.histories, start + i).flat(),
      ]);
      for (const [i, { outcome, regime, period, bounds }] of run(count, Float64Array.from(sets.flat())).entries()) {
        columns.status[i] = RUN_STATUSES.indexOf(outcome.status);
        columns.regime[i] = REGIMES.indexOf(regime);
        columns.period[i] = period;
        for (const name of BOUNDS)
          columns[name].set(
            bounds.map((state) => state[name]),
            i * bounds.length,
          );
      }
    };
  },
};
