// The entry of a thread that computes tiles for executor.ts.
import { adoptCoreModule } from "../../engine/core.js";
import { InputError } from "../../model/errors.js";
import { kernel as diagramKernel } from "../../sweep/kernels/diagram.js";
import { kernel as mapKernel } from "../../sweep/kernels/map.js";
import { type Assignment, type Kernel, type Tile, tileComputer } from "../../sweep/sweep.js";
import type { TileReply, TileRequest } from "./executor.js";

const KERNELS = [mapKernel, diagramKernel] as unknown as readonly Kernel[];

let assignment: Assignment;
let compute: ((tile: Tile) => ArrayBuffer) | undefined;

function prepare({ kernel: wanted, job, columns, core }: Assignment): (tile: Tile) => ArrayBuffer {
  const kernel = KERNELS.find(({ name }) => name === wanted);
  if (!kernel) throw new Error(`the page has no kernel "${wanted}"`);
  adoptCoreModule(core);
  return tileComputer(kernel, job, columns);
}

self.onmessage = ({ data }: MessageEvent<TileRequest>): void => {
  if ("assignment" in data) {
    [assignment, compute] = [data.assignment, undefined];
    return;
  }
  try {
    compute ??= prepare(assignment);
    const buffer = compute(data.tile);
    self.postMessage(buffer, { transfer: [buffer] });
  } catch (error) {
    self.postMessage({ message: (error as Error).message, isRefusal: error instanceof InputError } satisfies TileReply);
  }
};
