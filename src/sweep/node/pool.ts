import { availableParallelism } from "node:os";
import { InputError } from "../../model/errors.js";
import type { Executor, Tile } from "../sweep.js";

/** An error loses its class on the way between threads, so a refusal comes back as its message. */
export type WorkerReply = ArrayBuffer | { readonly refusal: string };

export const cores = (): number => availableParallelism();

/** What `#default-executor` means in Node: a Piscina pool that lasts for one sweep. */
export const defaultExecutor: Executor | undefined = async (assignment, { workers, tiles }) => {
  const { Piscina } = await import("piscina");
  const threads = Math.min(workers ?? cores(), tiles);
  // With a second tile waiting, a thread does not idle while its first is stored. Few tiles must be shared out singly.
  const tilesAThread = tiles >= 16 * threads ? 2 : 1;
  const pool = new Piscina<Tile, WorkerReply>({
    filename: new URL("./worker.js", import.meta.url).href,
    workerData: assignment,
    minThreads: threads,
    maxThreads: threads,
    concurrentTasksPerWorker: tilesAThread,
    recordTiming: false,
    // Flags such as --input-type would keep a worker from starting.
    execArgv: [],
  });
  // An error that belongs to no tile, such as a thread that cannot start, fails the latest one.
  let fail: ((error: Error) => void) | undefined;
  pool.on("error", (error) => fail?.(error));
  return {
    concurrency: threads * tilesAThread,
    async run(tile) {
      const reply = await new Promise<WorkerReply>((resolve, reject) => {
        fail = reject;
        pool.run(tile).then(resolve, reject);
      }).catch((cause: Error) => {
        throw new Error(`a worker failed: ${cause.message}`, { cause });
      });
      if ("refusal" in reply) throw new InputError(reply.refusal);
      return reply;
    },
    close: () => pool.destroy(),
  };
};
