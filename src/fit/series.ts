// Turns the columns of a data set into observations, and records how to form the same quantities from a run.
import { InputError } from "../model/errors.js";
import { DATA_LIMITS, type DataSet, findColumn, type Warning } from "./data.js";
import { type FitSettings, INVERSE_WEIGHTS, isWeightColumn } from "./options.js";

/** Readings of one quantity. Each observation is the mean of `average` readings in a row. */
export interface Schedule {
  readonly times: Float64Array;
  /** For new cases: when the interval of each reading begins. */
  readonly since: Float64Array | undefined;
  readonly average: number;
}

export interface Series extends Schedule {
  readonly column: string;
  readonly expression: string;
  /** For each observation: its time, or the middle of its window. */
  readonly t: Float64Array;
  readonly observed: Float64Array;
  readonly weights: Float64Array;
  /** Rows that were left out for want of a value or a weight. */
  readonly missing: number;
}

export interface Span {
  readonly from: number;
  readonly until: number;
}

interface Reading {
  readonly time: number;
  readonly since: number;
  readonly value: number;
  readonly weight: number;
}

export function movingAverage(values: Float64Array, window: number): Float64Array {
  if (window === 1) return values;
  const averages = new Float64Array(Math.max(0, values.length - window + 1));
  for (let i = 0; i < averages.length; i++) {
    let sum = 0;
    for (let k = 0; k < window; k++) sum += values[i + k];
    averages[i] = sum / window;
  }
  return averages;
}

/** Each running total less the last one before it, so a missing total only lengthens an interval. */
function differenced(totals: readonly Reading[]): Reading[] {
  return totals.slice(1).map((total, i) => ({ ...total, since: totals[i].time, value: total.value - totals[i].value }));
}

/** A zero weighs as much as the smallest value that is not zero, which for counts is usually 1. */
function inverseWeights(observed: Float64Array): Float64Array {
  const smallest = observed.reduce((least, value) => (value > 0 && value < least ? value : least), Infinity);
  return observed.map((value) => 1 / Math.max(Math.abs(value), smallest === Infinity ? 1 : smallest));
}

class SeriesReader {
  readonly warnings: Warning[] = [];
  private readonly name: string;
  private readonly names: string[];
  /** The rows in order of time. */
  private readonly order: number[];

  constructor(
    private readonly data: DataSet,
    private readonly settings: FitSettings,
    private readonly span: Span,
  ) {
    this.name = data.name ?? "data";
    this.names = Object.keys(data.columns);
    const times = Array.from(data.t);
    const bad = times.findIndex((time) => !Number.isFinite(time));
    if (bad >= 0) throw new InputError(`${this.name}: the time in row ${bad + 1} is ${times[bad]}`);
    this.order = [...times.keys()].sort((a, b) => times[a] - times[b]);
  }

  find(column: string): string {
    return this.names[findColumn(this.names, column, this.name)];
  }

  private warn(code: string, column: string, text: string): void {
    this.warnings.push({ code, message: `column "${column}": ${text}` });
  }

  private values(column: string): number[] {
    const values = this.data.columns[this.find(column)];
    const refuse = (fault: string): InputError => new InputError(`${this.name}: column "${column}" has ${fault}`);
    if (values.length !== this.order.length) throw refuse(`${values.length} values for ${this.order.length} times`);
    return this.order.map((row) => {
      const value = values[row] ?? Number.NaN;
      if (typeof value !== "number" || Math.abs(value) === Infinity) throw refuse(`"${value}" in row ${row + 1}`);
      return value;
    });
  }

  private weightRule(column: string): string {
    const { weights } = this.settings;
    if (typeof weights === "string") return weights;
    return String(Object.entries(weights).find(([name]) => this.find(name) === column)?.[1] ?? "1");
  }

  /** The first row's interval is taken to be as long as the second's. */
  private rows(column: string, rule: string): Reading[] {
    const times = this.order.map((row) => this.data.t[row]);
    const weights = isWeightColumn(rule) ? this.values(rule) : undefined;
    const negative = weights?.findIndex((weight) => weight < 0) ?? -1;
    if (negative >= 0) {
      throw new InputError(`${this.name}: the weight in "${rule}" at t = ${times[negative]} is negative`);
    }
    return this.values(column).map((value, i) => {
      return { time: times[i], since: times[i - 1] ?? 2 * times[0] - times[1], value, weight: weights?.[i] ?? 1 };
    });
  }

  private checkRepeats(column: string, rows: readonly Reading[], needsOrder: boolean): void {
    const repeated = rows.find(({ time }, i) => time === rows[i - 1]?.time);
    if (!repeated) return;
    const fault = `t = ${repeated.time} has more than one row`;
    if (needsOrder) {
      throw new InputError(`${this.name}: ${fault}, but new cases and averages need one row for each time`);
    }
    this.warn("repeated-time", column, `${fault}; such rows count as separate measurements of the same quantity`);
  }

  /** Only intervals that lie within the run can be compared with it. */
  private intervals(column: string, rows: readonly Reading[]): Reading[] {
    const { from, until } = this.span;
    const isTotal = this.settings.difference.some((name) => this.find(name) === column);
    const all = isTotal ? differenced(rows.filter(({ value }) => !Number.isNaN(value))) : rows;
    const inside = all.filter(({ since, time }) => since >= from - 1e-9 * (time - since) && time <= until);
    const fall = inside.find(({ value }) => value < 0);
    if (fall) this.warn("negative-count", column, `there are negative new cases, first at t = ${fall.time}`);
    if (!isTotal) this.checkCounts(column, inside);
    return inside.map((reading) => ({ ...reading, since: Math.max(from, reading.since) }));
  }

  /** Signs that a column does not hold what it is taken for: the new cases since the row before. */
  private checkCounts(column: string, counts: readonly Reading[]): void {
    const stretch = ({ time, since }: Reading): number => (time - since) / (counts[0].time - counts[0].since);
    const odd = counts.find((count) => stretch(count) > 1.5 || stretch(count) < 1 / 1.5);
    if (odd) {
      const text = `the rows are unevenly spaced; the one at t = ${odd.time} counts all cases since t = ${odd.since}`;
      this.warn("uneven-intervals", column, text);
    }
    if (counts.length > 4 && !counts.some(({ value }, i) => value < counts[i - 1]?.value)) {
      this.warn("running-total", column, "it never falls; if it is a running total, name it with --difference");
    }
  }

  series(wanted: string, expression: string, isIncidence: boolean): Series {
    const column = this.find(wanted);
    if (typeof expression !== "string") throw new InputError(`the expression for column "${column}" must be text`);
    const { average } = this.settings;
    const isInside = ({ time }: Reading): boolean => time >= this.span.from && time <= this.span.until;
    const isComplete = ({ value, weight }: Reading): boolean => !Number.isNaN(value) && !Number.isNaN(weight);
    const rule = this.weightRule(column);
    const rows = this.rows(column, rule);
    this.checkRepeats(column, rows.filter(isInside), isIncidence || average > 1);
    const missing = rows.filter((row) => isInside(row) && !isComplete(row)).length;
    if (missing > 0) {
      this.warn("missing", column, `${missing} missing ${missing === 1 ? "value is" : "values are"} left out`);
    }
    const candidates = isIncidence ? this.intervals(column, rows) : rows.filter(isInside);
    const readings = candidates.filter((reading) => isComplete(reading) && reading.weight > 0);
    if (readings.length < average) {
      const need = average > 1 ? `, and the average needs ${average}` : "";
      throw new InputError(`${this.name}: column "${column}" has ${readings.length} usable values${need}`);
    }
    const field = (key: keyof Reading): Float64Array => Float64Array.from(readings, (reading) => reading[key]);
    const observed = movingAverage(field("value"), average);
    const inverted = (values: Float64Array): Float64Array => values.map((value) => 1 / value);
    // Weights are inverse variances, and it is variances that add.
    const given = average > 1 ? inverted(movingAverage(inverted(field("weight")), average)) : field("weight");
    return {
      column,
      expression,
      times: field("time"),
      since: isIncidence ? field("since") : undefined,
      average,
      t: movingAverage(field("time"), average),
      observed,
      weights: rule === INVERSE_WEIGHTS ? inverseWeights(observed) : given,
      missing,
    };
  }
}

export function readSeries(
  data: DataSet,
  settings: FitSettings,
  span: Span,
): { series: Series[]; warnings: Warning[] } {
  if (data.t.length > DATA_LIMITS.rows) {
    throw new InputError(`${data.t.length} rows of data; the limit is ${DATA_LIMITS.rows}`);
  }
  const reader = new SeriesReader(data, settings, span);
  const { observe, incidence, difference, weights } = settings;
  const requireAmong = (columns: readonly string[], among: object, fault: string): void => {
    const known = Object.keys(among).map((name) => reader.find(name));
    const stray = columns.find((name) => !known.includes(reader.find(name)));
    if (stray !== undefined) throw new InputError(`column "${stray}" ${fault}`);
  };
  requireAmong(
    difference,
    incidence,
    "is differenced, which gives new cases; name their rate with --incidence COLUMN=RATE",
  );
  requireAmong(
    typeof weights === "string" ? [] : Object.keys(weights),
    { ...observe, ...incidence },
    "has weights but is not observed",
  );
  const series = [
    ...Object.entries(observe).map(([column, text]) => reader.series(column, text, false)),
    ...Object.entries(incidence).map(([column, text]) => reader.series(column, text, true)),
  ];
  const twice = series.find(({ column }, i) => series.findIndex((other) => other.column === column) < i);
  if (twice) throw new InputError(`column "${twice.column}" is observed twice`);
  return { series, warnings: reader.warnings };
}
