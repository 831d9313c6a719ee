import { move, workerData } from "piscina";
import { adoptCoreModule } from "../../engine/core.js";
import { InputError } from "../../model/errors.js";
import { type Assignment, type Kernel, type Tile, tileComputer } from "../sweep.js";
import type { WorkerReply } from "./pool.js";

const { kernel: name, job, columns, core } = workerData as Assignment;
adoptCoreModule(core);
const { kernel }: { kernel: Kernel } = await import(
  new URL(`${name}.js`, new URL("../kernels/", import.meta.url)).href
);
let compute: ((tile: Tile) => ArrayBuffer) | undefined;

export default function computeTile(tile: Tile): WorkerReply {
  try {
    compute ??= tileComputer(kernel, job, columns);
    return move(compute(tile)) as ArrayBuffer;
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}
