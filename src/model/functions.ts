// The functions and constants of the model language. Those that are not operators are written in terms of operators,
// so they need no derivative rule and no code in the core.
import { add, apply, constant, div, type Expr, mul, neg, ONE, sub, sum, ZERO } from "./expression.js";
import { ELEMENTARY, type Operator } from "./operators.js";

export interface BuiltIn {
  /** The least and the greatest number of arguments. */
  readonly arity: readonly [number, number];
  readonly build: (args: Expr[]) => Expr;
}

const PI = constant(Math.PI);
const HALF = constant(0.5);

export const CONSTANTS: ReadonlyMap<string, Expr> = new Map([
  ["pi", PI],
  ["π", PI],
  ["e", constant(Math.E)],
]);

const log = (x: Expr): Expr => apply("log", x);
const sqrt = (x: Expr): Expr => apply("sqrt", x);
const floor = (x: Expr): Expr => apply("floor", x);
const isNegative = (x: Expr): Expr => apply("lt", x, ZERO);
const heaviside = (x: Expr): Expr => apply("le", ZERO, x);

/** Extends a formula that is accurate for x ≥ 0 to an odd function. */
function odd(positive: (x: Expr) => Expr): (x: Expr) => Expr {
  return (x) => apply("if", isNegative(x), neg(positive(neg(x))), positive(x));
}

function atan2(y: Expr, x: Expr): Expr {
  const halfTurn = apply("if", isNegative(y), neg(PI), PI);
  return add(apply("atan", div(y, x)), mul(isNegative(x), halfTurn));
}

/** For x > 0: Stirling's series at x + 12, where six terms reach rounding error, then the recurrence back down. */
function logGamma(x: Expr): Expr {
  const shift = 12;
  const z = add(x, constant(shift));
  const corrections = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360];
  const series = corrections.map((c, k) => div(constant(c), apply("pow", z, constant(2 * k + 1))));
  const product = Array.from({ length: shift }, (_, k) => add(x, constant(k))).reduce((a, b) => mul(a, b));
  const stirling = sum([mul(sub(z, HALF), log(z)), neg(z), constant(Math.log(2 * Math.PI) / 2), ...series]);
  return apply("if", apply("lt", ZERO, x), sub(stirling, log(product)), constant(Number.NaN));
}

const fixed = (count: number, build: (...args: Expr[]) => Expr): BuiltIn => ({
  arity: [count, count],
  build: (args) => build(...args),
});
const primitive = (op: Operator, count: number): BuiltIn => fixed(count, (...args) => apply(op, ...args));
const reduced = (op: Operator): BuiltIn => ({
  arity: [2, Number.POSITIVE_INFINITY],
  build: (args) => args.reduce((a, b) => apply(op, a, b)),
});

export const FUNCTIONS: ReadonlyMap<string, BuiltIn> = new Map([
  ...([...ELEMENTARY, "sqrt", "abs", "floor"] as const).map((op) => [op, primitive(op, 1)] as const),
  ...Object.entries({
    if: primitive("if", 3),
    pow: primitive("pow", 2),
    ln: primitive("log", 1),
    min: reduced("min"),
    max: reduced("max"),
    log2: fixed(1, (x) => div(log(x), constant(Math.LN2))),
    log10: fixed(1, (x) => div(log(x), constant(Math.LN10))),
    cbrt: fixed(
      1,
      odd((x) => apply("pow", x, constant(1 / 3))),
    ),
    ceil: fixed(1, (x) => neg(floor(neg(x)))),
    round: fixed(1, (x) => floor(add(x, HALF))),
    mod: fixed(2, (a, b) => sub(a, mul(b, floor(div(a, b))))),
    sign: fixed(1, (x) => sub(apply("lt", ZERO, x), isNegative(x))),
    heaviside: fixed(1, heaviside),
    step: fixed(1, heaviside),
    hypot: fixed(2, (a, b) => sqrt(add(mul(a, a), mul(b, b)))),
    atan2: fixed(2, atan2),
    asinh: fixed(
      1,
      odd((x) => apply("log1p", add(x, div(mul(x, x), add(ONE, sqrt(add(ONE, mul(x, x)))))))),
    ),
    acosh: fixed(1, (x) => log(add(x, sqrt(mul(sub(x, ONE), add(x, ONE)))))),
    atanh: fixed(1, (x) => mul(HALF, sub(apply("log1p", x), apply("log1p", neg(x))))),
    lgamma: fixed(1, logGamma),
    gamma: fixed(1, (x) => apply("exp", logGamma(x))),
  }),
]);
