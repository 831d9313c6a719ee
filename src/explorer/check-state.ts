// A link may come from anywhere, so each field of its state is checked before the page uses it.
import { InputError } from "../model/errors.js";
import { checkChoice, checkNumber } from "../model/options.js";
import { type Range, rangeFault } from "./range.js";
import { type ExplorerState, TABS, type Values } from "./state.js";

type Check<Value> = (value: unknown, path: string) => Value;

function refuse(path: string, wanted: string): never {
  throw new InputError(`${path} must be ${wanted}`);
}

const text: Check<string> = (value, path) => (typeof value === "string" ? value : refuse(path, "text"));
const truth: Check<boolean> = (value, path) => (typeof value === "boolean" ? value : refuse(path, "true or false"));
const number: Check<number> = (value, path) => checkNumber(path, value);

const entries: Check<Map<string, unknown>> = (value, path) =>
  typeof value === "object" && value !== null && !Array.isArray(value)
    ? new Map(Object.entries(value))
    : refuse(path, "an object");

const values: Check<Values> = (value, path) =>
  Object.fromEntries([...entries(value, path)].map(([name, item]) => [name, number(item, `${path}.${name}`)]));

function orNull<Value>(check: Check<Value>): Check<Value | null> {
  return (value, path) => (value === null ? null : check(value, path));
}

function record<Shape>(checks: { readonly [Key in keyof Shape]: Check<Shape[Key]> }): Check<Shape> {
  return (value, path) => {
    const given = entries(value, path);
    const fields = Object.entries<Check<unknown>>(checks);
    return Object.fromEntries(fields.map(([key, check]) => [key, check(given.get(key), `${path}.${key}`)])) as Shape;
  };
}

const range: Check<Range> = (value, path) => {
  const checked = record<Range>({ name: text, from: number, to: number, log: truth })(value, path);
  const fault = rangeFault(checked);
  if (fault) throw new InputError(fault);
  return checked;
};

const state = record<ExplorerState>({
  model: record({ name: text, source: text, set: values, init: values }),
  tab: (value, path) => checkChoice(path, value, TABS),
  roots: number,
  course: record({ until: orNull(number), series: orNull(text), log: truth, nearEquilibrium: truth }),
  map: orNull(record({ x: range, y: orNull(range) })),
  diagram: orNull(record({ x: range, observe: text, transient: number, until: number })),
});

export function checkState(value: unknown): ExplorerState {
  return state(value, "state");
}
