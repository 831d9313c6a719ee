// The model at rest: its rates, with every delayed term read at the present state, and their derivatives.
//
//   input rows    | parameters | states | skew |
//   output rows   | rates | entries | delays |      from `linearize`; the other functions overwrite them
//
// An entry is one partial derivative that is not always zero: of the rate `row`, in the state `column`, at a delay.
import { callRows, loadLane, ROW, storeLane } from "../lanes";
import { splat } from "../math/vector";
import { allocate, Floats, Integers } from "../memory";
import { readInteger, readList } from "./table";

/** Bits of `roles`. */
export const NONNEGATIVE = 1;
export const INFECTED = 2;
/** The infected state along which endemic equilibria are looked for. */
export const PROBED = 4;

export let stateCount = 0;
export let parameterCount = 0;
export let entryCount = 0;
export let delayCount = 0;
export let infectedCount = 0;
/** The states that receive new infections. */
export let receiverCount = 0;
export let hasSwitches = false;
export let roles = Integers.at(0);
/** For each parameter, 0 when it enters nothing but delays, and so cannot move an equilibrium. */
export let movesEquilibria = Integers.at(0);
export let entryRows = Integers.at(0);
export let entryColumns = Integers.at(0);
/** 0 for no delay, otherwise the delay's number from 1. */
export let entryDelays = Integers.at(0);

let inputs: usize = 0;
let outputs: usize = 0;
let entryOutputs: usize = 0;
let delayOutputs: usize = 0;
let functions = Integers.at(0);

const enum ModelFunction {
  Start,
  Rates,
  Linearize,
  NextGeneration,
}

export function prepareSystem(tableIndices: Integers): void {
  functions = tableIndices;
  stateCount = readInteger();
  parameterCount = readInteger();
  entryCount = readInteger();
  delayCount = readInteger();
  infectedCount = readInteger();
  receiverCount = readInteger();
  hasSwitches = readInteger() !== 0;
  roles = readList(stateCount);
  movesEquilibria = readList(parameterCount);
  entryRows = readList(entryCount);
  entryColumns = readList(entryCount);
  entryDelays = readList(entryCount);
  inputs = allocate(usize(parameterCount + stateCount + 1) * ROW);
  const outputCount = max(stateCount + entryCount + delayCount, (infectedCount + receiverCount) * infectedCount);
  outputs = allocate(usize(outputCount) * ROW);
  entryOutputs = outputs + usize(stateCount) * ROW;
  delayOutputs = entryOutputs + usize(entryCount) * ROW;
}

/**
 * Fills both lanes of the pair, since a stray zero in the second would take `log` and `pow` off their fast paths.
 * @inline
 */
export function setParameter(index: i32, value: f64): void {
  v128.store(inputs + usize(index) * ROW, splat(value));
}

export function setParameters(values: Floats): void {
  for (let i = 0; i < parameterCount; i++) setParameter(i, values[i]);
}

/** In a model with switches, moves each delayed term off its present state by about this fraction. */
export function setSkew(fraction: f64): void {
  setParameter(parameterCount + stateCount, fraction);
}

function evaluate(which: ModelFunction, state: Floats): void {
  for (let i = 0; i < stateCount; i++) setParameter(parameterCount + i, state[i]);
  callRows(functions[which], 1, inputs, outputs);
}

export function readStartValues(state: Floats): void {
  evaluate(ModelFunction.Start, state);
  for (let i = 0; i < stateCount; i++) state[i] = output(i);
}

export function evaluateRates(state: Floats): void {
  evaluate(ModelFunction.Rates, state);
}

export function linearize(state: Floats): void {
  evaluate(ModelFunction.Linearize, state);
}

/** Outputs Vᵀ, then the columns of Fᵀ that belong to receivers; both row-major. */
export function evaluateNextGeneration(state: Floats): void {
  evaluate(ModelFunction.NextGeneration, state);
}

/** @inline */
export function output(index: i32): f64 {
  return loadLane(outputs, index, 0);
}

/** @inline */
export function entryValue(entry: i32): f64 {
  return loadLane(entryOutputs, entry, 0);
}

export function setEntryValue(entry: i32, value: f64): void {
  storeLane(entryOutputs, entry, 0, value);
}

/** @inline */
export function delayValue(number: i32): f64 {
  return number === 0 ? 0 : loadLane(delayOutputs, number - 1, 0);
}

/** True for every state of a model that has no infected ones. */
export function isDiseaseFree(state: Floats): bool {
  for (let i = 0; i < stateCount; i++) if (roles[i] & INFECTED && state[i] !== 0) return false;
  return true;
}
