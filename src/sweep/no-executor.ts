import type { Executor } from "./sweep.js";

/** What `#default-executor` means outside Node: tiles are computed in the calling thread. */
export const defaultExecutor: Executor | undefined = undefined;

export const cores = (): number => 1;
