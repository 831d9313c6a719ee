import { type AutonomousForm, atRest } from "../model/autonomous.js";
import { derivativeAlong } from "../model/derivative.js";
import { evaluator } from "../model/evaluate.js";
import { type Expr, ONE } from "../model/expression.js";
import type { Matrix } from "./exact/quasi-polynomial.js";

/** The linearisation at an equilibrium, with all delayed terms added together. */
export interface Jacobians {
  readonly present: Matrix;
  readonly delayed: Matrix;
  /** Their sum: the Jacobian when no term lags. */
  readonly total: Matrix;
}

/** Dense and plain, for small models. Gives undefined where an entry is not finite. */
export function jacobians(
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
    const entries = evaluate({ parameters, states });
    if (!entries.every(Number.isFinite)) return undefined;
    const [present, delayed] = [0, size].map((first) =>
      form.rates.map((_, i) => form.rates.map((_, j) => entries[(first + j) * size + i])),
    );
    return { present, delayed, total: present.map((row, i) => row.map((entry, j) => entry + delayed[i][j])) };
  };
}
