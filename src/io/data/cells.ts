// What one cell of a data file can be.
import { InputError } from "../../model/errors.js";

export interface Row {
  /** Counts from 1. */
  readonly line: number;
  readonly cells: readonly string[];
}

/** One column of the rows under the header. */
export interface Column {
  readonly file: string;
  readonly name: string;
  readonly cells: readonly string[];
  readonly lines: readonly number[];
}

const QUOTED_LENGTH = 40;

export function cellError({ file, name, cells, lines }: Column, row: number, fault: string): InputError {
  const text = cells[row].length > QUOTED_LENGTH ? `${cells[row].slice(0, QUOTED_LENGTH)}…` : cells[row];
  return new InputError(`${file}:${lines[row]}: ${JSON.stringify(text)} in column "${name}" ${fault}`);
}

/** The usual marks for "no value", and a spreadsheet's error cells such as #N/A and #DIV/0!. */
const MISSING = /^(|n\.?\/?a\.?|<na>|nan|nat|null|none|missing|n\.?d\.?|[-–—]+|\.+|\?|:|#n\/?[avd]|#[\p{L}/0]+[!?])$/iu;

export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

/** No number or date is longer, so longer text is never matched against their patterns. */
export const LONGEST_VALUE = 64;
