// The outputs of each kernel that the integrator calls, as expressions.
import { affineIn, gradient } from "../../model/derivative.js";
import { apply, div, type Expr, neg, sub, TIME, ZERO } from "../../model/expression.js";
import { contains, Numbering, nodesOf, readsState, rewrite, share } from "../../model/graph.js";
import { enclose, type Interval } from "./enclosure.js";
import { type Lowered, lower } from "./lower.js";
import type { Slots } from "./slots.js";
import type { System } from "./system.js";

export interface Kernels {
  readonly lowered: Lowered;
  readonly rates: readonly Expr[];
  readonly watch: readonly Expr[];
  readonly signalCount: number;
  readonly mayChange: readonly Expr[];
  readonly assignments: readonly Expr[];
  readonly observe: readonly Expr[];
  /** The look-up times, then the entries. */
  readonly jacobian: readonly Expr[];
  /** For each entry: the rate, the state, and the look-up time or −1. */
  readonly jacobianTable: readonly number[];
  readonly isForced: boolean;
}

export function stepKernels({ states, events, observables }: System, slots: Slots): Kernels {
  const groups = [
    states.map(({ rate }) => rate),
    events.map(({ kind, trigger }) => (kind === "when" ? trigger : ZERO)),
    events.flatMap((event) => event.assignments.map(({ value }) => value)),
    observables,
  ];
  const lowered = lower(groups.flat(), slots);
  const remaining = [...lowered.guarded];
  const [rates, conditions, assignments, observe] = groups.map(({ length }) => remaining.splice(0, length));
  const lockedRates = lowered.roots.slice(0, states.length);

  const isSignal = (node: Expr): boolean =>
    readsState(node) || node.op === "integral" || slots.of(node)?.kind === "lagged";
  const watched = [...lowered.switches, ...lowered.tracks];
  const signals = nodesOf(watched, isSignal).filter(isSignal);
  return {
    lowered,
    rates,
    watch: [...watched, ...conditions, ...signals],
    signalCount: signals.length,
    mayChange: [mayChange(lowered, signals, slots)],
    assignments,
    observe,
    ...jacobianOf(lockedRates, lowered, slots),
    isForced: nodesOf(lockedRates, (node) => node.op === "delayed" || node.op === "integral").some(
      ({ op }) => op === "time",
    ),
  };
}

function mayChange({ switches, tracks }: Lowered, signals: readonly Expr[], slots: Slots): Expr {
  const boundsOf = (i: number): Interval => [slots.node("bound", 2 * i), slots.node("bound", 2 * i + 1)];
  const leaves = new Map(signals.map((signal, i) => [signal, boundsOf(i + 1)]));
  for (const node of nodesOf([...switches, ...tracks])) if (node.op === "time") leaves.set(node, boundsOf(0));
  const doubts = enclose([...switches, ...tracks], leaves).map(([low, high], i) => {
    const track = i - switches.length;
    if (track < 0)
      return apply("or", apply("lt", low, slots.node("mode", i)), apply("lt", slots.node("mode", i), high));
    return apply(
      "or",
      apply("lt", low, slots.node("track", 2 * track)),
      apply("le", slots.node("track", 2 * track + 1), high),
    );
  });
  return doubts.reduce((any, doubt) => apply("or", any, doubt), ZERO);
}

/** It leaves out integrals and the movement of state-dependent delays: Newton's method needs only a fair Jacobian. */
function jacobianOf(
  rates: readonly Expr[],
  lowered: Lowered,
  slots: Slots,
): Pick<Kernels, "jacobian" | "jacobianTable"> {
  const lagTimes = lowered.lags.map(({ delay }) => sub(TIME, delay));
  const times = new Numbering<Expr>();
  const stateAndTime = (node: Expr): number[] | undefined => {
    const slot = slots.of(node);
    if (slot?.kind === "lagged")
      return [lowered.lagged[slot.index].state, times.of(lagTimes[lowered.lagged[slot.index].lag])];
    if (node.op === "delayed") return [node.index, times.of(node.args[0])];
    return node.op === "state" ? [node.index, -1] : undefined;
  };
  const isVariable = (node: Expr): boolean => readsState(node) || slots.of(node)?.kind === "lagged";
  const entries: Expr[] = [];
  const jacobianTable: number[] = [];
  for (const [row, rate] of share(rates).entries()) {
    for (const [variable, partial] of gradient(rate, isVariable)) {
      entries.push(partial);
      jacobianTable.push(row, ...(stateAndTime(variable) as number[]));
    }
  }
  return { jacobian: [...times.items, ...entries], jacobianTable };
}

/** The times at which a history switches, where it compares a straight line in t with a constant. */
export function historyBreaks(histories: readonly Expr[]): Expr[] {
  return nodesOf(share(histories)).flatMap(({ op, args }) => {
    if (!["lt", "le", "min", "max", "abs"].includes(op) || !contains(args, (node) => node.op === "time")) return [];
    const line = affineIn(sub(args[0], args[1] ?? ZERO), "time");
    return line ? [neg(div(line.offset, line.slope))] : [];
  });
}

/** A start value, with the start in place of `t`. */
export function atStart(init: Expr, slots: Slots): Expr {
  return rewrite([init], (node) => (node.op === "time" ? slots.node("start") : undefined))[0];
}
