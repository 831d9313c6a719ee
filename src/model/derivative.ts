import { add, apply, constant, div, type Expr, isConstant, mul, neg, ONE, sub, ZERO } from "./expression.js";
import { dependents, fold, nodesOf } from "./graph.js";

/**
 * Differentiates along a direction. `seed` gives the derivative of each node that counts as a variable; other leaves
 * are constants, as are the `delayed` and `integral` nodes that it passes over. Switches keep their present branch.
 */
export function derivativeAlong(roots: readonly Expr[], seed: (node: Expr) => Expr | undefined): Expr[] {
  return fold<Expr>(roots, (node, slopes) => {
    return seed(node) ?? (slopes.every((slope) => isConstant(slope, 0)) ? ZERO : chainRule(node, slopes));
  });
}

/** The partial derivative in one `state`, `parameter` or `input`, or in `time`. */
export function derivative(roots: readonly Expr[], variable: Expr): Expr[] {
  const indexOf = (node: Expr): number => ("index" in node ? node.index : -1);
  return derivativeAlong(roots, (node) => {
    return node.op === variable.op && indexOf(node) === indexOf(variable) ? ONE : undefined;
  });
}

/**
 * All partial derivatives of one expression in a single backward pass. The keys are the nodes for which `isVariable`
 * holds, so `share` the graph first. A branch that is not taken is multiplied by 0, which does not hide a NaN in it.
 */
export function gradient(root: Expr, isVariable: (node: Expr) => boolean): Map<Expr, Expr> {
  const moving = dependents([root], isVariable);
  const weights = new Map<Expr, Expr>([[root, ONE]]);
  const partials = new Map<Expr, Expr>();
  for (const node of nodesOf([root], isVariable).reverse()) {
    const weight = weights.get(node) ?? ZERO;
    if (isConstant(weight, 0)) continue;
    if (isVariable(node)) partials.set(node, weight);
    for (const [i, arg] of isVariable(node) ? [] : node.args.entries()) {
      if (!moving.has(arg)) continue;
      const seeds = node.args.map((_, j) => (j === i ? weight : ZERO));
      weights.set(arg, add(weights.get(arg) ?? ZERO, chainRule(node, seeds)));
    }
  }
  return partials;
}

const square = (a: Expr): Expr => mul(a, a);

function chainRule(node: Expr, [da, db, dc]: Expr[]): Expr {
  const [a, b] = node.args;
  switch (node.op) {
    case "add":
    case "sub":
      return apply(node.op, da, db);
    case "neg":
      return neg(da);
    case "mul":
      return add(mul(da, b), mul(a, db));
    case "div":
      return div(sub(da, mul(node, db)), b);
    case "pow":
      return add(mul(powerSlope(a, b), da), mul(exponentSlope(node, a), db));
    case "min":
      return apply("if", apply("le", a, b), da, db);
    case "max":
      return apply("if", apply("le", b, a), da, db);
    case "abs":
      return apply("if", apply("lt", a, ZERO), neg(da), da);
    case "if":
      return apply("if", a, db, dc);
    default:
      return mul(outerSlope(node, a), da);
  }
}

/** The guard keeps 0 × ∞ out of the higher derivatives of x^n at x = 0 when n is a parameter. */
function powerSlope(base: Expr, exponent: Expr): Expr {
  const slope = mul(exponent, apply("pow", base, sub(exponent, ONE)));
  return apply("if", apply("eq", exponent, ZERO), ZERO, slope);
}

function exponentSlope(power: Expr, base: Expr): Expr {
  return apply("if", apply("eq", base, ZERO), ZERO, mul(power, apply("log", base)));
}

function outerSlope(node: Expr, a: Expr): Expr {
  switch (node.op) {
    case "exp":
      return node;
    case "expm1":
      return apply("exp", a);
    case "log":
      return div(ONE, a);
    case "log1p":
      return div(ONE, add(ONE, a));
    case "sqrt":
      return div(constant(0.5), node);
    case "sin":
      return apply("cos", a);
    case "cos":
      return neg(apply("sin", a));
    case "tan":
      return add(ONE, square(node));
    case "asin":
      return div(ONE, apply("sqrt", sub(ONE, square(a))));
    case "acos":
      return div(constant(-1), apply("sqrt", sub(ONE, square(a))));
    case "atan":
      return div(ONE, add(ONE, square(a)));
    case "sinh":
      return apply("cosh", a);
    case "cosh":
      return apply("sinh", a);
    case "tanh":
      return sub(ONE, square(node));
    default:
      return ZERO;
  }
}

export interface Affine {
  readonly slope: Expr;
  readonly offset: Expr;
}

/** Writes an expression as slope × variable + offset, where its form shows that it is one. */
export function affineIn(root: Expr, variable: "time" | "dummy"): Affine | undefined {
  const moving = dependents([root], (node) => node.op === variable);
  return fold<Affine | undefined>([root], (node, [a, b]) => {
    if (node.op === variable) return { slope: ONE, offset: ZERO };
    if (!moving.has(node)) return { slope: ZERO, offset: node };
    if (a && node.op === "neg") return { slope: neg(a.slope), offset: neg(a.offset) };
    if (!a || !b) return undefined;
    if (node.op === "add" || node.op === "sub") {
      return { slope: apply(node.op, a.slope, b.slope), offset: apply(node.op, a.offset, b.offset) };
    }
    if ((node.op === "mul" || node.op === "div") && isConstant(b.slope, 0)) {
      return { slope: apply(node.op, a.slope, b.offset), offset: apply(node.op, a.offset, b.offset) };
    }
    if (node.op === "mul" && isConstant(a.slope, 0)) {
      return { slope: mul(a.offset, b.slope), offset: mul(a.offset, b.offset) };
    }
    return undefined;
  })[0];
}
