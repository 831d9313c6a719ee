// Compiles a model for equilibria and characteristic roots: four functions, and a table of integers that gives their
// shape. assembly/spectrum/system.ts and block.ts read the table.
import { type AutonomousForm, atRest } from "../model/autonomous.js";
import { type Expr, isConstant, ZERO } from "../model/expression.js";
import { nodesOf, rewrite } from "../model/graph.js";
import type { Model } from "../model/model.js";
import { diagonalBlocks } from "./blocks.js";
import { expandDeterminant } from "./determinant.js";
import { emitRowFunctions } from "./emit.js";
import { type Entry, jacobianEntries } from "./jacobian-entries.js";

/** In the order in which the core takes their table indices. */
export const STABILITY_FUNCTIONS = ["start", "rates", "linearize", "nextGeneration"] as const;

/** It can be posted to a worker. */
export interface StabilityProgram {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly module: WebAssembly.Module;
  readonly table: Int32Array;
  readonly states: number;
  /** For each parameter, false when it enters nothing but delays. */
  readonly movesEquilibria: readonly boolean[];
  /** A rough cost of one point of a map. */
  readonly secondsPerPoint: number;
}

/** F and V of the next-generation matrix, over the infected states in the model's order. */
export interface GenerationMatrices {
  readonly newInfections: readonly (readonly Expr[])[];
  readonly transitions: readonly (readonly Expr[])[];
}

const [NONNEGATIVE, INFECTED, PROBED] = [1, 2, 4];

export function compileStability(
  model: Model,
  form: AutonomousForm,
  generation?: GenerationMatrices,
): StabilityProgram {
  const { states, parameters } = model;
  const start = rewrite(
    states.map(({ init }) => init),
    (node) => (node.op === "time" ? ZERO : undefined),
  );
  const rates = atRest(form, form.rates);
  const { entries, hasSwitches } = jacobianEntries(form);
  const values = entries.map(({ value }) => value);
  const infected = states.filter((item) => item.infected);
  const receivers = infected.filter(({ infection }) => infection !== undefined);
  const bytes = emitRowFunctions(
    {
      start,
      rates,
      linearize: [...rates, ...values, ...atRest(form, form.delays)],
      nextGeneration: generation ? transposedGeneration(model, generation) : [],
    },
    (leaf) =>
      leaf.op === "parameter" ? leaf.index : parameters.length + (leaf.op === "state" ? leaf.index : states.length),
  );

  const used = new Set(nodesOf([...start, ...form.rates]).map((node) => (node.op === "parameter" ? node.index : -1)));
  const movesEquilibria = parameters.map((_, index) => used.has(index));
  const probed = receivers[0] ?? infected[0];
  const roles = states.map(
    (item) => (item.nonnegative ? NONNEGATIVE : 0) | (item.infected ? INFECTED : 0) | (item === probed ? PROBED : 0),
  );
  const general = partition(states.length, entries);
  // A switch at 0 is taken from above, which putting 0 into it would not show.
  const diseaseFree =
    infected.length > 0 && !hasSwitches ? partition(states.length, diseaseFreeEntries(model, entries)) : [];
  const table = Int32Array.from(
    [
      [states.length, parameters.length, entries.length, form.delays.length, infected.length],
      [generation ? receivers.length : 0, Number(hasSwitches)],
      roles,
      movesEquilibria.map(Number),
      entries.map(({ row }) => row),
      entries.map(({ column }) => column),
      entries.map(({ delay }) => delay),
      ...[general, diseaseFree].flatMap((blocks) => [[blocks.length], ...blocks.map(({ record }) => record)]),
    ].flat(),
  );
  const secondsPerPoint = general.reduce((sum, { seconds }) => sum + seconds, 1e-6);
  return {
    bytes,
    module: new WebAssembly.Module(bytes),
    table,
    states: states.length,
    movesEquilibria,
    secondsPerPoint,
  };
}

function diseaseFreeEntries(model: Model, entries: readonly Entry[]): Entry[] {
  const values = rewrite(
    entries.map(({ value }) => value),
    (node) => (node.op === "state" && model.states[node.index].infected ? ZERO : undefined),
  );
  return entries.filter((_, e) => !isConstant(values[e], 0));
}

/** Vᵀ, and the columns of Fᵀ that are not zero, with the states that receive infections first. */
function transposedGeneration(model: Model, { newInfections, transitions }: GenerationMatrices): Expr[] {
  const infected = model.states.filter((item) => item.infected);
  const receivers = [...infected.keys()].filter((i) => infected[i].infection !== undefined);
  const order = [...receivers, ...[...infected.keys()].filter((i) => !receivers.includes(i))];
  return [
    ...order.flatMap((j) => order.map((i) => transitions[i][j])),
    ...order.flatMap((j) => receivers.map((i) => newInfections[i][j])),
  ];
}

/** For each diagonal block, its part of the table and a rough cost of verifying its roots. */
function partition(size: number, entries: readonly Entry[]): { record: number[]; seconds: number }[] {
  return diagonalBlocks(size, entries).map((members) => {
    const places = new Map(members.map((member, place) => [member, place]));
    const inside = entries.flatMap((entry) => {
      const [row, column] = [places.get(entry.row), places.get(entry.column)];
      return row === undefined || column === undefined ? [] : [{ ...entry, row, column }];
    });
    const isExplicit = members.length === 1 && inside.every(({ delay }) => delay === 0);
    const expansion = isExplicit ? undefined : expandDeterminant(members.length, inside);
    const { terms = [], slotCount = 0, tape = [] } = expansion ?? {};
    const record = [
      [members.length, inside.length],
      inside.map(({ number }) => number),
      inside.map(({ row }) => row),
      inside.map(({ column }) => column),
      [terms.length],
      ...terms.toReversed().map(({ delays, slots }) => [delays.length, ...delays, ...slots]),
      [slotCount, tape.length],
      tape,
    ].flat();
    const matrixSeconds = isExplicit ? 0 : 2e-6 * members.length ** 2 + 1e-7 * members.length * inside.length;
    return { record, seconds: expansion ? 5e-7 * terms.length + 1e-9 * tape.length : matrixSeconds };
  });
}
