import { InputError } from "../model/errors.js";
import type { ParameterTable } from "../model/model.js";
import { findName } from "../model/names.js";
import type { DataOptions } from "./data/parse-data.js";
import { readData } from "./data-file.js";

export interface TableFile {
  readonly table: ParameterTable;
  /** The date of time 0, where the times are dates. */
  readonly startDate: string | undefined;
  readonly warnings: readonly string[];
}

/** The values that a parameter takes over time: the column with its name, or else the only one beside the times. */
export function readTableFile(parameter: string, path: string, options: DataOptions): TableFile {
  const data = readData(path, options);
  const names = Object.keys(data.columns);
  const lowerCase = names.map((name) => name.toLowerCase());
  const candidates = [findName(names, parameter), findName(lowerCase, parameter.toLowerCase())];
  const name = names.length === 1 ? names[0] : names[candidates.find((index) => index >= 0) ?? -1];
  if (name === undefined) {
    const found = names.length > 0 ? `it has ${names.join(", ")}` : "it has none";
    throw new InputError(`${path} needs one column of values, or one called "${parameter}"; ${found}`);
  }
  const column = data.columns[name];
  const rows = [...column.keys()].filter((row) => !Number.isNaN(column[row]));
  const warnings = data.warnings.map(({ message }) => message);
  if (rows.length < column.length)
    warnings.push(`${path}: left out ${column.length - rows.length} of the rows, which have no value for ${parameter}`);
  const table = { times: rows.map((row) => data.t[row]), values: rows.map((row) => column[row]) };
  return { table, startDate: data.startDate, warnings };
}
