// What a fit returns. docs/fitting.md explains each field.
import type { ResultHeader } from "../model/record.js";
import type { Warning } from "./data.js";
import type { FitSettings } from "./options.js";
import type { Interval } from "./statistics.js";

/** `structural`: no data of this kind could tell. `practical`: these data do not. */
export type Cause = "structural" | "practical";

/** Intervals are of 95%. Where one would look tighter than the data allow it is null, and a standard error is NaN. */
export interface Estimate {
  readonly value: number;
  readonly standardError: number;
  /** From the Fisher information. */
  readonly interval: Interval | null;
  readonly identifiable: boolean;
  readonly bootstrap?: {
    readonly standardError: number;
    readonly interval: Interval | null;
    /** NaN for a resample whose fit failed. */
    readonly samples: Float64Array;
  };
}

export interface Profile {
  /** Rising, with the fitted value among them. */
  readonly values: Float64Array;
  readonly objectives: Float64Array;
  /** The interval holds the values whose objective is below this. It ends at a bound if the profile stays lower. */
  readonly threshold: number;
  readonly interval: Interval | null;
}

export interface ParameterEstimate extends Estimate {
  readonly kind: "parameter" | "start";
  readonly bounds: Interval;
  readonly atBound: "lower" | "upper" | null;
  /** Why it is not identifiable. */
  readonly cause: Cause | null;
  /** For a parameter that changes: when this value takes over. */
  readonly from?: number;
  readonly profile?: Profile;
}

/** Parameters that the observations cannot tell apart, or one that they say too little about. */
export interface Undetermined {
  readonly parameters: readonly string[];
  readonly cause: Cause;
  /** The one combination of them that is determined, where it is a plain product or sum. */
  readonly combination: string | null;
  readonly message: string;
}

export interface Band {
  readonly t: Float64Array;
  readonly value: Float64Array;
  readonly low: Float64Array;
  readonly high: Float64Array;
}

export interface Goodness {
  readonly rSquared: number;
  /** In per cent, over the observations that are not 0. */
  readonly meanAbsolutePercentageError: number;
}

export interface FittedSeries extends Goodness {
  readonly column: string;
  readonly expression: string;
  readonly kind: "level" | "incidence";
  readonly missing: number;
  readonly t: Float64Array;
  readonly observed: Float64Array;
  readonly fitted: Float64Array;
  readonly weights: Float64Array;
  /** The fitted curve with its pointwise 95% confidence band. */
  readonly band: Band;
}

export interface FitResult extends ResultHeader<"fit", FitSettings>, Goodness {
  /** `failed`: no start could be run. `not-converged`: the best search was still improving when it was stopped. */
  readonly status: "ok" | "not-converged" | "failed";
  readonly message: string | null;
  readonly data: { readonly name: string; readonly startDate: string | null };
  /** The weighted sum of squares. */
  readonly objective: number;
  readonly observations: number;
  readonly parameters: Readonly<Record<string, ParameterEstimate>>;
  /** In the order of `parameters`. */
  readonly correlation: readonly Float64Array[];
  readonly undetermined: readonly Undetermined[];
  /** One for each period between changes; none for a model without R0. */
  readonly r0: readonly (Estimate & { readonly from: number })[];
  readonly series: readonly FittedSeries[];
  /** Where each search ended, in the order of the starts; NaN for one that could not be run. */
  readonly searchObjectives: Float64Array;
  /** The model's text with the fitted values written in. */
  readonly fittedModel: string | null;
  readonly warnings: readonly Warning[];
}
