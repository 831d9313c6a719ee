import type { Expr, Staircase } from "./expression.js";
import { nodesOf } from "./graph.js";
import { compute } from "./operators.js";

/** Values for the leaves. One that is needed and missing evaluates to NaN. */
export interface Point {
  readonly parameters?: ArrayLike<number>;
  readonly states?: ArrayLike<number>;
  readonly inputs?: ArrayLike<number>;
  readonly time?: number;
}

/** A plain evaluator, for work outside the hot loops. It knows no past: `delayed` and `integral` give NaN. */
export function evaluator(roots: readonly Expr[]): (point: Point) => number[] {
  const nodes = nodesOf(roots);
  const positions = new Map(nodes.map((node, position) => [node, position]));
  const positionOf = (node: Expr): number => positions.get(node) as number;
  const operands = nodes.map((node) => node.args.map(positionOf));
  const results = roots.map(positionOf);
  const values = new Float64Array(nodes.length);
  const valueAt = (position: number): number => values[position];
  return (point) => {
    for (let i = 0; i < nodes.length; i++) values[i] = valueOfNode(nodes[i], operands[i].map(valueAt), point);
    return results.map(valueAt);
  };
}

export function evaluate(roots: readonly Expr[], point: Point): number[] {
  return evaluator(roots)(point);
}

function valueOfNode(node: Expr, args: number[], point: Point): number {
  switch (node.op) {
    case "constant":
      return node.value;
    case "parameter":
      return point.parameters?.[node.index] ?? Number.NaN;
    case "state":
      return point.states?.[node.index] ?? Number.NaN;
    case "input":
      return point.inputs?.[node.index] ?? Number.NaN;
    case "time":
      return point.time ?? Number.NaN;
    case "staircase":
      return stepAt(node.staircase, args[0]);
    case "delayed":
    case "integral":
    case "dummy":
      return Number.NaN;
    default:
      return compute(node.op, args);
  }
}

function stepAt({ knots, values }: Staircase, x: number): number {
  const passed = knots.findLastIndex((knot) => knot <= x);
  return values[Math.max(0, passed)];
}
