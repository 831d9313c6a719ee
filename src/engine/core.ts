import { instantiateSync } from "@assemblyscript/loader";
import { CORE_BASE64 } from "../generated/core.js";
import { InputError } from "../model/errors.js";

interface SharedExports {
  readonly memory: WebAssembly.Memory;
  readonly table: WebAssembly.Table;
  allocate(bytes: number): number;
}

let compiled: WebAssembly.Module | undefined;

export function coreBytes(): Uint8Array<ArrayBuffer> {
  const text = atob(CORE_BASE64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** The compiled core. It can be posted to a worker, which then passes it to `adoptCoreModule`. */
export function coreModule(): WebAssembly.Module {
  compiled ??= new WebAssembly.Module(coreBytes());
  return compiled;
}

export function adoptCoreModule(module: WebAssembly.Module): void {
  compiled = module;
}

/**
 * An instance of the core with a memory of its own. Each solver object owns one, so the core keeps its state in
 * globals and never frees: the garbage collector takes the whole instance. `Exports` names the functions in use.
 */
export class Core<Exports = unknown> {
  readonly exports: Exports & SharedExports;

  constructor() {
    this.exports = instantiateSync(coreModule(), {}).instance.exports as unknown as Exports & SharedExports;
  }

  /** Zeroed memory, aligned for vectors. */
  allocate(bytes: number): number {
    const address = bytes < 2 ** 30 ? this.exports.allocate(bytes) >>> 0 : 0;
    if (address === 0)
      throw new InputError(`the job needs a block of ${Math.ceil(bytes / 2 ** 20)} MB, which is too large`);
    return address;
  }

  /** Any call that allocates may move the memory and empty this view, so take it anew each time. */
  floats(address: number, length: number): Float64Array {
    return new Float64Array(this.exports.memory.buffer, address >>> 0, length);
  }

  integers(address: number, length: number): Int32Array {
    return new Int32Array(this.exports.memory.buffer, address >>> 0, length);
  }

  storeFloats(values: ArrayLike<number>): number {
    const address = this.allocate(8 * values.length);
    this.floats(address, values.length).set(values);
    return address;
  }

  storeIntegers(values: ArrayLike<number>): number {
    const address = this.allocate(4 * values.length);
    this.integers(address, values.length).set(values);
    return address;
  }

  /** Instantiates an emitted module on this memory, and returns the index of each function in the core's table. */
  link(module: WebAssembly.Module): Record<string, number> {
    const { table } = this.exports;
    const instance = new WebAssembly.Instance(module, { core: this.exports as unknown as WebAssembly.ModuleImports });
    return Object.fromEntries(Object.entries(instance.exports).map(([name, item]) => [name, table.grow(1, item)]));
  }
}
