// All of the library that needs nothing from Node. index.ts adds the rest.
export { InputError, ModelError } from "./model/errors.js";
export type { Model, ModelValues, ParameterTable } from "./model/model.js";
export { builtInModel, builtInModelNames, parseModel, withValues } from "./model/parse.js";
