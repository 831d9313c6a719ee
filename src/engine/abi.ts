// The model's module for other hosts (docs/embedding.md). It holds the model's functions and set-up data, and wraps the
// core's exports in the few that are promised. So the core's own exports and layouts remain free to change.
import { assemble, textOf } from "../codegen/emit.js";
import type { IntegrationProgram } from "../codegen/integration.js";
import { STABILITY_FUNCTIONS, type StabilityProgram } from "../codegen/stability.js";
import { Core } from "./core.js";
import { type IntegratorSettings, programRecord, settingsRecord } from "./integration-layout.js";
import { OUTCOME_FIELDS } from "./run-status.js";

/** Rises with any change that could break a host. */
export const ABI_VERSION = 1;

const RUNS_A_BATCH = 1024;
const ROUNDS_A_CALL = 256;

const integer = (value: number): string => `(i32.const ${value})`;
const get = (local: string): string => `(local.get $${local})`;
const advance = (local: string, by: string): string => `(local.set $${local} (i32.add ${get(local)} ${by}))`;

/** Collects the parts of the module. */
class Linker {
  private readonly imports = new Set(['(import "core" "table" (table $table 0 funcref))']);
  private readonly fields: string[] = [];
  private readonly setUp: string[] = [];
  /** A core that nothing has been linked into has this many entries in its table. */
  private tableLength = new Core().exports.table.length;

  call(name: string, args: readonly string[], result = ""): string {
    const signature = `(param ${args.map((arg) => (arg.startsWith("(f64.") ? "f64" : "i32")).join(" ")})`;
    this.imports.add(`(import "core" "${name}" (func $${name} ${signature} ${result && `(result ${result})`}))`);
    return `(call $${name} ${args.join(" ")})`;
  }

  add(field: string): void {
    this.fields.push(field);
  }

  atStart(code: string): void {
    this.setUp.push(code);
  }

  /** Puts the functions of an emitted module in the core's table, and gives the index of each. */
  link(bytes: Uint8Array, prefix: string): Map<string, number> {
    const { imports, functions } = textOf(bytes);
    const indices = new Map<string, number>();
    for (const line of imports) this.imports.add(line);
    const renamed = functions.replaceAll("$staircase", `$${prefix}.staircase`);
    this.add(
      renamed.replace(/\(func \(export "(\w+)"\)/g, (_, name: string) => {
        const [id, index] = [`$${prefix}.${name}`, this.tableLength++];
        indices.set(name, index);
        // Traps when the core already serves another model.
        this.atStart(
          `(if (i32.ne (table.grow $table (ref.func ${id}) (i32.const 1)) ${integer(index)}) (then unreachable))`,
        );
        return `(elem declare func ${id}) (func ${id}`;
      }),
    );
    return indices;
  }

  /** Zeroed memory that is allocated at the start. Gives the code for its address. */
  reserve(name: string, bytes: number): string {
    this.add(`(global $${name} (mut i32) (i32.const 0))`);
    this.atStart(`(global.set $${name} ${this.call("allocate", [integer(bytes)], "i32")})`);
    return `(global.get $${name})`;
  }

  store(name: string, values: Int32Array | Float64Array): string {
    const address = this.reserve(name, values.byteLength);
    const escaped = Array.from(new Uint8Array(values.buffer), (byte) => `\\${byte.toString(16).padStart(2, "0")}`);
    this.add(`(data $${name} "${escaped.join("")}")`);
    this.atStart(`(memory.init $${name} ${address} (i32.const 0) ${integer(values.byteLength)})`);
    return address;
  }

  finish(): Uint8Array<ArrayBuffer> {
    const start = `(func $start ${this.setUp.join("\n")}) (start $start)`;
    return assemble({ imports: [...this.imports], functions: [...this.fields, start].join("\n") });
  }
}

export function emitEmbeddedModel(
  integration: IntegrationProgram,
  settings: IntegratorSettings & { readonly from: number },
  stability: StabilityProgram | undefined,
): Uint8Array<ArrayBuffer> {
  const linker = new Linker();
  linker.add(`(export "memory" (memory 0))
    (func (export "abiVersion") (result i32) ${integer(ABI_VERSION)})
    (func (export "allocate") (param $bytes i32) (result i32) ${linker.call("allocate", [get("bytes")], "i32")})`);
  addIntegrate(linker, integration, settings);
  if (stability) addScan(linker, stability);
  return linker.finish();
}

function addIntegrate(
  linker: Linker,
  program: IntegrationProgram,
  settings: IntegratorSettings & { from: number },
): void {
  const { shape } = program;
  const firstFunction = linker.link(program.bytes, "integration").get("setup") as number;
  const record = linker.store("program", Int32Array.from(programRecord(shape)));
  const settingsAddress = linker.store("settings", Float64Array.from(settingsRecord(settings)));
  linker.atStart(linker.call("createIntegrator", [record, settingsAddress, integer(firstFunction)]));
  const fullOutcomes = linker.reserve("outcomes", 8 * OUTCOME_FIELDS * RUNS_A_BATCH);
  const from = `(f64.const ${settings.from})`;
  const timeAt = (index: string): string => `(f64.load (i32.add ${get("times")} (i32.shl ${index} (i32.const 3))))`;
  const until = timeAt(`(i32.sub ${get("timeCount")} (i32.const 1))`);
  const refuseUnless = (condition: string): string => `(if (i32.eqz ${condition}) (then (return (i32.const 1))))`;
  const perBatch = (doubles: string): string => `(i32.mul ${get("batch")} (i32.shl ${doubles} (i32.const 3)))`;
  linker.add(`(func (export "integrate")
    (param $runs i32) (param $parameters i32) (param $timeCount i32) (param $times i32) (param $samples i32)
    (param $outcomes i32) (result i32) (local $i i32) (local $batch i32) (local $previous f64)
    ${refuseUnless(`(i32.gt_s ${get("runs")} (i32.const 0))`)}
    ${refuseUnless(`(i32.gt_s ${get("timeCount")} (i32.const 0))`)}
    ${refuseUnless(`(i32.and (f64.gt ${until} ${from}) (f64.lt ${until} (f64.const inf)))`)}
    (local.set $previous ${from})
    (loop $checkTimes
      ${refuseUnless(`(f64.ge ${timeAt(get("i"))} ${get("previous")})`)}
      (local.set $previous ${timeAt(get("i"))})
      ${advance("i", integer(1))}
      (br_if $checkTimes (i32.lt_s ${get("i")} ${get("timeCount")})))
    (loop $batches
      (local.set $batch (select ${get("runs")} ${integer(RUNS_A_BATCH)} (i32.lt_s ${get("runs")} ${integer(RUNS_A_BATCH)})))
      ${linker.call("sampleRuns", [get("times"), get("timeCount"), get("samples")])}
      ${linker.call("startRuns", [get("batch"), get("parameters"), until, fullOutcomes])}
      (loop $rounds (br_if $rounds ${linker.call("advanceRuns", [integer(ROUNDS_A_CALL)], "i32")}))
      (local.set $i (i32.const 0))
      ;; The status and the end time are the first two of the core's fields.
      (loop $report
        (v128.store ${get("outcomes")} (v128.load (i32.add ${fullOutcomes} (i32.mul ${get("i")} ${integer(8 * OUTCOME_FIELDS)}))))
        ${advance("outcomes", integer(16))}
        ${advance("i", integer(1))}
        (br_if $report (i32.lt_s ${get("i")} ${get("batch")})))
      ${advance("parameters", perBatch(integer(shape.parameters)))}
      ${advance("samples", perBatch(`(i32.mul ${get("timeCount")} ${integer(shape.observedStates.length)})`))}
      (br_if $batches (local.tee $runs (i32.sub ${get("runs")} ${get("batch")}))))
    (i32.const 0))`);
}

function addScan(linker: Linker, program: StabilityProgram): void {
  const linked = linker.link(program.bytes, "stability");
  const functions = linker.store(
    "functions",
    Int32Array.from(STABILITY_FUNCTIONS, (name) => linked.get(name) as number),
  );
  linker.atStart(linker.call("prepareStability", [linker.store("structure", program.table), functions]));
  const count = program.movesEquilibria.length;
  const everyParameter = linker.store(
    "indices",
    Int32Array.from({ length: count }, (_, i) => i),
  );
  const args = [get("parameters"), everyParameter, integer(count), get("parameters"), get("points"), get("results")];
  linker.add(`(func (export "scan") (param $points i32) (param $parameters i32) (param $results i32) (result i32)
    (if (i32.le_s ${get("points")} (i32.const 0)) (then (return (i32.const 1))))
    ${linker.call("scanStability", args)}
    (i32.const 0))`);
}
