import type { ContinuationProgram } from "../codegen/continuation.js";
import { LANES, ROW_BYTES } from "../codegen/emit.js";
import { Core } from "./core.js";

/** A continuation program on a core of its own, with the rows that its functions read and write. */
export class ModelRows<Exports = unknown> {
  readonly core = new Core<Exports>();
  /** Indices in the core's table. */
  readonly functions: Record<string, number>;
  readonly inputs: number;
  readonly outputs: number;
  /** The output row of the first Jacobian entry. */
  readonly firstEntryRow: number;
  private readonly outputRows: number;
  private view: Float64Array = new Float64Array();

  constructor(readonly program: ContinuationProgram) {
    this.functions = this.core.link(program.module);
    this.firstEntryRow = program.stateCount * (1 + program.free.length);
    this.outputRows = Math.max(this.firstEntryRow + program.entries.length, program.form.delays.length);
    this.inputs = this.core.allocate(program.inputRows * ROW_BYTES);
    this.outputs = this.core.allocate(this.outputRows * ROW_BYTES);
  }

  /** Row r of lane l is element `r * LANES + l`. */
  inputView(): Float64Array {
    // A view is emptied when the memory grows.
    if (this.view.length === 0) this.view = this.core.floats(this.inputs, this.program.inputRows * LANES);
    return this.view;
  }

  /** Gives the first lanes the same values, from a row on. */
  broadcast(firstRow: number, values: ArrayLike<number>, lanes: number = LANES): void {
    const rows = this.inputView();
    for (let i = 0; i < values.length; i++) {
      for (let lane = 0; lane < lanes; lane++) rows[(firstRow + i) * LANES + lane] = values[i];
    }
  }

  /** Returns the output rows, laid out as the inputs are. */
  call(tableIndex: number, laneCount: number): Float64Array {
    this.core.exports.table.get(tableIndex)(laneCount, this.inputs, this.outputs);
    return this.core.floats(this.outputs, this.outputRows * LANES);
  }
}
