// The SIMD instructions for each operator.
import type { Expr, Staircase } from "../model/expression.js";
import type { Numbering } from "../model/graph.js";
import { ELEMENTARY } from "../model/operators.js";

export interface Instruction {
  /** A WAT expression of type v128. */
  readonly code: string;
  /** The function of the core that it needs. */
  readonly calls?: { readonly name: string; readonly signature: string };
}

function literal(value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "-inf";
  return Object.is(value, -0) ? "-0.0" : value.toExponential();
}

export const splat = (value: number): string => `(v128.const f64x2 ${literal(value)} ${literal(value)})`;
const isTrue = (value: string): string => `(f64x2.ne ${value} ${splat(0)})`;
const asNumber = (mask: string): string => `(v128.and ${mask} ${splat(1)})`;

/** Calls a function of the core that takes the given vectors, then the given integers, and returns a vector. */
export function callCore(name: string, vectors: readonly string[], integers: readonly string[] = []): Instruction {
  const signature = `(param ${"v128 ".repeat(vectors.length)}${"i32 ".repeat(integers.length)}) (result v128)`;
  return { code: `(call $${name} ${[...vectors, ...integers].join(" ")})`, calls: { name, signature } };
}

const LARGEST_UNROLLED_POWER = 32;

export function instructionFor(node: Expr, args: string[], staircases: Numbering<Staircase>): Instruction {
  const [a, b, c] = args;
  switch (node.op) {
    case "constant":
      return { code: splat(node.value) };
    case "add":
    case "sub":
    case "mul":
    case "div":
    case "neg":
    case "sqrt":
    case "abs":
    case "floor":
    case "min":
    case "max":
      return { code: `(f64x2.${node.op} ${args.join(" ")})` };
    case "lt":
    case "le":
    case "eq":
      return { code: asNumber(`(f64x2.${node.op} ${a} ${b})`) };
    case "and":
    case "or":
      return { code: asNumber(`(v128.${node.op} ${isTrue(a)} ${isTrue(b)})`) };
    case "not":
      return { code: asNumber(`(f64x2.eq ${a} ${splat(0)})`) };
    case "if":
      return { code: `(v128.bitselect ${b} ${c} ${isTrue(a)})` };
    case "pow":
      return power(node.args[1], a, b);
    case "staircase": {
      const step = (lane: number): string =>
        `(call $staircase${staircases.of(node.staircase)} (f64x2.extract_lane ${lane} ${a}))`;
      return { code: `(f64x2.replace_lane 1 (f64x2.splat ${step(0)}) ${step(1)})` };
    }
    default:
      if (ELEMENTARY.some((name) => name === node.op)) return callCore(`${node.op}Vector`, args);
      throw new Error(`a ${node.op} node must be lowered before it is emitted`);
  }
}

function power(exponent: Expr, base: string, exponentCode: string): Instruction {
  const n = exponent.op === "constant" ? exponent.value : Number.NaN;
  if (!Number.isInteger(n) || n === 0 || Math.abs(n) > LARGEST_UNROLLED_POWER) {
    return callCore("powVector", [base, exponentCode]);
  }
  // Square and multiply, from the leading bit down.
  let code = base;
  for (const bit of Math.abs(n).toString(2).slice(1)) {
    code = `(f64x2.mul (local.tee $scratch ${code}) (local.get $scratch))`;
    if (bit === "1") code = `(f64x2.mul ${code} ${base})`;
  }
  return { code: n > 0 ? code : `(f64x2.div ${splat(1)} ${code})` };
}

/** A binary search, unrolled over the knots. */
export function staircaseFunction({ knots, values }: Staircase, id: number): string {
  const search = (first: number, end: number): string => {
    if (end - first === 1) return `(f64.const ${literal(values[first])})`;
    const middle = (first + end) >> 1;
    const passed = `(f64.ge (local.get 0) (f64.const ${literal(knots[middle])}))`;
    return `(if (result f64) ${passed} (then ${search(middle, end)}) (else ${search(first, middle)}))`;
  };
  return `(func $staircase${id} (param f64) (result f64) ${search(0, knots.length)})`;
}
