import { checkDelays } from "../model/delays.js";
import { InputError } from "../model/errors.js";
import type { Model } from "../model/model.js";
import { parameterIndex } from "../model/names.js";
import { checkNumber, refuseUnknownOptions } from "../model/options.js";

/** The values that a parameter runs through. The ends may come in either order. */
export interface ParameterRange {
  readonly name: string;
  readonly from: number;
  readonly to: number;
}

export interface Range {
  /** As the model spells it. */
  readonly name: string;
  /** A position in the model's parameters. */
  readonly index: number;
  readonly low: number;
  readonly high: number;
}

/** Narrower than this, for its size, a range has too few distinct numbers to take steps in. */
const NARROWEST = 1e-6;

/** Checks the ranges of the options `x` and `y`, in that order. */
export function readRanges(model: Model, given: readonly ParameterRange[]): Range[] {
  const ranges = given.map((range, k) => readRange(model, "xy"[k], range));
  if (ranges[0].index === ranges[1]?.index)
    throw new InputError(`x and y are both ${ranges[0].name}; they must differ`);
  for (let corner = 0; corner < 2 ** ranges.length; corner++) {
    const parameters = [...model.parameters];
    for (const [k, { name, index, low, high }] of ranges.entries())
      parameters[index] = { name, value: (corner >> k) & 1 ? high : low };
    checkDelays({ ...model, parameters });
  }
  return ranges;
}

function readRange(model: Model, option: string, range: ParameterRange): Range {
  if (typeof range?.name !== "string") throw new InputError(`${option} is required, as { name, from, to }`);
  refuseUnknownOptions(`the range ${option}`, range, ["name", "from", "to"]);
  const index = parameterIndex(model, range.name);
  const { name } = model.parameters[index];
  const limits = { min: -1e100, max: 1e100 };
  const ends = [
    checkNumber(`the start of ${name}`, range.from, limits),
    checkNumber(`the end of ${name}`, range.to, limits),
  ];
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  if (high - low > Math.max(1e-100, NARROWEST * Math.abs(high))) return { name, index, low, high };
  throw new InputError(
    `the range of ${name}, ${low} to ${high}, is too narrow: its ends must differ by a millionth or more`,
  );
}

export function rangeSetting({ name, low, high }: Range): ParameterRange {
  return { name, from: low, to: high };
}

/** Both ends and `count` values between them. They are uneven, so as not to fall on a special point at a round number. */
export function spread({ low, high }: Range, count: number): number[] {
  const inner = Array.from(
    { length: count },
    (_, i) => low + ((high - low) * (i + 1 + 0.1 * Math.sin(i + 1))) / (count + 1),
  );
  return [low, high, ...inner];
}

/** All the parameters, with the given values for those of the ranges. */
export function withFree(fixed: Float64Array, ranges: readonly Range[], free: ArrayLike<number>): Float64Array {
  const parameters = fixed.slice();
  for (let k = 0; k < ranges.length; k++) parameters[ranges[k].index] = free[k];
  return parameters;
}

/** A range that the user did not ask for, or undefined where it is empty or would make a delay negative. */
export function validRange(model: Model, name: string, from: number, to: number): Range | undefined {
  try {
    return readRanges(model, [{ name, from, to }])[0];
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
