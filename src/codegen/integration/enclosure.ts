// Interval arithmetic on expression graphs (Moore, "Interval Analysis", 1966): from bounds on the leaves, expressions
// for bounds on the roots. They need only be wide enough, since the search for a switch narrows them by bisection.
import { add, apply, constant, type Expr, mul, neg, ONE, staircase, sub, ZERO } from "../../model/expression.js";
import { fold, withArgs } from "../../model/graph.js";
import type { Operator } from "../../model/operators.js";

/** The lower and the upper bound. They are one node where the value is known exactly. */
export type Interval = readonly [Expr, Expr];

const INFINITY = constant(Number.POSITIVE_INFINITY);
const MINUS_ONE = constant(-1);
const HALF = constant(0.5);

const min = (...values: Expr[]): Expr => values.reduce((a, b) => apply("min", a, b));
const max = (...values: Expr[]): Expr => values.reduce((a, b) => apply("max", a, b));
const hull = (...values: Expr[]): Interval => [min(...values), max(...values)];
const rising = (op: Operator, [low, high]: Interval): Interval => [apply(op, low), apply(op, high)];
const atLeast = ([low, high]: Interval, floor: Expr): Interval => [max(low, floor), max(high, floor)];
const withinOne = ([low, high]: Interval): Interval => atLeast([min(low, ONE), min(high, ONE)], MINUS_ONE);
const holdsZero = ([low, high]: Interval): Expr => apply("and", apply("le", low, ZERO), apply("le", ZERO, high));
const magnitude = ([low, high]: Interval): Interval => [max(low, neg(high), ZERO), max(neg(low), high)];
const corners = (op: Operator, a: Interval, b: Interval): Interval =>
  hull(...[...new Set(a)].flatMap((x) => [...new Set(b)].map((y) => apply(op, x, y))));

function choose(condition: Expr, [lowA, highA]: Interval, [lowB, highB]: Interval): Interval {
  return [apply("if", condition, lowA, lowB), apply("if", condition, highA, highB)];
}

const unboundedIf = (condition: Expr, interval: Interval): Interval =>
  choose(condition, [neg(INFINITY), INFINITY], interval);

/** Bounds on whether a value counts as true. */
function truth(value: Interval): Interval {
  return [apply("not", holdsZero(value)), apply("or", value[0], value[1])];
}

export function enclose(roots: readonly Expr[], leaves: ReadonlyMap<Expr, Interval>): Interval[] {
  const visit = (node: Expr, args: Interval[]): Interval => {
    const given = leaves.get(node);
    if (given) return given;
    if (args.some(([low, high]) => low !== high)) return bound(node, args);
    const lows = args.map(([low]) => low);
    const exact = withArgs(node, lows);
    return [exact, exact];
  };
  return fold(roots, visit, (node) => leaves.has(node));
}

function bound(node: Expr, [a, b, c]: Interval[]): Interval {
  switch (node.op) {
    case "add":
    case "min":
    case "max":
      return [apply(node.op, a[0], b[0]), apply(node.op, a[1], b[1])];
    case "sub":
      return [sub(a[0], b[1]), sub(a[1], b[0])];
    case "neg":
      return [neg(a[1]), neg(a[0])];
    case "mul":
      return corners("mul", a, b);
    case "div":
      return unboundedIf(holdsZero(b), corners("div", a, b));
    case "pow":
      return power(a, b);
    case "lt":
    case "le":
      return [apply(node.op, a[1], b[0]), apply(node.op, a[0], b[1])];
    case "eq":
      return [ZERO, holdsZero([sub(a[0], b[1]), sub(a[1], b[0])])];
    case "and":
    case "or":
      return [apply(node.op, truth(a)[0], truth(b)[0]), apply(node.op, truth(a)[1], truth(b)[1])];
    case "not":
      return [apply("not", truth(a)[1]), apply("not", truth(a)[0])];
    case "if":
      return choose(truth(a)[0], b, choose(truth(a)[1], [min(b[0], c[0]), max(b[1], c[1])], c));
    case "staircase":
      // Only the row number of a table, which rises, is taken of a varying value.
      return [staircase(node.staircase, a[0]), staircase(node.staircase, a[1])];
    default:
      return boundFunction(node.op as Operator, a);
  }
}

function boundFunction(op: Operator, a: Interval): Interval {
  switch (op) {
    case "abs":
      return magnitude(a);
    case "cosh":
      return rising(op, magnitude(a));
    case "sqrt":
    case "log":
      return rising(op, atLeast(a, ZERO));
    case "log1p":
      return rising(op, atLeast(a, MINUS_ONE));
    case "asin":
      return rising(op, withinOne(a));
    case "acos":
      return hull(...rising(op, withinOne(a)));
    case "sin":
    case "cos":
      return wave(op, a);
    case "tan":
      return unboundedIf(holdsZero(wave("cos", a)), rising(op, a));
    default:
      return rising(op, a);
  }
}

/** Taylor's theorem about the middle. */
function wave(op: "sin" | "cos", [low, high]: Interval): Interval {
  const [middle, radius] = [mul(HALF, add(low, high)), mul(HALF, sub(high, low))];
  const slope = apply("abs", apply(op === "sin" ? "cos" : "sin", middle));
  const reach = mul(radius, add(slope, mul(HALF, radius)));
  return withinOne([sub(apply(op, middle), reach), add(apply(op, middle), reach)]);
}

/** A power is monotonic on each side of 0, so its extremes are at the ends or there. */
function power(base: Interval, exponent: Interval): Interval {
  const isWhole = exponent[0] === exponent[1] ? apply("eq", apply("floor", exponent[0]), exponent[0]) : ZERO;
  const allowed = choose(isWhole, base, atLeast(base, ZERO));
  const nearestZero = min(max(ZERO, allowed[0]), allowed[1]);
  const values = [...corners("pow", allowed, exponent), ...corners("pow", [nearestZero, nearestZero], exponent)];
  return unboundedIf(apply("and", holdsZero(base), apply("lt", exponent[0], ZERO)), hull(...values));
}
