import { statSync } from "node:fs";
import { didYouMean, InputError } from "../model/errors.js";
import type { Model, ModelValues } from "../model/model.js";
import { builtInModel, builtInModelNames, parseModel } from "../model/parse.js";
import { readTextFile } from "./text.js";

const MAX_BYTES = 8 * 2 ** 20;

/** Reads a model file, or a built-in model by its name. A file wins over a built-in model of the same name. */
export function loadModel(fileOrName: string, values: ModelValues = {}): Model {
  const bareName = /^[^./\\]+$/.test(fileOrName);
  if (!bareName || statSync(fileOrName, { throwIfNoEntry: false })?.isFile()) {
    return parseModel(readTextFile(fileOrName, { maxBytes: MAX_BYTES }), { ...values, name: fileOrName });
  }
  const names = builtInModelNames();
  if (names.includes(fileOrName)) return builtInModel(fileOrName, values);
  const withExtension = `${fileOrName}.dde`;
  const help = statSync(withExtension, { throwIfNoEntry: false })
    ? `; did you mean "${withExtension}"?`
    : didYouMean(fileOrName, names) || `; the built-in models are ${names.join(", ")}`;
  throw new InputError(`there is no file or built-in model "${fileOrName}"${help}`);
}
