// Dates in their usual spellings. The order of day and month is settled for a column as a whole, never cell by cell.
import { isoDate, MILLISECONDS_A_DAY } from "../../fit/data.js";
import { type Column, cellError, LONGEST_VALUE } from "./cells.js";
import { monthNumber } from "./month-names.js";

export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

interface WrittenDate {
  /** Three runs of digits. */
  readonly fields: readonly string[];
  /** Where the spelling shows it. */
  readonly order: DateOrder | undefined;
  /** Milliseconds to add: the time of day in UTC, and the days since Monday of week 1 for a week. */
  readonly offset: number;
}

const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? */;
const CLOCK = /(?:t|,? +)(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? *([ap]m)? *(?:z|utc|gmt)?(?:([-+])(\d\d):?(\d\d)?)?$/;

function clockTime([, hour, minute, second = "0", half, sign, zoneHour = "0", zoneMinute = "0"]: string[]): number {
  if (+hour > 24 || +minute > 59 || +second > 60) return Number.NaN;
  const hours = half ? (+hour % 12) + (half === "pm" ? 12 : 0) : +hour;
  // Midnight in a time zone is that zone's date, with or without daylight saving.
  const isMidnight = hours === 0 && +minute === 0 && +second === 0;
  const zone = isMidnight ? 0 : (sign === "-" ? -1 : 1) * (60 * +zoneHour + +zoneMinute);
  return 1000 * (60 * (60 * hours + +minute - zone) + +second);
}

/** ISO 8601: week 1 is the one that holds 4 January. */
function weekDate(year: string, week: number, weekday: number): WrittenDate | undefined {
  const sinceMonday = (new Date(Date.UTC(+year, 0, 4)).getUTCDay() + 6) % 7;
  const offset = (7 * (week - 1) + weekday - 1 - sinceMonday) * MILLISECONDS_A_DAY;
  return week >= 1 && week <= 53 ? { fields: [year, "1", "4"], order: "ymd", offset } : undefined;
}

function withMonthName(words: string[], offset: number): WrittenDate | undefined {
  const position = words.findIndex((word) => /\D/.test(word));
  const month = monthNumber(words[position]);
  const numbers = words.toSpliced(position, 1);
  if (month === undefined || numbers.some((word) => /\D/.test(word))) return undefined;
  if (numbers.length === 1 && numbers[0].length === 4) numbers.unshift("1");
  if (numbers.length !== 2) return undefined;
  const [day, year] = numbers[0].length === 4 ? numbers.toReversed() : numbers;
  return { fields: [day, String(month), year], order: "dmy", offset };
}

function splitDate(cell: string): WrittenDate | undefined {
  if (cell.length > LONGEST_VALUE || !/\d/.test(cell)) return undefined;
  const whole = cell.normalize("NFKC").toLowerCase().replace(WEEKDAY, "");
  const clock = CLOCK.exec(whole);
  const [text, offset] = clock ? [whole.slice(0, clock.index), clockTime(clock)] : [whole, 0];
  const week = /^(\d{4})-?w(\d\d)(?:-?([1-7]))?$/.exec(text);
  if (week) return weekDate(week[1], +week[2], +(week[3] ?? 1));
  const compact = /^((?:1[89]|20)\d\d)(0\d|1[0-2])([0-3]\d)$/.exec(text) ?? /^(\d{4})[-/](\d\d?)$/.exec(text);
  if (compact) return { fields: [compact[1], compact[2], compact[3] ?? "1"], order: "ymd", offset };
  const plain = text.replace(/(?<=\d)(st|nd|rd|th|er)\b| (of|de) |[年月日년월일]/g, " ");
  const words = plain.match(/\d+|\p{L}+/gu) ?? [];
  if (words.some((word) => /\D/.test(word))) return withMonthName(words, offset);
  if (!/^(\d{1,2}|\d{4})[-–/. ]+\d{1,2}[-–/. ]+(\d{1,2}|\d{4})[. ]*$/.test(plain)) return undefined;
  return { fields: words, order: words[0]?.length === 4 ? "ymd" : undefined, offset };
}

/** Whether the cell is spelt like a date. It may still be one that does not exist. */
export function isDate(cell: string): boolean {
  return splitDate(cell) !== undefined;
}

/** Milliseconds since 1970, or NaN for a date that does not exist. Two-digit years run from 1969 to 2068, as in POSIX. */
function instant({ fields, order: ownOrder, offset }: WrittenDate, columnOrder: DateOrder): number {
  const [year, month, day] = [..."ymd"].map((part) => fields[(ownOrder ?? columnOrder).indexOf(part)]);
  if (year.length !== 2 && year.length !== 4) return Number.NaN;
  const century = year.length === 4 ? 0 : +year < 69 ? 2000 : 1900;
  const date = new Date(Date.UTC(century + +year, +month - 1, +day));
  return date.getUTCMonth() === +month - 1 && date.getUTCDate() === +day ? date.getTime() + offset : Number.NaN;
}

interface Reading {
  readonly order: DateOrder;
  readonly instants: Float64Array;
  /** The first row that it cannot read, or the number of rows. */
  readonly reach: number;
  readonly span: number;
}

function readInOrder(dates: readonly WrittenDate[], order: DateOrder): Reading {
  const instants = Float64Array.from(dates, (date) => instant(date, order));
  const [failed, sorted] = [instants.findIndex(Number.isNaN), instants.toSorted()];
  return { order, instants, reach: failed < 0 ? dates.length : failed, span: sorted[dates.length - 1] - sorted[0] };
}

const LONGEST_SPAN_OF_SHORT_YEARS = 60 * 365 * MILLISECONDS_A_DAY;

/** Milliseconds since 1970 for each cell. */
export function readDates(column: Column, order: DateOrder | undefined): Float64Array {
  const dates = column.cells.map((cell, row) => {
    const date = splitDate(cell);
    if (date) return date;
    throw cellError(column, row, "is not a date with a day, a month and a year, such as 2020-03-31");
  });
  const readings = (order ? [order] : DATE_ORDERS).map((candidate) => readInOrder(dates, candidate));
  const [first, ...others] = readings.filter(({ reach }) => reach === dates.length);
  if (!first) {
    const best = readings.reduce((a, b) => (b.reach > a.reach ? b : a));
    const inOrder = dates[best.reach].order ? "" : ` in the column's order, ${best.order}`;
    throw cellError(column, best.reach, `is not a date that exists${inOrder}`);
  }
  // 25/03/20 could be 20 March 2025, but a leading short year is a rival only if it makes for a shorter series.
  for (const rival of others.filter((other) => other.order !== "ymd" || other.span < first.span)) {
    const row = rival.instants.findIndex((value, i) => value !== first.instants[i]);
    if (row < 0) continue;
    const choices = [first, rival].map((one) => `${isoDate(one.instants[row])} (--date-order ${one.order})`);
    throw cellError(column, row, `is ambiguous: it can be ${choices.join(" or ")}`);
  }
  const shortYear = dates.findIndex(({ fields }) => fields.every((field) => field.length < 4));
  if (shortYear >= 0 && first.span > LONGEST_SPAN_OF_SHORT_YEARS) {
    throw cellError(column, shortYear, "leaves the century in doubt; write the years with four digits");
  }
  return first.instants;
}
