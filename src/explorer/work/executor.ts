// Runs the tiles of sweeps on Web Workers. Buffers are transferred, not shared, so the page needs no special headers.
import { InputError } from "../../model/errors.js";
import type { Assignment, Executor, Tile } from "../../sweep/sweep.js";
import { startWorker } from "../start-worker.js";

export type TileRequest = { readonly assignment: Assignment } | { readonly tile: Tile };

/** An error loses its class on the way between threads. */
export type TileReply = ArrayBuffer | { readonly message: string; readonly isRefusal: boolean };

/** With a second tile waiting, a thread does not idle while its first is stored. */
const TILES_A_THREAD = 2;
const MOST_THREADS = 16;

/** Sweeps come in quick succession, so threads stay for the next one, with their code warm. */
const idle: TileThread[] = [];

class TileThread {
  private readonly worker = startWorker();
  /** Replies come in the order of the tiles. */
  readonly waiting: ((reply: TileReply) => void)[] = [];
  private failed = false;

  constructor() {
    this.worker.onmessage = ({ data }: MessageEvent<TileReply>): void => this.waiting.shift()?.(data);
    this.worker.onerror = (event): void => {
      event.preventDefault();
      this.waiting[0]?.({ message: event.message ?? "it could not start", isRefusal: false });
    };
  }

  assign(assignment: Assignment): void {
    this.worker.postMessage({ assignment } satisfies TileRequest);
  }

  async run(tile: Tile): Promise<ArrayBuffer> {
    this.worker.postMessage({ tile } satisfies TileRequest);
    const reply = await new Promise<TileReply>((resolve) => this.waiting.push(resolve));
    if (reply instanceof ArrayBuffer) return reply;
    this.failed = true;
    throw reply.isRefusal ? new InputError(reply.message) : new Error(`a worker failed: ${reply.message}`);
  }

  /** A tile cannot be interrupted, except by ending its thread. */
  release(): void {
    if (this.waiting.length > 0 || this.failed) this.worker.terminate();
    else idle.push(this);
  }
}

export const webWorkerExecutor: Executor = (assignment, { workers, tiles }) => {
  const cores = navigator.hardwareConcurrency || 2;
  // A larger machine can spare a core for the page.
  const length = Math.min(workers ?? (cores > 2 ? cores - 1 : cores), tiles, MOST_THREADS);
  const threads = Array.from({ length }, () => idle.pop() ?? new TileThread());
  for (const thread of threads) thread.assign(assignment);
  return {
    concurrency: length * TILES_A_THREAD,
    run: (tile) => threads.reduce((a, b) => (b.waiting.length < a.waiting.length ? b : a)).run(tile),
    close(): void {
      for (const thread of threads) thread.release();
    },
  };
};
