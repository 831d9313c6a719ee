// Compiles a model for the integrator.
import { delayedTerms } from "../model/delays.js";
import type { Place } from "../model/errors.js";
import { type Expr, state as stateNode, ZERO } from "../model/expression.js";
import { contains, rewrite, varies } from "../model/graph.js";
import type { Model } from "../model/model.js";
import type { EventKind } from "../model/syntax.js";
import type { Row } from "./emit.js";
import { hoist } from "./hoist.js";
import { atStart, historyBreaks, type Kernels, stepKernels } from "./integration/kernels.js";
import type { Lowered } from "./integration/lower.js";
import { emitKernels, POINTERS, withLookupTimes } from "./integration/module.js";
import { Slots } from "./integration/slots.js";
import { systemOf, withTangent } from "./integration/system.js";

/** The rows that the core keeps for each state, and for each value read through a lag. */
const ROWS_PER_STATE = 12;
const ROWS_PER_PAST_VALUE = 6;

export interface IntegrationOptions {
  /** What runs report. Default: the states. */
  readonly observe?: readonly Expr[];
  /** Adds the linearised equation, for the Lyapunov exponent. */
  readonly tangent?: boolean;
}

export interface LagSpan {
  readonly firstColumn: number;
  readonly columnCount: number;
  readonly firstRow: number;
}

/** The sizes and tables of `Program` in assembly/integration/program.ts, where each is explained. */
export interface ProgramShape {
  readonly states: number;
  readonly parameters: number;
  readonly constants: number;
  readonly pastRows: number;
  readonly switches: number;
  readonly tracks: number;
  readonly signals: number;
  readonly historyBreaks: number;
  readonly jacobianTimes: number;
  readonly resultRows: number;
  readonly firstHidden: number;
  readonly firstTangent: number;
  readonly historyVaries: boolean;
  readonly isForced: boolean;
  readonly hasFreeLookups: boolean;
  readonly columnStates: readonly number[];
  readonly lagSpans: readonly LagSpan[];
  readonly events: readonly { readonly kind: EventKind; readonly assignedStates: readonly number[] }[];
  readonly jacobianTable: readonly number[];
  readonly observedStates: readonly number[];
}

/** It can be posted to a worker. */
export interface IntegrationProgram {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly module: WebAssembly.Module;
  readonly shape: ProgramShape;
  /** The places in the model's text that a failed run can point to. */
  readonly places: Readonly<Record<"terms" | "lags" | "events", readonly Place[]>>;
}

export function compileIntegration(model: Model, options: IntegrationOptions = {}): IntegrationProgram {
  const { observe = model.states.map((_, index) => stateNode(index)), tangent } = options;
  const system = tangent ? withTangent(model, systemOf(model, observe)) : systemOf(model, observe);
  const slots = new Slots();
  const kernels = stepKernels(system, slots);
  const { lowered } = kernels;
  const { stepOutputs, constants } = hoistConstants(kernels, slots);
  const [rates, watch, mayChange, assignments, observed, jacobian] = stepOutputs;
  const freeLookups = delayedTerms(stepOutputs.flat());
  const columnStates = [
    ...new Set([...lowered.lagged.map(({ state }) => state), ...freeLookups.map(({ index }) => index)]),
  ];
  const lagSpans = layOutLags(lowered, columnStates);

  const inits = system.states.map(({ init }) => atStart(init, slots));
  const histories = columnStates.map((state) => system.states[state].history ?? inits[state]);
  const breaks = historyBreaks(histories);
  const triggers = system.events.map(({ kind, trigger }) => (kind === "when" ? ZERO : trigger));
  const setup = [...constants, ...inits, ...lowered.lags.map(({ delay }) => delay), ...triggers, ...breaks];

  const { bytes, terms } = emitKernels({
    kernels: [
      { name: "setup", outputs: setup },
      { name: "history", outputs: histories },
      { name: "rates", outputs: rates, stride: ROWS_PER_STATE },
      { name: "watch", outputs: watch },
      { name: "mayChange", outputs: mayChange },
      { name: "assignments", outputs: assignments },
      { name: "observe", outputs: observed },
      { name: "jacobian", outputs: jacobian },
    ],
    rowOf: rowFinder(model.parameters.length, lowered, slots, lagSpans, columnStates),
    columnOf: (state) => columnStates.indexOf(state),
    isLagged: (leaf) => slots.of(leaf)?.kind === "lagged",
  });

  const shape: ProgramShape = {
    states: system.states.length,
    firstHidden: system.firstHidden,
    firstTangent: system.firstTangent,
    events: system.events.map((event) => ({ kind: event.kind, assignedStates: event.assignments.map((a) => a.state) })),
    observedStates: system.observables.map((node) => (node.op === "state" ? node.index : -1)),
    parameters: model.parameters.length,
    constants: constants.length,
    pastRows: lagSpans.reduce((rows, { columnCount }) => rows + columnCount, 1),
    switches: lowered.switches.length,
    tracks: lowered.tracks.length,
    signals: kernels.signalCount,
    historyBreaks: breaks.length,
    jacobianTimes: jacobian.length - kernels.jacobianTable.length / 3,
    resultRows: Math.max(...[setup, ...stepOutputs].map(({ length }) => length)),
    historyVaries: contains(histories, ({ op }) => op === "time"),
    isForced: kernels.isForced,
    hasFreeLookups: freeLookups.length > 0 || contains(stepOutputs.flat(), ({ op }) => op === "integral"),
    columnStates,
    lagSpans,
    jacobianTable: kernels.jacobianTable,
  };
  const places = {
    terms,
    lags: lowered.lags.map((lag) => lag.terms[0].place),
    events: model.events.map(({ place }) => place),
  };
  return { bytes, module: new WebAssembly.Module(bytes), shape, places };
}

function hoistConstants(kernels: Kernels, slots: Slots): { stepOutputs: Expr[][]; constants: Expr[] } {
  const groups = [
    kernels.rates,
    kernels.watch,
    kernels.mayChange,
    kernels.assignments,
    kernels.observe,
    kernels.jacobian,
  ];
  const complete = rewrite(groups.flat(), (node) => (node.op === "integral" ? withLookupTimes(node) : undefined));
  const changes = (node: Expr): boolean => varies(node) || node.op === "input";
  const { roots, hoisted } = hoist(complete, changes, (index) => slots.node("constant", index));
  return { stepOutputs: groups.map(({ length }) => roots.splice(0, length)), constants: hoisted };
}

/** Each lag reads the run of column pairs that covers its states. Row 0 is the time. */
function layOutLags({ lags }: Lowered, columnStates: readonly number[]): LagSpan[] {
  let firstRow = 1;
  return lags.map(({ terms }) => {
    const pairs = terms.map(({ index }) => columnStates.indexOf(index) >> 1);
    const [first, last] = [Math.min(...pairs), Math.max(...pairs)];
    const span = { firstColumn: 2 * first, columnCount: 2 * (last - first + 1), firstRow };
    firstRow += span.columnCount;
    return span;
  });
}

function rowFinder(
  parameterCount: number,
  { switches, tracks, lagged }: Lowered,
  slots: Slots,
  lagSpans: readonly LagSpan[],
  columnStates: readonly number[],
): (leaf: Expr) => Row {
  const mode = parameterCount + 1;
  const track = mode + switches.length;
  const firstRows = { start: parameterCount, mode, track, constant: track + 2 * tracks.length };
  return (leaf) => {
    if (leaf.op === "state") return { pointer: POINTERS.states, index: leaf.index * ROWS_PER_STATE };
    if (leaf.op === "parameter") return { pointer: POINTERS.environment, index: leaf.index };
    const slot = slots.of(leaf);
    if (!slot) return { pointer: POINTERS.past, index: 0 };
    if (slot.kind === "bound") return { pointer: POINTERS.past, index: slot.index };
    if (slot.kind !== "lagged") return { pointer: POINTERS.environment, index: firstRows[slot.kind] + slot.index };
    const { lag, state } = lagged[slot.index];
    return {
      pointer: POINTERS.past,
      index: ROWS_PER_PAST_VALUE * (lagSpans[lag].firstRow + columnStates.indexOf(state) - lagSpans[lag].firstColumn),
    };
  };
}
