// What stays fixed while orbits of one model are computed. The rows are laid out in src/codegen/continuation.ts.
import { Floats, Integers } from "../memory";

export let stateCount = 0;
/** The states, then the delayed terms. */
export let variableCount = 0;
export let delayCount = 0;
export let entryCount = 0;
export let lookUpRounds = 0;
export let stateOfVariable: Integers = Integers.at(0);
/** 0 for the present time, and k + 1 for delay k. */
export let lagOfVariable: Integers = Integers.at(0);
export let rowOfEntry: Integers = Integers.at(0);
export let variableOfEntry: Integers = Integers.at(0);

export let degree = 0;
/** The collocation points in (0, 1]. */
export let abscissas: Floats = Floats.at(0);
export let delaysFunction = 0;
export let linearFunction = 0;
export let inputs: usize = 0;
export let outputs: usize = 0;
/** The output row of the first Jacobian entry. It follows the rates directly where no parameter is free. */
export let firstEntryRow = 0;

/** `tables` holds the state and the lag of each variable, then the row and the variable of each entry, list by list. */
export function describeOrbitModel(
  states: i32,
  terms: i32,
  delays: i32,
  entries: i32,
  rounds: i32,
  tables: Integers,
): void {
  stateCount = states;
  variableCount = states + terms;
  delayCount = delays;
  entryCount = entries;
  lookUpRounds = rounds;
  stateOfVariable = tables;
  lagOfVariable = after(stateOfVariable, variableCount);
  rowOfEntry = after(lagOfVariable, variableCount);
  variableOfEntry = after(rowOfEntry, entries);
}

export function describeOrbitScheme(
  polynomialDegree: i32,
  points: Floats,
  delays: i32,
  linear: i32,
  inputRows: usize,
  outputRows: usize,
  entryRow: i32,
): void {
  degree = polynomialDegree;
  abscissas = points;
  delaysFunction = delays;
  linearFunction = linear;
  inputs = inputRows;
  outputs = outputRows;
  firstEntryRow = entryRow;
}

/** @inline */
export function after(list: Integers, count: i32): Integers {
  return Integers.at(list.address + (usize(count) << 2));
}
