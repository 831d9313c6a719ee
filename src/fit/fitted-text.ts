import { appendLines, editModelText } from "../model/edit-text.js";
import type { Problem } from "./problem.js";
import type { FitResult, Undetermined } from "./result.js";
import { switchingParameters } from "./unknowns.js";

const asText = (values: Readonly<Record<string, number>>): Map<string, string> =>
  new Map(Object.entries(values).map(([name, value]) => [name, String(value)]));

/** The user's model text with the fitted values, and those of `set` and `init`, written in. */
export function fittedText(
  { model, unknowns, experiment }: Problem,
  values: Float64Array,
  data: FitResult["data"],
  undetermined: readonly Undetermined[],
): string {
  const param = new Map([...asText(model.values.set), ...switchingParameters(unknowns)]);
  const init = asText(model.values.init);
  for (const [i, { name, kind }] of unknowns.entries()) (kind === "start" ? init : param).set(name, String(values[i]));
  const notes = [
    `Fitted to ${data.name}: ${unknowns.map(({ name }) => name).join(", ")}.`,
    ...(data.startDate ? [`t counts days from ${data.startDate}.`] : []),
    ...(experiment.from === 0 ? [] : [`The start values hold at t = ${experiment.from}; run it with --from.`]),
    ...Object.keys(model.values.tables).map(
      (name) => `${name} followed a table; give it again with --table, timed as t is here.`,
    ),
    ...undetermined.map(({ message }) => `Not determined: ${message}.`),
  ];
  // A line break in a file's name must not end the comment.
  const comments = notes.map((note) => `# ${note.replace(/[\p{Cc}\u2028\u2029]/gu, " ")}`);
  return appendLines(editModelText(model.source, { param, init }), ["", ...comments]);
}
