// What every result says about where it came from.
import type { Model, ModelValues } from "./model.js";
import { parseModel } from "./parse.js";

/** Rises when stored results change in a way that readers must migrate. */
export const FORMAT_VERSION = 1;

/** Enough to build the model again. */
export interface ModelRecord extends Required<ModelValues> {
  readonly name: string;
  readonly source: string;
  /** The value that each parameter had, whether from the text or from `set`. */
  readonly parameters: Readonly<Record<string, number>>;
}

export interface ResultHeader<Command extends string = string, Settings = unknown> {
  readonly formatVersion: number;
  readonly command: Command;
  readonly model: ModelRecord;
  /** The options that shaped the result, with their defaults filled in. */
  readonly settings: Settings;
}

export function resultHeader<Command extends string, Settings>(
  command: Command,
  model: Model,
  settings: Settings,
): ResultHeader<Command, Settings> {
  const { set, init, tables } = model.values;
  const record: ModelRecord = {
    name: model.name,
    source: model.source,
    parameters: Object.fromEntries(model.parameters.map(({ name, value }) => [name, value])),
    set: { ...set },
    init: { ...init },
    tables: { ...tables },
  };
  return { formatVersion: FORMAT_VERSION, command, model: record, settings };
}

export function modelFromRecord({ source, name, set, init, tables }: ModelRecord): Model {
  return parseModel(source, { name, set, init, tables });
}
