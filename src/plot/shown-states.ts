import { namesOf, stateIndex } from "../model/names.js";
import { type ModelRecord, modelFromRecord } from "../model/record.js";

export const SHOWN_STATES = 8;

/** The states that were asked for, as the model spells them, or else its first few. */
export function shownStates(record: ModelRecord, wanted: readonly string[] | undefined): string[] {
  const model = modelFromRecord(record);
  const names = namesOf(model.states);
  return wanted?.map((name) => names[stateIndex(model, name)]) ?? names.slice(0, SHOWN_STATES);
}
