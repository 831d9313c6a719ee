// Checks on the options of library functions. Messages name an option as the library does; its flag is spelled alike.
import { didYouMean, InputError } from "./errors.js";

/** A misspelt option must not be ignored in silence. */
export function refuseUnknownOptions(operation: string, options: object, known: readonly string[]): void {
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw new InputError(`${operation} has no option "${unknown}"${didYouMean(unknown, known)}`);
}

export interface NumberRule {
  readonly min?: number;
  readonly max?: number;
  /** Bounds that are themselves excluded. */
  readonly above?: number;
  readonly below?: number;
  readonly integer?: boolean;
}

export function checkNumber(
  name: string,
  value: unknown,
  { min, max, above, below, integer }: NumberRule = {},
): number {
  const refuse = (wanted: string): never => {
    throw new InputError(
      value === undefined ? `${name} is required` : `${name} must be ${wanted}, not ${String(value)}`,
    );
  };
  if (typeof value !== "number" || !Number.isFinite(value)) return refuse("a finite number");
  if (integer && !Number.isInteger(value)) refuse("a whole number");
  if (above !== undefined && value <= above) refuse(`above ${above}`);
  if (below !== undefined && value >= below) refuse(`below ${below}`);
  if (min !== undefined && value < min) refuse(`at least ${min}`);
  if (max !== undefined && value > max) refuse(`at most ${max}`);
  return value;
}

export function checkChoice<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  const choice = choices.find((candidate) => candidate === value);
  if (choice !== undefined) return choice;
  throw new InputError(`${name} must be one of ${choices.join(", ")}, not "${String(value)}"`);
}
