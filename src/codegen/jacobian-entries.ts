import { type AutonomousForm, atRest } from "../model/autonomous.js";
import { derivative } from "../model/derivative.js";
import { add, type Expr, input, isConstant, state, sub, ZERO } from "../model/expression.js";
import { nodesOf } from "../model/graph.js";
import type { DelayedPosition } from "./determinant.js";

export interface Entry extends DelayedPosition {
  /** Its place in the list of all entries. */
  readonly number: number;
  /** Of `parameter` and `state` nodes. */
  readonly value: Expr;
}

interface Addend {
  readonly row: number;
  readonly node: Expr;
  readonly isSubtracted: boolean;
}

/** A sum that shares its parts can have exponentially many addends; past this it is taken whole. */
const MOST_ADDENDS = 5000;

/** The partial derivatives of the rates that are not always zero, at rest. */
export function jacobianEntries(form: AutonomousForm): Entry[] {
  const variables = [
    ...form.rates.map((_, column) => ({ node: state(column), column, delay: 0 })),
    ...form.terms.map((term, j) => ({ node: input(j), column: term.state, delay: term.delay + 1 })),
  ];
  // Differentiating only the addends that hold a variable keeps a dense model from costing n³.
  const holders = variables.map((): Addend[] => []);
  for (const addend of form.rates.flatMap(addendsOf)) {
    const held = nodesOf([addend.node]).flatMap((node) =>
      node.op === "state" ? [node.index] : node.op === "input" ? [form.rates.length + node.index] : [],
    );
    for (const variable of new Set(held)) holders[variable].push(addend);
  }
  const found = variables.flatMap(({ node: variable, column, delay }, v) => {
    const slopes = derivative(
      holders[v].map(({ node }) => node),
      variable,
    );
    const sums = new Map<number, Expr>();
    for (const [i, { row, isSubtracted }] of holders[v].entries()) {
      sums.set(row, (isSubtracted ? sub : add)(sums.get(row) ?? ZERO, slopes[i]));
    }
    return [...sums].flatMap(([row, value]) => (isConstant(value, 0) ? [] : [{ row, column, delay, value }]));
  });
  const resting = atRest(
    form,
    found.map(({ value }) => value),
  );
  return found.map((entry, number) => ({ ...entry, number, value: resting[number] }));
}

function addendsOf(rate: Expr, row: number): Addend[] {
  const whole = { row, node: rate, isSubtracted: false };
  const addends: Addend[] = [];
  const open = [whole];
  for (let addend = open.pop(); addend; addend = open.pop()) {
    const { node, isSubtracted } = addend;
    if (node.op === "add" || node.op === "sub") {
      open.push({ row, node: node.args[1], isSubtracted: isSubtracted !== (node.op === "sub") });
      open.push({ row, node: node.args[0], isSubtracted });
    } else if (addends.push(addend) > MOST_ADDENDS) return [whole];
  }
  return addends;
}
