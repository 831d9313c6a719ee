// Chooses the column of times and reads it.
import { columnKey, isoDate, MILLISECONDS_A_DAY, type Warning } from "../../fit/data.js";
import { type Column, cellError, isMissing } from "./cells.js";
import { type DateOrder, isDate, readDates } from "./dates.js";
import type { Layout } from "./layout.js";
import { isNumber, type NumberFormat, readNumbers } from "./numbers.js";
import { SAMPLE_ROWS } from "./rows.js";

const DATE_NAME = /(^|[^\p{L}])(date|datum|fecha|data)/iu;
/** The word, perhaps with a unit in brackets after it. */
const TIME_NAME =
  /^(t|time|zeit|temps|tiempo|tempo|days?|tag|jour|d[ií]a|weeks?|woche|semaine|semana|months?|years?|hours?) *($|[([])/i;

/** Whether most of a column's filled cells near the top pass a test. */
export function mostly({ body }: Layout, column: number, test: (cell: string) => boolean): boolean {
  const filled = body.map(({ cells }) => cells[column] ?? "").filter((cell) => !isMissing(cell));
  const sample = filled.slice(0, SAMPLE_ROWS);
  return 2 * sample.filter(test).length > sample.length;
}

/** The first column, unless it is plainly something else (row numbers, a region, counts) and another is plainly the time. */
export function defaultTimeColumn(
  layout: Layout,
  wanted: readonly string[],
  file: string,
  warnings: Warning[],
): number {
  const { names, body } = layout;
  const holdsDates = (i: number): boolean => mostly(layout, i, isDate);
  const hasTimeName = (i: number): boolean => TIME_NAME.test(names[i]) || DATE_NAME.test(names[i]);
  if (holdsDates(0) || (hasTimeName(0) && mostly(layout, 0, isNumber))) return 0;
  const columns = [...names.keys()].slice(1);
  const other = columns.find(holdsDates) ?? columns.find((i) => TIME_NAME.test(names[i]) || /^date$/i.test(names[i]));
  if (other === undefined) return 0;
  const steps = body.slice(1).map(({ cells }, i) => Number(cells[0]) - Number(body[i].cells[0]));
  const isSpokenFor = names[0] === "1" || wanted.some((name) => columnKey(name) === columnKey(names[0]));
  const couldBeTime = !isSpokenFor && (steps.every((step) => step > 0) || steps.every((step) => step < 0));
  const [chosen, rival] = couldBeTime ? [0, other] : [other, 0];
  const message = `${file}: the time is taken from column "${names[chosen]}", not "${names[rival]}"; --time chooses`;
  warnings.push({ code: "time-column", message });
  return chosen;
}

/** Spreadsheets count days from 30 December 1899. These bounds are the years 1954 and 2091. */
const SERIAL_DATES = { origin: Date.UTC(1899, 11, 30), least: 20_000, most: 70_000 };

export interface Times {
  readonly t: Float64Array;
  readonly startDate?: string;
}

function daysFromEarliest(instants: Float64Array): Times {
  const start = instants.reduce((a, b) => Math.min(a, b));
  return { t: instants.map((instant) => (instant - start) / MILLISECONDS_A_DAY), startDate: isoDate(start) };
}

export function readTimes(
  column: Column,
  format: NumberFormat,
  order: DateOrder | undefined,
  warnings: Warning[],
): Times {
  // 20200331 is both a number and a date; a column with any plain number in it is one of numbers.
  const isPlainNumber = (cell: string): boolean => isNumber(cell) && !isDate(cell);
  const numbers = column.cells.filter(isPlainNumber).length;
  const allNumbers = numbers > 0 && column.cells.every(isNumber);
  if (!allNumbers && 2 * numbers < column.cells.length) {
    if (column.cells.some(isDate)) return daysFromEarliest(readDates(column, order));
    throw cellError(column, 0, "is neither a number nor a date with a year; --time names the column of times");
  }
  const t = readNumbers(column, format, warnings);
  const { origin, least, most } = SERIAL_DATES;
  if (!DATE_NAME.test(column.name) || t.some((time) => time < least || time > most)) return { t };
  return daysFromEarliest(t.map((serial) => origin + Math.round(serial * MILLISECONDS_A_DAY)));
}
