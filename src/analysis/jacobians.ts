import { type AutonomousForm, atRest } from "../model/autonomous.js";
import { derivativeAlong } from "../model/derivative.js";
import { evaluator } from "../model/evaluate.js";
import { type Expr, ONE } from "../model/expression.js";
import type { Model } from "../model/model.js";
import type { Matrix } from "./exact/quasi-polynomial.js";

/** The linearisation at an equilibrium, with all delayed terms added together. */
export interface Jacobians {
  readonly present: Matrix;
  readonly delayed: Matrix;
  /** Their sum: the Jacobian when no term lags. */
  readonly total: Matrix;
}

const TRACE = 1e-120;

/** A state that cannot go below 0 has one side there, so a clamp such as max(0, I) is read from just above. */
export function fromInside(model: Model, states: Float64Array): Float64Array {
  return states.map((value, i) =>
    value === 0 && (model.states[i].nonnegative || model.states[i].infected) ? TRACE : value,
  );
}

/** Dense and plain, for small models. Gives undefined where an entry is not finite. */
export function jacobians(
  model: Model,
  form: AutonomousForm,
): (parameters: Float64Array, states: Float64Array) => Jacobians | undefined {
  const size = form.rates.length;
  const columns = (stateOf: (node: Expr) => number): Expr[] =>
    form.rates.flatMap((_, column) =>
      derivativeAlong(form.rates, (node) => (stateOf(node) === column ? ONE : undefined)),
    );
  const evaluate = evaluator(
    atRest(form, [
      ...columns((node) => (node.op === "state" ? node.index : -1)),
      ...columns((node) => (node.op === "input" ? form.terms[node.index].state : -1)),
    ]),
  );
  return (parameters, states) => {
    const entries = evaluate({ parameters, states: fromInside(model, states) }).map((entry) => {
      return Math.abs(entry) < Math.sqrt(TRACE) ? 0 : entry;
    });
    if (!entries.every(Number.isFinite)) return undefined;
    const [present, delayed] = [0, size].map((first) =>
      form.rates.map((_, i) => form.rates.map((_, j) => entries[(first + j) * size + i])),
    );
    return { present, delayed, total: present.map((row, i) => row.map((entry, j) => entry + delayed[i][j])) };
  };
}
