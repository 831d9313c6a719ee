import type { Place } from "./errors.js";
import { compute, type Operator } from "./operators.js";

/** A piecewise-constant function: `values[i]` from `knots[i]` on, and `values[0]` before the first knot too. */
export interface Staircase {
  readonly knots: readonly number[];
  readonly values: readonly number[];
}

/**
 * A node of an expression graph. Nodes are plain, immutable data and may be shared.
 *
 * - `state` is a state at the present time; `delayed` is a state at the time `args[0]`.
 * - `integral` integrates `args[0]` over `dummy` from `args[1]` to `args[2]`.
 * - `input` never comes from a model's text: it stands for a value that a later stage supplies.
 */
export type Expr = { readonly args: readonly Expr[] } & (
  | { readonly op: "constant"; readonly value: number }
  | { readonly op: "time" | "dummy" }
  | { readonly op: "parameter" | "state" | "input"; readonly index: number }
  | { readonly op: "delayed"; readonly index: number; readonly place: Place }
  | { readonly op: "integral"; readonly place: Place }
  | { readonly op: "staircase"; readonly staircase: Staircase }
  | { readonly op: Operator }
);

export type Delayed = Extract<Expr, { op: "delayed" }>;
export type Integral = Extract<Expr, { op: "integral" }>;

export const constant = (value: number): Expr => ({ op: "constant", value, args: [] });
export const parameter = (index: number): Expr => ({ op: "parameter", index, args: [] });
export const state = (index: number): Expr => ({ op: "state", index, args: [] });
export const input = (index: number): Expr => ({ op: "input", index, args: [] });

export const ZERO = constant(0);
export const ONE = constant(1);
export const TIME: Expr = { op: "time", args: [] };
export const DUMMY: Expr = { op: "dummy", args: [] };

export function delayed(index: number, time: Expr, place: Place): Expr {
  return time.op === "time" ? state(index) : { op: "delayed", index, place, args: [time] };
}

export function staircase(steps: Staircase, argument: Expr): Expr {
  return { op: "staircase", staircase: steps, args: [argument] };
}

export function isConstant(node: Expr, value: number): boolean {
  return node.op === "constant" && node.value === value;
}

/** Applies an operator, folding constants and dropping neutral operands, so that derivatives stay sparse. */
export function apply(op: Operator, ...args: Expr[]): Expr {
  const values = args.flatMap((node) => (node.op === "constant" ? [node.value] : []));
  if (values.length === args.length) return constant(compute(op, values));
  return simplify(op, args[0], args[1], args[2]) ?? { op, args };
}

function simplify(op: Operator, a: Expr, b: Expr, c: Expr): Expr | undefined {
  switch (op) {
    case "add":
      if (isConstant(a, 0)) return b;
      if (b.op === "neg") return sub(a, b.args[0]);
      return isConstant(b, 0) ? a : undefined;
    case "sub":
      if (isConstant(a, 0)) return neg(b);
      if (b.op === "neg") return add(a, b.args[0]);
      return isConstant(b, 0) ? a : undefined;
    case "mul":
      if (isConstant(a, 0) || isConstant(b, 0)) return ZERO;
      if (isConstant(a, 1)) return b;
      return isConstant(b, 1) ? a : undefined;
    case "div":
      return isConstant(a, 0) || isConstant(b, 1) ? a : undefined;
    case "pow":
      if (isConstant(b, 0)) return ONE;
      return isConstant(b, 1) ? a : undefined;
    case "neg":
      return a.op === "neg" ? a.args[0] : undefined;
    case "if":
      if (a.op === "constant") return a.value !== 0 ? b : c;
      return b === c || (c.op === "constant" && isConstant(b, c.value)) ? b : undefined;
    default:
      return undefined;
  }
}

export const add = (a: Expr, b: Expr): Expr => apply("add", a, b);
export const sub = (a: Expr, b: Expr): Expr => apply("sub", a, b);
export const mul = (a: Expr, b: Expr): Expr => apply("mul", a, b);
export const div = (a: Expr, b: Expr): Expr => apply("div", a, b);
export const neg = (a: Expr): Expr => apply("neg", a);
export const sum = (terms: readonly Expr[]): Expr => terms.reduce((total, term) => add(total, term), ZERO);
