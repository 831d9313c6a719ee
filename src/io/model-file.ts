import { statSync } from "node:fs";
import { didYouMean, InputError, ModelError } from "../model/errors.js";
import type { Model, ModelValues } from "../model/model.js";
import { builtInModel, builtInModelNames, parseModel } from "../model/parse.js";
import { decodeText, isUnicode, readStart } from "./text.js";

const MAX_BYTES = 8 * 2 ** 20;

/** Reads a model file, or a built-in model by its name. A file wins over a built-in model of the same name. */
export function loadModel(fileOrName: string, values: ModelValues = {}): Model {
  const bareName = /^[^./\\]+$/.test(fileOrName);
  if (!bareName || statSync(fileOrName, { throwIfNoEntry: false })?.isFile()) return readModel(fileOrName, values);
  const names = builtInModelNames();
  if (names.includes(fileOrName)) return builtInModel(fileOrName, values);
  const withExtension = `${fileOrName}.dde`;
  const help = statSync(withExtension, { throwIfNoEntry: false })
    ? `; did you mean "${withExtension}"?`
    : didYouMean(fileOrName, names) || `; the built-in models are ${names.join(", ")}`;
  throw new InputError(`there is no file or built-in model "${fileOrName}"${help}`);
}

function readModel(path: string, values: ModelValues): Model {
  const bytes = readStart(path, MAX_BYTES + 1);
  if (bytes.length > MAX_BYTES) throw new InputError(`${path} is larger than the limit of ${MAX_BYTES / 2 ** 20} MB`);
  try {
    return parseModel(decodeText(bytes, path), { ...values, name: path });
  } catch (error) {
    if (!(error instanceof ModelError) || isUnicode(bytes) || !/\P{ASCII}/u.test(error.place.lineText)) throw error;
    throw new ModelError(`${error.reason} (the file is not UTF-8; save it as UTF-8)`, error.place);
  }
}
