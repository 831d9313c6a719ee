import { InputError } from "../model/errors.js";
import { FORMAT_VERSION, type ResultHeader } from "../model/record.js";

/** Checks that what was read from `path` is a result that this version understands. */
export function checkHeader(value: unknown, path: string): ResultHeader {
  const { formatVersion = 0, command, model } = (value ?? {}) as Partial<ResultHeader>;
  if (formatVersion > FORMAT_VERSION)
    throw new InputError(`${path} has format version ${formatVersion}, and needs a newer taumap`);
  const texts = [command, model?.name, model?.source];
  if (formatVersion !== FORMAT_VERSION || texts.some((text) => typeof text !== "string"))
    throw new InputError(`${path} is not a result of taumap`);
  return value as ResultHeader;
}
