// Numbers with a decimal point or comma, and with or without thousands separators.
import type { Warning } from "../../fit/data.js";
import { type Column, cellError, isMissing, LONGEST_VALUE } from "./cells.js";

export const DECIMAL_MARKS = ["point", "comma"] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

/** Groups are of three digits, or of two before the last three as in South Asia: 12,34,567. */
function numberPattern(mark: string, separator: string): RegExp {
  const group = `[${separator} '’]`;
  const whole = `\\d*|[1-9]\\d{0,2}(?:${group}\\d{3})+|[1-9]\\d?(?:${group}\\d{2})+${group}\\d{3}`;
  return new RegExp(`^([-+]?)(?=[${mark}]?\\d)(${whole})(?:[${mark}](\\d*))?(e[-+]?\\d+)?$`, "i");
}

const PATTERNS: Readonly<Record<DecimalMark, RegExp>> = {
  point: numberPattern(".", ","),
  comma: numberPattern(",", "."),
};

/** NaN where the cell is no number with this decimal mark. */
function readNumber(cell: string, mark: DecimalMark): number {
  const match = cell.length <= LONGEST_VALUE && PATTERNS[mark].exec(cell.normalize("NFKC").replace(/[−–]/g, "-"));
  if (!match) return Number.NaN;
  const [, sign, whole, fraction = "", exponent = ""] = match;
  const value = Number(`${sign}0${whole.replace(/\D/g, "")}.${fraction}${exponent}`);
  return Number.isFinite(value) ? value : Number.NaN;
}

export function isNumber(cell: string): boolean {
  return DECIMAL_MARKS.some((mark) => !Number.isNaN(readNumber(cell, mark)));
}

/** The only decimal mark that the cell can be read with, if there is just one. */
function markShownBy(cell: string): DecimalMark | undefined {
  const possible = /[.,]/.test(cell) ? DECIMAL_MARKS.filter((mark) => !Number.isNaN(readNumber(cell, mark))) : [];
  return possible.length === 1 ? possible[0] : undefined;
}

/** The decimal mark of the cells that can be read only one way, unless they disagree. */
export function commonDecimalMark(cells: readonly string[]): DecimalMark | undefined {
  const shown = new Set(cells.map(markShownBy).filter((mark) => mark !== undefined));
  return shown.size === 1 ? [...shown][0] : undefined;
}

export interface NumberFormat {
  /** The user's choice. */
  readonly decimal: DecimalMark | undefined;
  /** What the file as a whole shows. */
  readonly decimalOfFile: () => DecimalMark | undefined;
  readonly separator: string;
}

export function readNumbers(column: Column, format: NumberFormat, warnings: Warning[]): Float64Array {
  const mark = format.decimal ?? decimalMarkOf(column, format, warnings);
  return Float64Array.from(column.cells, (cell, row) => {
    const value = readNumber(cell, mark);
    if (!Number.isNaN(value) || isMissing(cell)) return value;
    if (isNumber(cell)) throw cellError(column, row, `does not fit the column's decimal ${mark}`);
    throw cellError(column, row, "is not a finite number; for a missing value leave the cell empty or write NA");
  });
}

function decimalMarkOf(column: Column, { decimalOfFile, separator }: NumberFormat, warnings: Warning[]): DecimalMark {
  const telling = column.cells.find((cell) => markShownBy(cell) !== undefined);
  if (telling !== undefined) return markShownBy(telling) as DecimalMark;
  // Whatever has a mark now looks like 1.234 or 1,234.
  const row = column.cells.findIndex((cell) => /[.,]/.test(cell) && isNumber(cell));
  if (row < 0) return "point";
  const ofFile = decimalOfFile();
  if (ofFile) return ofFile;
  const cell = column.cells[row];
  const readings = DECIMAL_MARKS.map((mark) => `${readNumber(cell, mark)} (--decimal ${mark})`);
  if (separator === ",") {
    const { message } = cellError(column, row, `is read as ${readings[0]}, not as ${readings[1]}`);
    if (cell.includes(",")) warnings.push({ code: "thousands", message });
    return "point";
  }
  // Counts with thousands points have small values without a point among them; output with three decimals has none.
  const hasWholeNumbers = column.cells.some((other) => /^-?[1-9]\d*$/.test(other));
  if (separator !== ";" && cell.includes(".") && !hasWholeNumbers) return "point";
  throw cellError(column, row, `is ambiguous: it can be ${readings.join(" or ")}`);
}
