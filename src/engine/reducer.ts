import type { IntegrationProgram } from "../codegen/integration.js";
import { type IntegratorSettings, Lanes } from "./integrator.js";
import type { RunOutcome } from "./run-status.js";

/** In the order of `Regime` in assembly/reduction/regime.ts. `irregular` awaits a Lyapunov exponent. */
const CORE_REGIMES = ["steady", "periodic", "chaotic", "diverged", "undecided", "irregular"] as const;
const FIXED_FIELDS = 5;
/** Lower than for a single run: only the long-term verdict matters here. */
const GROWTH_LIMIT = 1e20;

export interface Reduction {
  /** Where the transient ends. */
  readonly start: number;
  readonly until: number;
  /** The states that must be at rest too before a run is called steady. */
  readonly watched: readonly number[];
  /** States that can grow back only from what is left of them. A run in which one sinks below atol is undecided. */
  readonly selfSeeded: readonly number[];
  /** The most peaks to report for a run. */
  readonly peaks: number;
  /** Whether to report the bounds of the watched states. */
  readonly bounds?: boolean;
  /** So many runs in a row form a chain, in which each starts from the end of the one before. */
  readonly chain?: { readonly length: number; readonly longestDelay: number };
}

export interface StateBounds {
  /** Over the whole run. */
  readonly lowest: number;
  readonly highest: number;
  /** Over the later half of the window. */
  readonly min: number;
  readonly max: number;
}

export interface RunSummary {
  readonly outcome: RunOutcome;
  readonly regime: (typeof CORE_REGIMES)[number];
  readonly min: number;
  readonly max: number;
  readonly period: number;
  readonly lyapunov: number;
  /** One period's peaks, or else the latest; padded with NaN. */
  readonly peaks: Float64Array;
  readonly bounds: StateBounds[];
}

/** Runs that are reduced inside the core to a summary of their one observable. */
export class Reducer extends Lanes {
  constructor(program: IntegrationProgram, settings: IntegratorSettings) {
    super(program, settings, GROWTH_LIMIT);
  }

  reduce(runs: number, parameters: ArrayLike<number>, reduction: Reduction): RunSummary[] {
    const { core } = this;
    const { start, until, selfSeeded, peaks, bounds = false, chain = { length: 1, longestDelay: 0 } } = reduction;
    const watched = [...new Set([...selfSeeded, ...reduction.watched])];
    const bounded = bounds ? reduction.watched : [];
    const length = FIXED_FIELDS + peaks + (bounds ? 4 * watched.length : 0);
    const [summaries, watchList] = [this.block("summaries", runs * length), this.block("watched", watched.length)];
    core.integers(watchList, watched.length).set(watched);
    core.exports.reduceRuns(start, watchList, watched.length, selfSeeded.length, Number(bounds), peaks, summaries);
    core.exports.chainRuns(chain.length, chain.longestDelay);
    this.start(runs, parameters, until);
    this.finish();
    const all = core.floats(summaries, runs * length).slice();
    return this.outcomes(runs).map((outcome, run) => {
      const fields = all.subarray(run * length, (run + 1) * length);
      const [regime, min, max, period, lyapunov] = fields;
      const boundsOf = (i: number): StateBounds => {
        const [lowest, highest, low, high] = fields.subarray(FIXED_FIELDS + peaks + 4 * i);
        return { lowest, highest, min: low, max: high };
      };
      const heights = fields.subarray(FIXED_FIELDS, FIXED_FIELDS + peaks);
      return {
        outcome,
        regime: CORE_REGIMES[regime],
        min,
        max,
        period,
        lyapunov,
        peaks: heights,
        bounds: bounded.map((state) => boundsOf(watched.indexOf(state))),
      };
    });
  }
}
