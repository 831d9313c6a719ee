// Finds the header and the rows of data among titles, units, comments and totals.
import { columnKey, DATA_LIMITS, type Warning } from "../../fit/data.js";
import { InputError } from "../../model/errors.js";
import { isMissing, type Row } from "./cells.js";
import { isValue, SAMPLE_ROWS } from "./rows.js";

export interface Layout {
  /** A column with no name is called by its number, from 1. */
  readonly names: readonly string[];
  readonly body: readonly Row[];
}

const filledCells = ({ cells }: Row): number => cells.filter(Boolean).length;
const hasValue = ({ cells }: Row): boolean => cells.some(isValue);
const isComment = ({ cells }: Row): boolean => cells[0].startsWith("#") && !isMissing(cells[0]);

/** A name, as against a value or a unit in brackets. */
const isName = (cell: string): boolean => !isMissing(cell) && !isValue(cell) && !/^[([].*[)\]]$/.test(cell);

/** The data begins at the first row that has no text in the columns where values are common. */
function firstDataRow(rows: readonly Row[]): number {
  const counts: number[] = [];
  for (const { cells } of rows) {
    for (const [i, cell] of cells.entries()) counts[i] = (counts[i] ?? 0) + Number(isValue(cell));
  }
  const most = Math.max(...counts);
  const fitsColumn = (cell: string, i: number): boolean => 2 * counts[i] <= most || isValue(cell) || isMissing(cell);
  return rows.findIndex((row) => filledCells(row) > 1 && hasValue(row) && row.cells.every(fitsColumn));
}

/** NumPy writes its header as a comment. */
function headerCells({ cells }: Row, separator: string): string[] {
  const uncommented = cells.with(0, cells[0].replace(/^#\s*/, ""));
  return separator === " " ? uncommented.filter(Boolean) : uncommented;
}

/** Of the rows above the data: the one with the most wanted names, then with the most names, then the lowest. */
function findHeader(top: readonly Row[], wanted: readonly string[], separator: string): Row | undefined {
  const start = firstDataRow(top);
  const keys = new Set(wanted.map(columnKey));
  let [header, best]: [Row | undefined, number] = [undefined, 0];
  for (const row of start < 0 ? top.slice(0, 1) : top.slice(0, start)) {
    const cells = headerCells(row, separator);
    if (!cells.slice(1).some((cell) => !isMissing(cell)) || !cells.some(isName)) continue;
    const matches = cells.filter((cell) => keys.has(columnKey(cell))).length;
    // A comment that happens to have many words is no match for a plain row of names.
    const score = matches * DATA_LIMITS.columns + (isComment(row) ? 0.5 : cells.filter(isName).length);
    if (score >= best) [header, best] = [row, score];
  }
  return header;
}

export function findLayout(rows: readonly Row[], file: string, wanted: readonly string[], separator: string): Layout {
  const wide = rows.find(({ cells }) => cells.length > DATA_LIMITS.columns);
  if (wide) {
    throw new InputError(`${file}:${wide.line}: ${wide.cells.length} columns; the limit is ${DATA_LIMITS.columns}`);
  }
  if (rows.length === 0) throw new InputError(`${file} is empty`);
  if (rows.every((row) => filledCells(row) < 2)) {
    throw new InputError(`${file} needs a column of times and one of values, separated by commas, semicolons or tabs`);
  }
  const header = findHeader(rows.slice(0, SAMPLE_ROWS), wanted, separator);
  const isRepeatedHeader = ({ cells }: Row): boolean => cells.every((cell, i) => cell === header?.cells[i]);
  const below = rows.filter((row) => row.line > (header?.line ?? 0) && !isComment(row) && !isRepeatedHeader(row));
  const start = below.findIndex((row) => hasValue(row) && (header !== undefined || filledCells(row) > 1));
  if (start < 0) throw new InputError(`${file} has no rows of data`);
  const body = below.slice(start);
  if (body.length > DATA_LIMITS.rows || rows.length >= DATA_LIMITS.rows + SAMPLE_ROWS) {
    throw new InputError(`${file} has more than ${DATA_LIMITS.rows} rows, which is the limit`);
  }
  const given = header ? headerCells(header, separator) : body[0].cells.map(() => "");
  const long = body.find(({ cells }) => cells.findLastIndex(Boolean) >= given.length && cells.some(isValue));
  if (long) {
    const help = separator === "," ? "; a number with a comma in it needs quotation marks" : "";
    throw new InputError(`${file}:${long.line}: ${long.cells.length} cells under ${given.length} columns${help}`);
  }
  return { names: given.map((name, i) => name || String(i + 1)), body };
}

/** Leaves out the totals and notes under the data, and the rows that have no time. */
export function rowsWithTimes(body: readonly Row[], timeColumn: number, file: string, warnings: Warning[]): Row[] {
  const timeOf = ({ cells }: Row): string => cells[timeColumn] ?? "";
  // A label with digits beside values may be a mistyped date, which must be reported rather than dropped.
  const isFooter = (row: Row): boolean =>
    !isValue(timeOf(row)) && (!/\d/.test(timeOf(row)) || !row.cells.some(isValue));
  const last = body.findLastIndex((row) => !isFooter(row));
  const isKept = (row: Row, i: number): boolean => (last < 0 || i <= last) && !isMissing(timeOf(row));
  const dropped = body.filter((row, i) => !isKept(row, i) && hasValue(row));
  if (dropped.length > 0) {
    const others = dropped.length > 1 ? `, and so are ${dropped.length - 1} more` : "";
    warnings.push({
      code: "no-time",
      message: `${file}:${dropped[0].line}: the row has no time and is left out${others}`,
    });
  }
  return body.filter(isKept);
}
