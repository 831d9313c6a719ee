// Emits WebAssembly that evaluates expression graphs over SIMD lanes. Only numbers and names chosen here reach the
// WAT; a model's own text never does.
import compile from "watr/compile";
import type { Expr, Staircase } from "../model/expression.js";
import { Numbering, nodesOf, share } from "../model/graph.js";
import { type Instruction, instructionFor, staircaseFunction } from "./instructions.js";

/** A row holds one number for each lane, side by side. assembly/lanes.ts has the same two constants. */
export const LANES = 16;
export const ROW_BYTES = LANES * 8;

/** Row `index`, counted from the function's pointer argument number `pointer`. */
export interface Row {
  readonly pointer: number;
  readonly index: number;
}

export interface Output {
  readonly value: Expr;
  readonly row: Row;
}

/** Becomes `(laneCount, ...pointers) => void`. It works on pairs of lanes, so an odd count is rounded up. */
export interface RowFunction {
  readonly pointers: number;
  readonly rowOf: (leaf: Expr) => Row;
  readonly outputs: readonly Output[];
}

/** How a function gets what plain arithmetic cannot give. Returning undefined leaves a node to the emitter. */
export type Lowering = (node: Expr, args: string[]) => Instruction | undefined;

export class ModuleWriter {
  private readonly imports = new Map<string, string>();
  private readonly functions: string[] = [];
  private readonly staircases = new Numbering<Staircase>();

  addRowFunction(name: string, { pointers, rowOf, outputs }: RowFunction, lowering?: Lowering): void {
    const address = ({ pointer, index }: Row): string => `offset=${index * ROW_BYTES} (local.get $p${pointer})`;
    const { locals, code, results } = this.compute(
      outputs.map(({ value }) => value),
      (node, args) =>
        lowering?.(node, args) ?? (isVariable(node) ? { code: `(v128.load ${address(rowOf(node))})` } : undefined),
    );
    const names = Array.from({ length: pointers }, (_, i) => `$p${i}`);
    const advance = (local: string, by: number): string =>
      `(local.set ${local} (i32.add (local.get ${local}) (i32.const ${by})))`;
    // Stores come last, so an output may overwrite an input.
    this.addFunction(`(func (export "${name}") (param $count i32) ${names.map((p) => `(param ${p} i32)`).join(" ")} ${locals}
      (loop $pairs
        ${code}
        ${outputs.map(({ row }, i) => `(v128.store ${address(row)} ${results[i]})`).join("\n")}
        ${names.map((p) => advance(p, 16)).join("\n")}
        ${advance("$count", -2)}
        (br_if $pairs (i32.gt_s (local.get $count) (i32.const 0)))))`);
  }

  addFunction(text: string): void {
    this.functions.push(text);
  }

  /** Straight-line code that leaves each root in a local, computing shared subexpressions once. */
  compute(given: readonly Expr[], lowering: Lowering): { locals: string; code: string; results: string[] } {
    const roots = share(given);
    // The integrand belongs to a function of its own.
    const withoutIntegrand = (node: Expr): readonly Expr[] => (node.op === "integral" ? node.args.slice(1) : node.args);
    const needed = new Set(roots);
    const nodes = nodesOf(roots).reverse();
    for (const node of nodes) if (needed.has(node)) for (const arg of withoutIntegrand(node)) needed.add(arg);
    const values = new Map<Expr, string>();
    const valueAt = (node: Expr): string => values.get(node) as string;
    const code = nodes
      .reverse()
      .filter((node) => needed.has(node))
      .map((node, i) => {
        const args = withoutIntegrand(node).map(valueAt);
        const instruction = lowering(node, args) ?? instructionFor(node, args, this.staircases);
        if (instruction.calls) this.imports.set(instruction.calls.name, instruction.calls.signature);
        values.set(node, `(local.get $v${i})`);
        return `(local.set $v${i} ${instruction.code})`;
      });
    const locals = code.map((_, i) => `(local $v${i} v128)`).join(" ");
    return { locals: `${locals} (local $scratch v128)`, code: code.join("\n"), results: roots.map(valueAt) };
  }

  /** The module imports its memory and its elementary functions from the core, under the name `core`. */
  finish(): Uint8Array<ArrayBuffer> {
    const imports = [...this.imports].map(
      ([name, signature]) => `(import "core" "${name}" (func $${name} ${signature}))`,
    );
    const functions = [...this.staircases.items.map(staircaseFunction), ...this.functions].join("\n");
    const bytes = assemble({ imports, functions });
    emittedTexts.set(bytes, { imports, functions });
    return bytes;
  }
}

export interface ModuleText {
  readonly imports: readonly string[];
  readonly functions: string;
}

const emittedTexts = new WeakMap<Uint8Array, ModuleText>();

/** The WAT of a module that `ModuleWriter` made in this thread, so that several can be joined into one. */
export function textOf(bytes: Uint8Array): ModuleText {
  return emittedTexts.get(bytes) as ModuleText;
}

export function assemble({ imports, functions }: ModuleText): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(compile(`(module (import "core" "memory" (memory 0)) ${imports.join("\n")} ${functions})`));
}

function isVariable(node: Expr): boolean {
  return node.args.length === 0 && node.op !== "constant";
}

/**
 * The common case. Each named list becomes `(laneCount, inputs, outputs) => void`, which reads each leaf from the row
 * `inputRow(leaf)` of `inputs` and writes its i-th expression to row i of `outputs`.
 */
export function emitRowFunctions(
  functions: Readonly<Record<string, readonly Expr[]>>,
  inputRow: (leaf: Expr) => number,
): Uint8Array<ArrayBuffer> {
  const writer = new ModuleWriter();
  for (const [name, values] of Object.entries(functions)) {
    writer.addRowFunction(name, {
      pointers: 2,
      rowOf: (leaf) => ({ pointer: 0, index: inputRow(leaf) }),
      outputs: values.map((value, index) => ({ value, row: { pointer: 1, index } })),
    });
  }
  return writer.finish();
}
