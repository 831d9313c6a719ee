// The observations that a model is fitted to.
import { didYouMean, InputError } from "../model/errors.js";

/** The largest data set that is accepted. */
export const DATA_LIMITS = { rows: 200_000, columns: 2_000, bytes: 50_000_000 } as const;

export const MILLISECONDS_A_DAY = 86_400_000;

export interface Warning {
  readonly code: string;
  readonly message: string;
}

export interface DataSet {
  /** What messages call the data, usually the file's name. Default: `data`. */
  readonly name?: string;
  /** The time of each row. */
  readonly t: ArrayLike<number>;
  /** A value for each row, by column name. NaN is a missing value. */
  readonly columns: Readonly<Record<string, ArrayLike<number>>>;
  /** Where the times are days: the date of t = 0, in ISO 8601 form. */
  readonly startDate?: string;
  /** What the reader assumed or left out. */
  readonly warnings?: readonly Warning[];
}

/** A date without a time zone counts as UTC, so that no day is 23 hours long. */
export function isoDate(milliseconds: number): string {
  return new Date(milliseconds).toISOString().replace("T00:00:00.000Z", "");
}

/** Column names match whatever their letter case, spacing and commas. */
export function columnKey(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_,]+/g, " ")
    .trim();
}

const LISTED_COLUMNS = 30;

/** The position of a column that a user named. An exact match wins over one in another letter case. */
export function findColumn(names: readonly string[], wanted: string, dataName: string): number {
  const matches = (same: (name: string) => boolean): number[] => names.flatMap((name, i) => (same(name) ? [i] : []));
  const exact = matches((name) => name === wanted);
  const found = exact.length > 0 ? exact : matches((name) => columnKey(name) === columnKey(wanted));
  if (found.length === 1) return found[0];
  if (found.length > 1) throw new InputError(`${dataName} has ${found.length} columns called "${wanted}"; rename one`);
  const listed = names.slice(0, LISTED_COLUMNS).map((name) => `"${name}"`);
  const help =
    didYouMean(wanted, names) || `; it has ${listed.join(", ")}${names.length > LISTED_COLUMNS ? ", …" : ""}`;
  throw new InputError(`${dataName} has no column "${wanted}"${help}`);
}
