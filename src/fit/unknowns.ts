// Makes every free quantity an ordinary parameter: a start value, and each period of a parameter that changes.

import { editModelText } from "../model/edit-text.js";
import { InputError } from "../model/errors.js";
import { evaluate } from "../model/evaluate.js";
import { type Model, parameterValues } from "../model/model.js";
import { findName, namesOf, parameterIndex, requireName } from "../model/names.js";
import { checkNumber } from "../model/options.js";
import { parseModel } from "../model/parse.js";
import { clamp } from "./algebra.js";
import type { Range } from "./coordinates.js";
import type { Warning } from "./data.js";
import { FIT_LIMITS } from "./options.js";

export interface Unknown {
  /** As results call it: `beta`, `beta_2` for its second period, or `I` for a start value. */
  readonly name: string;
  readonly kind: "parameter" | "start";
  /** The name in the user's model. */
  readonly original: string;
  /** Its parameter in the varied model. */
  readonly variable: string;
  /** When it takes over from the period before; −∞ if there is none. */
  readonly since: number;
  readonly bounds: Range;
  readonly start: number;
}

export type Changes = ReadonlyMap<string, readonly number[]>;

function checkBounds(name: string, given: unknown): Range {
  if (!Array.isArray(given) || given.length !== 2) throw new InputError(`free "${name}" needs two bounds, [low, high]`);
  const [low, high] = given.map((bound) => checkNumber(`a bound of "${name}"`, bound));
  if (!(high - low > 1e-9 * Math.abs(low)) || high - low === Infinity) {
    throw new InputError(`the bounds of "${name}" must rise, not go from ${low} to ${high}; --set fixes a value`);
  }
  return { low, high };
}

function lookUp(model: Model, given: string, from: number): Pick<Unknown, "kind" | "original" | "start"> {
  const [parameters, states] = [namesOf(model.parameters), namesOf(model.states)];
  const name = given.replace(/\(0\)$/, "");
  // This gives the reason why a computed parameter cannot be free.
  if (findName(namesOf(model.definitions), name) >= 0 && findName(states, name) < 0) parameterIndex(model, name);
  const index = requireName([...parameters, ...states], name, "parameter or state", model.name);
  if (index < parameters.length) {
    return { kind: "parameter", original: parameters[index], start: model.parameters[index].value };
  }
  const state = model.states[index - parameters.length];
  const [start] = evaluate([state.init], { parameters: parameterValues(model), time: from });
  return { kind: "start", original: state.name, start };
}

export function findUnknowns(
  model: Model,
  free: Readonly<Record<string, unknown>>,
  changes: Changes,
  from: number,
  warnings: Warning[],
): Unknown[] {
  const taken = namesOf([...model.parameters, ...model.states, ...model.definitions]);
  const freshName = (stem: string, number: number): string => {
    let joint = "_";
    while (findName(taken, `${stem}${joint}${number}`) >= 0) joint += "_";
    taken.push(`${stem}${joint}${number}`);
    return `${stem}${joint}${number}`;
  };
  const unknowns: Unknown[] = [];
  for (const [given, pair] of Object.entries(free)) {
    const { kind, original, start: value } = lookUp(model, given, from);
    if (unknowns.some((other) => other.original === original)) throw new InputError(`"${original}" is free twice`);
    const bounds = checkBounds(original, pair);
    const start = clamp(Number.isNaN(value) ? bounds.low : value, bounds.low, bounds.high);
    if (start !== value) {
      const message = `${original} = ${value} in the model is outside its bounds, so the first search starts at ${start}`;
      warnings.push({ code: "outside-bounds", message });
    }
    const periods = [Number.NEGATIVE_INFINITY, ...(changes.get(original) ?? [])];
    if (unknowns.length + periods.length > FIT_LIMITS.free) {
      throw new InputError(`more than ${FIT_LIMITS.free} free parameters, which is the limit`);
    }
    for (const [period, since] of periods.entries()) {
      const name = periods.length > 1 ? freshName(original, period + 1) : original;
      unknowns.push({
        name,
        kind,
        original,
        variable: kind === "start" ? freshName(name, 0) : name,
        since,
        bounds,
        start,
      });
    }
  }
  const fixed = [...changes.keys()].find((name) => !unknowns.some(({ original }) => original === name));
  if (fixed !== undefined) throw new InputError(`"${fixed}" changes, so it must be free; give it bounds with --free`);
  return unknowns;
}

/** `if(t < 90, beta_1, beta_2)` for each parameter that changes. */
export function switchingParameters(unknowns: readonly Unknown[]): Map<string, string> {
  const texts = new Map<string, string>();
  const later = new Map<string, Unknown>();
  for (const unknown of unknowns.filter(({ name, original }) => name !== original).toReversed()) {
    const { name, original } = unknown;
    const next = later.get(original);
    texts.set(original, next ? `if(t < ${next.since}, ${name}, ${texts.get(original)})` : name);
    later.set(original, unknown);
  }
  return texts;
}

/** It is built from edited text, so that whatever depends on a free start value follows it: `init S = N - I`. */
export function variedModel(model: Model, unknowns: readonly Unknown[]): Model {
  const starts = unknowns.filter(({ kind }) => kind === "start");
  const param = switchingParameters(unknowns);
  for (const { variable, original, start } of unknowns) if (variable !== original) param.set(variable, String(start));
  const init = new Map(starts.map(({ original, variable }) => [original, variable]));
  const without = (values: Readonly<Record<string, number>>, edited: ReadonlyMap<string, string>): typeof values =>
    Object.fromEntries(Object.entries(values).filter(([name]) => !edited.has(name)));
  return parseModel(editModelText(model.source, { param, init }), {
    name: model.name,
    set: without(model.values.set, param),
    init: without(model.values.init, init),
    tables: model.values.tables,
  });
}
