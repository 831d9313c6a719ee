import { DATA_LIMITS, type DataSet, findColumn, type Warning } from "../../fit/data.js";
import { InputError } from "../../model/errors.js";
import { checkChoice, refuseUnknownOptions } from "../../model/options.js";
import type { Column } from "./cells.js";
import { DATE_ORDERS, type DateOrder } from "./dates.js";
import { findLayout, rowsWithTimes } from "./layout.js";
import {
  commonDecimalMark,
  DECIMAL_MARKS,
  type DecimalMark,
  isNumber,
  type NumberFormat,
  readNumbers,
} from "./numbers.js";
import { readRows } from "./rows.js";
import { defaultTimeColumn, mostly, readTimes } from "./times.js";

export interface DataOptions {
  /** What messages call the data. */
  readonly name?: string;
  /** The column of times. Default: the first. */
  readonly time?: string;
  /** The columns to read, in any letter case. Default: all that hold numbers. */
  readonly columns?: readonly string[];
  /** Settles dates such as 03/04/2020. */
  readonly dateOrder?: DateOrder;
  /** Settles numbers such as 1.234. */
  readonly decimal?: DecimalMark;
}

/** Data from a file, in order of time. Columns have the names that the file gives them. */
export interface FileData extends DataSet {
  readonly name: string;
  readonly t: Float64Array;
  readonly columns: Readonly<Record<string, Float64Array>>;
  readonly warnings: readonly Warning[];
}

/** Reads the text of a table as people save it. Throws an `InputError` where it is faulty or ambiguous. */
export function parseData(text: string, options: DataOptions = {}): FileData {
  refuseUnknownOptions("reading data", options, ["name", "time", "columns", "dateOrder", "decimal"]);
  const { name: file = "data", time, columns: wanted } = options;
  const order = options.dateOrder && checkChoice("dateOrder", options.dateOrder, DATE_ORDERS);
  const decimal = options.decimal && checkChoice("decimal", options.decimal, DECIMAL_MARKS);
  if (text.length > DATA_LIMITS.bytes) throw new InputError(`${file} is over the limit of ${DATA_LIMITS.bytes} bytes`);

  const { rows, separator } = readRows(text.replace(/^\ufeff/, ""), file);
  const layout = findLayout(rows, file, [...(wanted ?? []), ...(time ? [time] : [])], separator);
  const { names } = layout;
  const warnings: Warning[] = [];
  const timeColumn =
    time === undefined ? defaultTimeColumn(layout, wanted ?? [], file, warnings) : findColumn(names, time, file);
  const body = rowsWithTimes(layout.body, timeColumn, file, warnings);
  if (body.length === 0) throw new InputError(`${file} has no times in column "${names[timeColumn]}"; see --time`);
  const chosen =
    wanted?.map((name) => findColumn(names, name, file)) ??
    [...names.keys()].filter((i) => i !== timeColumn && mostly(layout, i, isNumber));
  if (chosen.includes(timeColumn) && time === undefined) {
    throw new InputError(`${file}: "${names[timeColumn]}" is taken as the time; --time names the column of times`);
  }

  const lines = body.map(({ line }) => line);
  const column = (i: number): Column => ({
    file,
    name: names[i],
    lines,
    cells: body.map(({ cells }) => cells[i] ?? ""),
  });
  let ofFile: { mark: DecimalMark | undefined } | undefined;
  const decimalOfFile = (): DecimalMark | undefined => {
    ofFile ??= { mark: commonDecimalMark(body.flatMap(({ cells }) => cells)) };
    return ofFile.mark;
  };
  const format: NumberFormat = { decimal, decimalOfFile, separator };
  const { t, startDate } = readTimes(column(timeColumn), format, order, warnings);
  const byTime = [...t.keys()].sort((a, b) => t[a] - t[b]);
  const sorted = (values: Float64Array): Float64Array => Float64Array.from(byTime, (row) => values[row]);
  const entries = chosen.map((i) => [
    names[findColumn(names, names[i], file)],
    sorted(readNumbers(column(i), format, warnings)),
  ]);
  return { name: file, t: sorted(t), columns: Object.fromEntries(entries), startDate, warnings };
}
