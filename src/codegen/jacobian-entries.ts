import { type AutonomousForm, atRest } from "../model/autonomous.js";
import { derivative } from "../model/derivative.js";
import { add, apply, constant, type Expr, input, isConstant, mul, state, sub, ZERO } from "../model/expression.js";
import { dependents, nodesOf, rewrite } from "../model/graph.js";
import type { DelayedPosition } from "./determinant.js";

export interface Entry extends DelayedPosition {
  /** Its place in the list of all entries. */
  readonly number: number;
  /** Of `parameter` and `state` nodes, and of `SKEW`. */
  readonly value: Expr;
}

interface Addend {
  readonly row: number;
  readonly node: Expr;
  readonly isSubtracted: boolean;
}

/** 0 except while the core looks for a kink. */
const SKEW = input(0);

/** A sum that shares its parts can have exponentially many addends; past this it is taken whole. */
const MOST_ADDENDS = 5000;

/** The partial derivatives of the rates that are not always zero, at rest. */
export function jacobianEntries(form: AutonomousForm): { entries: Entry[]; hasSwitches: boolean } {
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
  const values = found.map(({ value }) => value);
  const varying = dependents(values, ({ op }) => op === "state" || op === "input");
  const hasSwitches = [...varying].some(({ op }) => op === "lt" || op === "le");
  const resting = hasSwitches ? atSkewedRest(form, values) : atRest(form, values);
  return { entries: found.map((entry, number) => ({ ...entry, number, value: resting[number] })), hasSwitches };
}

/** Lets assembly/spectrum/kinks.ts part delayed terms from present ones, to see a kink like |x − x(t − τ)|. */
function atSkewedRest({ terms }: AutonomousForm, values: readonly Expr[]): Expr[] {
  return rewrite(values, (node) => {
    if (node.op !== "input") return undefined;
    const present = state(terms[node.index].state);
    return add(present, mul(mul(SKEW, constant(1 + node.index / terms.length)), apply("abs", present)));
  });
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
