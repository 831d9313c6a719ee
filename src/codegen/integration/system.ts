// The system that is really integrated: the model's states, then the parameters that events change, then on request a
// tangent vector.

import { derivativeAlong } from "../../model/derivative.js";
import { InputError } from "../../model/errors.js";
import {
  add,
  constant,
  delayed,
  type Expr,
  isConstant,
  mul,
  parameter,
  state,
  sub,
  ZERO,
} from "../../model/expression.js";
import { contains, Numbering, readsState, rewrite } from "../../model/graph.js";
import type { Model } from "../../model/model.js";
import { atTime } from "../../model/scope.js";
import type { EventKind } from "../../model/syntax.js";

export interface SystemEvent {
  readonly kind: EventKind;
  readonly trigger: Expr;
  readonly assignments: readonly { readonly state: number; readonly value: Expr }[];
}

export interface System {
  readonly states: readonly { readonly rate: Expr; readonly init: Expr; readonly history: Expr | undefined }[];
  readonly events: readonly SystemEvent[];
  readonly observables: readonly Expr[];
  readonly firstHidden: number;
  readonly firstTangent: number;
}

export function systemOf(model: Model, observe: readonly Expr[]): System {
  const firstHidden = model.states.length;
  const changed = new Numbering<number>();
  for (const { target, index } of model.events.flatMap((event) => event.assignments)) {
    if (target === "parameter") changed.of(index);
  }
  const asState = (node: Expr): Expr | undefined =>
    node.op === "parameter" && changed.items.includes(node.index)
      ? state(firstHidden + changed.of(node.index))
      : undefined;
  const promote = (root: Expr): Expr => (changed.items.length === 0 ? root : rewrite([root], asState)[0]);
  const states = [
    ...model.states.map(({ rate, init, history }) => ({ rate: promote(rate), init, history })),
    ...changed.items.map((index) => ({ rate: ZERO, init: parameter(index), history: undefined })),
  ];
  const events = model.events.map(({ kind, trigger, assignments }) => ({
    kind,
    trigger: kind === "when" ? promote(trigger) : trigger,
    assignments: assignments.map(({ target, index, value }) => ({
      state: target === "state" ? index : firstHidden + changed.of(index),
      value: promote(value),
    })),
  }));
  return { states, events, observables: observe.map(promote), firstHidden, firstTangent: states.length };
}

/** A jump whose time depends on the state moves under a perturbation, which the linearised equation does not see. */
export function hasTangent(model: Model): boolean {
  const jumpsWithState = (node: Expr): boolean =>
    ["lt", "le", "floor"].includes(node.op) && contains([node], readsState);
  const triggers = model.events.map(({ trigger }) => trigger);
  return !contains([...model.states.map(({ rate }) => rate), ...triggers], jumpsWithState);
}

export function withTangent(model: Model, system: System): System {
  if (!hasTangent(model)) {
    throw new InputError("the Lyapunov exponent is not available where a switch or an event depends on the states");
  }
  const count = system.states.length;
  const linearize = (roots: readonly Expr[]): Expr[] => tangentOf(roots, system);
  const rates = linearize(system.states.map(({ rate }) => rate));
  // Uneven values, so that no symmetry of the model hides its fastest direction. Changed parameters are not perturbed.
  const start = (i: number): Expr => (i < system.firstHidden ? constant(0.5 + 0.5 * Math.cos(1 + 2.4 * i) ** 2) : ZERO);
  const events = system.events.map((event) => {
    const values = linearize(event.assignments.map(({ value }) => value));
    const tangents = event.assignments.map((assignment, i) => ({ state: count + assignment.state, value: values[i] }));
    return { ...event, assignments: [...event.assignments, ...tangents] };
  });
  const tangents = rates.map((rate, i) => ({ rate, init: start(i), history: undefined }));
  return { ...system, states: [...system.states, ...tangents], events };
}

function tangentOf(roots: readonly Expr[], system: System): Expr[] {
  const count = system.states.length;
  const seed = (node: Expr): Expr | undefined => {
    if (node.op === "state") return state(count + node.index);
    if (node.op === "delayed") {
      const [time] = node.args;
      const [shift] = derivativeAlong([time], seed);
      const direct = delayed(count + node.index, time, node.place);
      if (isConstant(shift, 0)) return direct;
      // Where the delay depends on the state, the look-up also slides along the past slope.
      return add(direct, mul(atTime([system.states[node.index].rate], time, node.place)[0], shift));
    }
    if (node.op !== "integral") return undefined;
    const [integrand, lower, upper] = node.args;
    const [inner, lowerShift, upperShift] = derivativeAlong(node.args, seed);
    const at = (limit: Expr): Expr => rewrite([integrand], (leaf) => (leaf.op === "dummy" ? limit : undefined))[0];
    return add({ ...node, args: [inner, lower, upper] }, sub(mul(at(upper), upperShift), mul(at(lower), lowerShift)));
  };
  return derivativeAlong(roots, seed);
}
