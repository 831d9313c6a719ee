// Several runs of one model, for the values of one parameter.
import { InputError } from "../model/errors.js";
import type { Model } from "../model/model.js";
import { parameterIndex } from "../model/names.js";
import { withValues } from "../model/parse.js";
import { type ResultHeader, resultHeader } from "../model/record.js";
import {
  type SimulateOptions,
  type SimulateSettings,
  type SimulationResult,
  simulate,
  type Trajectory,
} from "./simulate.js";

export interface FamilyResult extends ResultHeader<"simulate", SimulateSettings> {
  /** The parameter that differs between the runs. */
  readonly vary: string;
  readonly runs: readonly (Trajectory & { readonly value: number })[];
}

const MOST_RUNS = 100;

export function simulateFamily(
  model: Model,
  name: string,
  values: ArrayLike<number>,
  options: SimulateOptions,
): FamilyResult {
  if (values.length > MOST_RUNS) throw new InputError(`vary takes at most ${MOST_RUNS} values; for more use diagram`);
  const vary = model.parameters[parameterIndex(model, name)].name;
  const results = Array.from(values, (value) => simulate(withValues(model, { set: { [vary]: value } }), options));
  const runs = results.map(({ formatVersion, command, model: _, settings, ...run }, i) => ({
    value: values[i],
    ...run,
  }));
  return { ...resultHeader("simulate", model, results[0].settings), vary, runs };
}

/** The runs of either kind of result, each with the words that tell it from the others. */
export function labelledRuns(result: SimulationResult | FamilyResult): (Trajectory & { readonly label: string })[] {
  if (!("runs" in result)) return [{ ...result, label: "" }];
  return result.runs.map((run) => ({ ...run, label: `${result.vary} = ${run.value}` }));
}
