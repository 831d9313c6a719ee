// Splits a data file's text into rows of cells, finding the separator.
import { CsvError, parse } from "csv-parse/sync";
import { DATA_LIMITS } from "../../fit/data.js";
import { InputError } from "../../model/errors.js";
import type { Row } from "./cells.js";
import { isDate } from "./dates.js";
import { isNumber } from "./numbers.js";

/** A tie goes to the earlier one: `0,5;1,5` is two numbers, not three cells. */
const SEPARATORS = ["\t", ";", "|", ","];

/** The layout of a file is judged by this many rows from its top. */
export const SAMPLE_ROWS = 200;
const LONGEST_ROW = 1_000_000;

export function isValue(cell: string): boolean {
  return isNumber(cell) || isDate(cell);
}

function split(text: string, separator: string, mostRows: number): Row[] {
  const rows: Row[] = [];
  parse(text, {
    delimiter: separator,
    record_delimiter: ["\r\n", "\n", "\r"],
    ltrim: true,
    relax_quotes: true,
    relax_column_count: true,
    skip_empty_lines: true,
    skip_records_with_empty_values: true,
    max_record_size: LONGEST_ROW,
    to: mostRows,
    on_record: (record: string[], { lines }) => {
      const cells = record.map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"));
      rows.push({ line: lines, cells: separator === " " ? cells.filter(Boolean) : cells });
      return [];
    },
  });
  return rows;
}

/** How many numbers and dates a separator sets apart. */
function valuesFound(text: string, separator: string): number {
  const lines = text.slice(0, LONGEST_ROW).split(/[\r\n]+/, SAMPLE_ROWS);
  const rows = lines.map((line) => line.replace(/"[^"]*"/g, (quoted) => (isValue(quoted.slice(1, -1)) ? "0" : "text")));
  const cells = rows.flatMap((row) => (row.includes(separator) ? row.split(separator, DATA_LIMITS.columns) : []));
  return cells.filter((cell) => isValue(cell.trim())).length;
}

function findSeparator(text: string): string {
  const declared = /^"?sep=(.)"?[\r\n]/i.exec(text);
  if (declared) return declared[1];
  const counts = SEPARATORS.map((separator) => valuesFound(text, separator));
  const most = Math.max(...counts);
  if (most > 0) return SEPARATORS[counts.indexOf(most)];
  return valuesFound(text, " ") > 0 ? " " : (SEPARATORS.find((separator) => text.includes(separator)) ?? ",");
}

/** The rows that are not empty. */
export function readRows(text: string, file: string): { rows: Row[]; separator: string } {
  const separator = findSeparator(text);
  try {
    return { rows: split(text, separator, DATA_LIMITS.rows + SAMPLE_ROWS), separator };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    if (error.code !== "CSV_QUOTE_NOT_CLOSED") throw new InputError(`${file}:${error.lines}: ${error.message}`);
    const line = text.split(/\r\n|[\r\n]/).findIndex((content) => content.split('"').length % 2 === 0) + 1;
    throw new InputError(`${file}:${line}: a quotation mark is never closed`);
  }
}
