import { InputError } from "../model/errors.js";
import { checkNumber } from "../model/options.js";
import { checkSeed } from "../model/random.js";
import { checkSettings } from "../simulation/settings.js";
import { MILLISECONDS_A_DAY } from "./data.js";

/** A time of the model, or a date such as `2020-06-15` where the data has dates. */
export type Moment = number | string;

export interface FitOptions {
  /** Columns that hold a level, each with the expression of the model that it measures. */
  readonly observe?: Readonly<Record<string, string>>;
  /** Columns that hold new cases since the row before, each with the rate at which the model makes them. */
  readonly incidence?: Readonly<Record<string, string>>;
  /** Columns of `incidence` that hold running totals. */
  readonly difference?: readonly string[];
  /** Compares moving averages over this many rows, of the data and of the model alike. Default: 1. */
  readonly average?: number;
  /** `1` (the default), `1/observed`, or the name of a column; for all observed columns, or for each. */
  readonly weights?: string | Readonly<Record<string, string>>;
  /** The bounds of each parameter to fit. A state's name stands for its start value. */
  readonly free: Readonly<Record<string, readonly [low: number, high: number]>>;
  /** Free parameters that take a new value at each of the given moments. */
  readonly changes?: Readonly<Record<string, readonly Moment[]>>;
  /** When the model starts. Earlier rows are left out. Default: 0. */
  readonly from?: Moment;
  /** Later rows are left out. */
  readonly until?: Moment;
  /** The number of searches. The first starts from the model's values, the rest at random. Default: 16. */
  readonly starts?: number;
  /** Adds the profile likelihood of each free parameter. */
  readonly profile?: boolean;
  /** The number of bootstrap resamples. Default: none. */
  readonly bootstrap?: number;
  /** The bootstrap resamples runs of this many residuals. Default: 1, or four times `average`. */
  readonly block?: number;
  /** Default: 1. */
  readonly seed?: number;
  /** Tolerances of the search; the last steps and the derivatives use tighter ones. Defaults: 1e-6 and 1e-9. */
  readonly rtol?: number;
  readonly atol?: number;
  /** A trial that needs more steps is rejected. Default: 50,000. */
  readonly maxSteps?: number;
}

export type FitSettings = Required<Omit<FitOptions, "from" | "until">> & Pick<FitOptions, "from" | "until">;

export const FIT_OPTIONS: readonly (keyof FitOptions)[] = [
  "observe",
  "incidence",
  "difference",
  "average",
  "weights",
  "free",
  "changes",
  "from",
  "until",
  "starts",
  "profile",
  "bootstrap",
  "block",
  "seed",
  "rtol",
  "atol",
  "maxSteps",
];

export const FIT_LIMITS = {
  free: 100,
  /** Observations × free parameters. */
  jacobianEntries: 4_000_000,
  average: 1_000,
  starts: 100_000,
  bootstrap: 100_000,
} as const;

/** Fewer would leave no resample beyond each end of a 95% interval. */
const FEWEST_RESAMPLES = 40;

function checkRecord<T>(
  name: string,
  value: Readonly<Record<string, T>> | undefined,
  example: string,
): Record<string, T> {
  if (value === undefined || (typeof value === "object" && value !== null && !Array.isArray(value))) {
    return { ...value };
  }
  throw new InputError(`${name} must be an object such as ${example}`);
}

export function fitSettings(options: FitOptions): FitSettings {
  const { difference = [], weights = "1", from, until, profile = false, starts = 16, bootstrap = 0 } = options;
  const observe = checkRecord("observe", options.observe, '{ in_bed: "I" }');
  const incidence = checkRecord("incidence", options.incidence, '{ cases: "beta*S*I" }');
  const free = checkRecord("free", options.free, "{ beta: [0.1, 5] }");
  if (Object.keys({ ...observe, ...incidence }).length === 0) {
    throw new InputError("say what the data measures, with --observe COLUMN=EXPR or --incidence COLUMN=RATE");
  }
  if (Object.keys(free).length === 0) throw new InputError("say what to fit, with --free NAME=LOW:HIGH");
  if (!Array.isArray(difference)) throw new InputError("difference must be a list of columns");
  if (typeof profile !== "boolean") throw new InputError("profile must be true or false");
  if (bootstrap === 0 && (options.block ?? 1) !== 1 && options.bootstrap === undefined) {
    throw new InputError("block has a meaning only with bootstrap");
  }
  const count = (name: string, value: unknown, max?: number, min = 1): number =>
    checkNumber(name, value, { integer: true, min, max });
  const { rtol, atol, maxSteps } = checkSettings({
    rtol: options.rtol,
    atol: options.atol,
    maxSteps: options.maxSteps ?? 50_000,
  });
  const average = count("average", options.average ?? 1, FIT_LIMITS.average);
  return {
    observe,
    incidence,
    difference,
    average,
    weights: typeof weights === "object" ? checkRecord("weights", weights, '{ cases: "1/observed" }') : String(weights),
    free,
    changes: checkRecord("changes", options.changes, '{ beta: ["2020-06-15"] }'),
    from,
    until,
    starts: count("starts", starts, FIT_LIMITS.starts),
    profile,
    bootstrap: bootstrap === 0 ? 0 : count("bootstrap", bootstrap, FIT_LIMITS.bootstrap, FEWEST_RESAMPLES),
    block: count("block", options.block ?? (average > 1 ? 4 * average : 1)),
    seed: checkSeed(options.seed ?? 1),
    rtol,
    atol,
    maxSteps,
  };
}

export const INVERSE_WEIGHTS = "1/observed";

export const isWeightColumn = (rule: string): boolean => rule !== "1" && rule !== INVERSE_WEIGHTS;

/** The columns of the data that a fit reads. */
export function columnsUsed({ observe, incidence, weights = "1" }: FitOptions): string[] {
  const rules = typeof weights === "string" ? [weights] : Object.values(weights);
  return [...Object.keys({ ...observe, ...incidence }), ...rules.filter(isWeightColumn)];
}

/** The model's time of a moment. `place` starts the message. */
export function timeOf(moment: Moment, startDate: string | undefined, place: string): number {
  if (typeof moment !== "string") return checkNumber(place, moment);
  const instant = /^\d{4}-\d\d-\d\d$/.test(moment) ? Date.parse(moment) : Number.NaN;
  if (Number.isNaN(instant) || !new Date(instant).toISOString().startsWith(moment)) {
    throw new InputError(`${place}: "${moment}" is neither a number nor a date such as 2020-06-15`);
  }
  if (startDate === undefined) throw new InputError(`${place}: the data has no dates, so give a time, not ${moment}`);
  return (instant - Date.parse(startDate)) / MILLISECONDS_A_DAY;
}
