// Emits the integrator's kernels as one module.
import type { Place } from "../../model/errors.js";
import { constant, type Expr, type Integral } from "../../model/expression.js";
import { contains, Numbering, readsState } from "../../model/graph.js";
import { type Lowering, ModuleWriter, ROW_BYTES, type Row } from "../emit.js";
import { callCore } from "../instructions.js";
import { lookupTimesAtLimits } from "./lower.js";

/** Every kernel has these pointer arguments. */
export const POINTERS = { states: 0, output: 1, environment: 2, past: 3 } as const;

export interface KernelPlan {
  readonly name: string;
  readonly outputs: readonly Expr[];
  /** The distance from one output to the next, in rows. */
  readonly stride?: number;
}

export interface ModulePlan {
  /** In the order of `Kernel` in assembly/integration/program.ts. */
  readonly kernels: readonly KernelPlan[];
  readonly rowOf: (leaf: Expr) => Row;
  readonly columnOf: (state: number) => number;
  readonly isLagged: (leaf: Expr) => boolean;
}

const integer = (value: number): string => `(i32.const ${value})`;
const pointer = (index: number): string => `(local.get $p${index})`;

/** `terms` are the places of the look-ups and integrals, by the number that the core reports a fault with. */
export function emitKernels(plan: ModulePlan): { bytes: Uint8Array<ArrayBuffer>; terms: Place[] } {
  const writer = new ModuleWriter();
  const terms = new Numbering<Place>();
  const integrands: Expr[] = [];

  const lookUps =
    (reader: string): Lowering =>
    (node, args) => {
      if (node.op !== "delayed") return undefined;
      const dependsOnState = contains(node.args, (inner) => readsState(inner) || plan.isLagged(inner));
      const details = [plan.columnOf(node.index), terms.of(node.place), Number(dependsOnState)];
      return callCore(reader, args, [...details.map(integer), pointer(POINTERS.past)]);
    };

  const lowering: Lowering = (node, args) => {
    if (node.op !== "integral") return lookUps("pastOfPair")(node, args);
    const details = [integrands.push(node.args[0]) - 1, terms.of(node.place)];
    return callCore("integralOfPair", args, [
      ...details.map(integer),
      pointer(POINTERS.states),
      pointer(POINTERS.past),
    ]);
  };

  for (const { name, outputs, stride = 1 } of plan.kernels) {
    const rows = outputs.map((value, i) => ({ value, row: { pointer: POINTERS.output, index: i * stride } }));
    writer.addRowFunction(name, { pointers: 4, rowOf: plan.rowOf, outputs: rows }, lowering);
  }

  // An integrand works on two nodes of one lane, so it reads each row's one number into both halves of a vector.
  for (const [i, integrand] of integrands.entries()) {
    const { locals, code, results } = writer.compute([integrand], (node, args) => {
      if (node.op === "dummy") return { code: "(local.get $nodes)" };
      if (node.args.length > 0 || node.op === "constant") return lookUps("pastOfLane")(node, args);
      const row = plan.rowOf(node);
      return { code: `(v128.load64_splat offset=${row.index * ROW_BYTES} ${pointer(row.pointer)})` };
    });
    const pointers = [POINTERS.states, POINTERS.environment, POINTERS.past].map((p) => `(param $p${p} i32)`).join(" ");
    writer.addFunction(
      `(func (export "integrand${i}") (param $nodes v128) ${pointers} (result v128) ${locals} ${code} ${results[0]})`,
    );
  }
  return { bytes: writer.finish(), terms: terms.items };
}

/** The core cuts an integral's range at past discontinuities, and finds them from two further operands. */
export function withLookupTimes(node: Integral): Expr {
  const unknown = constant(Number.NaN);
  return { ...node, args: [...node.args, ...(lookupTimesAtLimits(node) ?? [unknown, unknown])] };
}
