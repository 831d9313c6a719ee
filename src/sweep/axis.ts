import { InputError } from "../model/errors.js";
import { checkChoice, checkNumber, refuseUnknownOptions } from "../model/options.js";
import { SWEEP_LIMITS } from "./limits.js";
import { parseNumber, quoted, splitAssignment } from "./number-text.js";

/** `count` values of a parameter, with both ends included. */
export interface AxisRange {
  readonly name: string;
  readonly from: number;
  readonly to: number;
  readonly count: number;
  /** Default: `linear`. */
  readonly scale?: "linear" | "log";
}

export interface AxisList {
  readonly name: string;
  readonly values: ArrayLike<number>;
}

/** As text: `name=lo:hi:count`, `name=lo:hi:count:log` or `name=v1,v2,v3`. */
export type AxisInput = string | AxisRange | AxisList;

export interface Axis {
  readonly name: string;
  /** How the values are spaced. Those of a `list` may be in any order. */
  readonly scale: "linear" | "log" | "list";
  readonly values: Float64Array;
}

const FORMS = "name=lo:hi:count, name=lo:hi:count:log or name=v1,v2,v3";
/** Tidying goes through text, which is slow, and nobody reads the values of a longer axis. */
const MOST_TIDIED_VALUES = 100_000;

export function toAxis(input: AxisInput): Axis {
  const given = typeof input === "string" ? parseAxis(input) : input;
  if (typeof given?.name !== "string") throw new InputError(`an axis needs a name; write it as ${FORMS}`);
  return "values" in given ? listAxis(given) : rangeAxis(given);
}

/** The short form from which `toAxis` makes the same axis again. */
export function compactAxis({ name, scale, values }: Axis): AxisRange | AxisList {
  if (scale === "list") return { name, values: Array.from(values) };
  return { name, from: values[0], to: values[values.length - 1], count: values.length, scale };
}

function parseAxis(text: string): AxisRange | AxisList {
  const [name, rest] = splitAssignment(text, "axis", FORMS);
  const place = `the axis ${quoted(text)}`;
  if (!rest.includes(":")) return { name, values: rest.split(",").map((item) => parseNumber(item, place)) };
  const parts = rest.split(":", 5);
  if (parts.length === 2) throw new InputError(`${place} needs a number of values, as in ${name}=lo:hi:100`);
  if (parts.length > 4 || (parts.length === 4 && parts[3].trim() !== "log"))
    throw new InputError(`${place} is not one of ${FORMS}`);
  const [from, to, count] = parts.slice(0, 3).map((item) => parseNumber(item, place));
  return { name, from, to, count, scale: parts.length === 4 ? "log" : "linear" };
}

function checkCount(name: string, count: unknown): number {
  return checkNumber(`the number of values of ${name}`, count, { integer: true, min: 1, max: SWEEP_LIMITS.axisValues });
}

function listAxis(list: AxisList): Axis {
  const { name, values } = list;
  // With `scale` allowed, the axis of a result can be used again.
  refuseUnknownOptions(`the axis ${name}`, list, ["name", "values", "scale"]);
  checkCount(name, values?.length);
  return {
    name,
    scale: "list",
    values: Float64Array.from(values, (value) => checkNumber(`a value of ${name}`, value)),
  };
}

function rangeAxis(range: AxisRange): Axis {
  const { name } = range;
  refuseUnknownOptions(`the axis ${name}`, range, ["name", "from", "to", "count", "scale"]);
  const scale = checkChoice(`the scale of ${name}`, range.scale ?? "linear", ["linear", "log"]);
  const rule = scale === "log" ? { above: 0 } : {};
  const from = checkNumber(`the start of the ${scale} axis ${name}`, range.from, rule);
  const to = checkNumber(`the end of the ${scale} axis ${name}`, range.to, rule);
  const last = checkCount(name, range.count) - 1;
  if (last === 0 && from !== to) throw new InputError(`the axis ${name} needs 2 values or more to include both ends`);
  if (last > 0 && from === to) throw new InputError(`the axis ${name} starts and ends at ${from}`);
  const [low, high] = scale === "log" ? [Math.log10(from), Math.log10(to)] : [from, to];
  if (!Number.isFinite((high - low) * last)) throw new InputError(`the axis ${name} is too wide`);
  const [least, greatest] = [Math.min(from, to), Math.max(from, to)];
  const values = new Float64Array(last + 1);
  for (let i = 1; i < last; i++) {
    const position = low + ((high - low) * i) / last;
    const value = scale === "log" ? 10 ** position : position;
    const tidy = last <= MOST_TIDIED_VALUES ? withoutRoundingNoise(value, (to - from) / last) : value;
    values[i] = Math.min(greatest, Math.max(least, tidy));
  }
  [values[0], values[last]] = [from, to];
  return { name, scale, values };
}

/** 0.3 for 0.30000000000000004, so that a point of an axis is the number that a user would type for it. */
function withoutRoundingNoise(value: number, step: number): number {
  const short = Number(value.toPrecision(14));
  return Math.abs(short - value) <= Math.min(4 * Number.EPSILON * Math.abs(value), 1e-6 * Math.abs(step))
    ? short
    : value;
}
