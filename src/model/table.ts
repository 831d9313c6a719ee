import { InputError } from "./errors.js";
import { add, apply, constant, type Expr, mul, staircase, sub, TIME } from "./expression.js";
import { MODEL_LIMITS } from "./limits.js";
import type { ParameterTable } from "./model.js";

/** The table as a function of time. */
export function tableExpression(name: string, table: ParameterTable): Expr {
  checkTable(name, table);
  const { times, values } = table;
  // Row 0 is the time before the table. Only the row number switches, so each time in the table is one switch.
  const rows = Array.from({ length: times.length + 1 }, (_, row) => row);
  const row = apply("floor", staircase({ knots: [Number.NEGATIVE_INFINITY, ...times], values: rows }, TIME));
  const column = (before: number, cells: readonly number[]): Expr =>
    staircase({ knots: rows, values: [before, ...cells] }, row);
  const level = column(values[0], values);
  if (table.interpolation !== "linear") return times.length === 1 ? constant(values[0]) : level;
  const slopes = times.map((time, i) =>
    i + 1 < times.length ? (values[i + 1] - values[i]) / (times[i + 1] - time) : 0,
  );
  return add(level, mul(column(0, slopes), sub(TIME, column(times[0], times))));
}

function checkTable(name: string, { times, values, interpolation = "step" }: ParameterTable): void {
  const refuse = (reason: string): never => {
    throw new InputError(`the table for "${name}" ${reason}`);
  };
  if (interpolation !== "step" && interpolation !== "linear")
    refuse('has an interpolation other than "step" or "linear"');
  if (!times?.length) refuse("has no rows");
  if (times.length !== values?.length) refuse(`has ${times.length} times and ${values?.length ?? 0} values`);
  if (times.length > MODEL_LIMITS.tableRows) refuse(`has ${times.length} rows; the limit is ${MODEL_LIMITS.tableRows}`);
  for (const [i, time] of times.entries()) {
    if (!Number.isFinite(time) || !Number.isFinite(values[i])) refuse(`has no number in row ${i + 1}`);
    if (i > 0 && time <= times[i - 1])
      refuse(`needs rising times, but ${time} follows ${times[i - 1]} in row ${i + 1}`);
  }
}
