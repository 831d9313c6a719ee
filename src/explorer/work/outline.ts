// Checks a model's text, and carries the values and the views over to it where they still apply.
import { InputError } from "../../model/errors.js";
import type { Model } from "../../model/model.js";
import { findName, namesOf } from "../../model/names.js";
import { parseExpression, parseModel, withValues } from "../../model/parse.js";
import type { Outline, OutlineJob } from "../protocol.js";
import { type Range, stretchedTo } from "../range.js";
import { filterValues, type ModelInput, ownValue, type Values, type Views } from "../state.js";
import { parameterRanges, shortestCourse, suggestSweeps } from "./suggest.js";

export function outlineOf({ model: given, views, before }: OutlineJob): Outline {
  const plain = parseModel(given.source, { name: given.name });
  const written = new Map(plain.parameters.map(({ name, value }) => [name, value]));
  const earlier = new Map(before.map((item) => [item.range.name, item]));
  const isRewritten = (name: string): boolean =>
    earlier.has(name) && earlier.get(name)?.written !== (written.get(name) ?? null);

  const computed = plain.definitions.filter(({ kind }) => kind === "parameter");
  const input: ModelInput = {
    ...given,
    // A value that was just typed in the text wins over the slider.
    set: filterValues(respelled(given.set, [...written.keys(), ...namesOf(computed)]), (name) => !isRewritten(name)),
    init: respelled(given.init, namesOf(plain.states)),
  };
  // The ranges follow from the text alone, so that a link opens with the same ones.
  const freed = filterValues(input.set, (name) => !written.has(name));
  const model = Object.keys(freed).length > 0 ? withValues(plain, { set: freed }) : plain;
  const ranges = parameterRanges(model);
  const parameters = ranges.map((range) => ({ range, written: written.get(range.name) ?? null }));
  const series = namesOf([...model.states, ...model.definitions.filter(({ kind }) => kind === "let")]);
  const reaching = ranges.map((range) => stretchedTo(range, ownValue(input.set, range.name) ?? range.from));
  const fitted = fitViews(views, model, reaching, series);
  return { model: input, parameters, series, views: fitted, shortestCourse: shortestCourse(model, ranges) };
}

/** The values of the known names, spelled as the model spells them. */
function respelled(values: Values, known: readonly string[]): Values {
  const found = Object.entries(values).map(([name, value]) => [known[findName(known, name)], value] as const);
  return Object.fromEntries(found.filter(([name]) => name !== undefined));
}

function fitViews(
  { course, map, diagram }: Views,
  model: Model,
  ranges: readonly Range[],
  series: readonly string[],
): Views {
  const suggested = suggestSweeps(model, ranges);
  const names = new Set(namesOf(ranges));
  return {
    course: { ...course, series: series.find((name) => name === course.series) ?? null },
    map: map && names.has(map.x.name) && (!map.y || names.has(map.y.name)) ? map : suggested.map,
    diagram: diagram && names.has(diagram.x.name) && canObserve(model, diagram.observe) ? diagram : suggested.diagram,
  };
}

function canObserve(model: Model, text: string): boolean {
  try {
    parseExpression(model, text);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
