import { cores, defaultExecutor } from "#default-executor";
import { coreModule } from "../engine/core.js";
import { checkNumber } from "../model/options.js";
import { bytesInMemory, type ColumnSpecs, columnViews, type RawColumns } from "./columns.js";
import { SWEEP_LIMITS } from "./limits.js";
import { type Executor, type Sweep, type Tile, type TileRunner, tileAt, tileComputer, tileCount } from "./sweep.js";

export interface Progress {
  readonly done: number;
  readonly total: number;
  /** Which part of the work is being counted, in an operation that has several. */
  readonly stage?: string;
}

/** How the work is run. None of it changes the result. */
export interface RunOptions {
  /** The most threads to use. Default: one for each core. */
  readonly workers?: number;
  /** Stops the work, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** @internal Replaces the default, which is a pool of threads in Node and the calling thread in a browser. */
  readonly executor?: Executor;
}

export const RUN_OPTIONS = ["workers", "signal", "onProgress", "executor"] as const;

/** Where finished tiles go. */
export interface TileSink {
  /** The indices of the tiles to compute. */
  readonly wanted: readonly number[];
  /** Points that an earlier run finished. They count as progress. */
  readonly pointsDone: number;
  put(tile: Tile, buffer: ArrayBuffer): void;
}

/** Less work than this is over before threads would have started. */
export const SMALL_JOB_SECONDS = 0.25;
const MILLISECONDS_BETWEEN_PAUSES = 10;

/** Computes every tile, and joins their columns. */
export async function runSweep<Job, Specs extends ColumnSpecs>(
  sweep: Sweep<Job, Specs>,
  options: RunOptions = {},
): Promise<RawColumns<Specs>> {
  const columns = columnViews(sweep.columns, new ArrayBuffer(bytesInMemory(sweep.columns, sweep.points)));
  const put = ({ start, count }: Tile, buffer: ArrayBuffer): void => {
    for (const [name, part] of Object.entries(columnViews(sweep.columns, buffer)))
      columns[name].set(part, start * (part.length / count));
  };
  const wanted = Array.from({ length: tileCount(sweep) }, (_, index) => index);
  await computeTiles(sweep as Sweep, { wanted, pointsDone: 0, put }, options);
  return columns;
}

export async function computeTiles(sweep: Sweep, sink: TileSink, options: RunOptions): Promise<void> {
  const { workers, signal, onProgress, executor = defaultExecutor } = options;
  if (workers !== undefined) checkNumber("workers", workers, { integer: true, min: 1, max: SWEEP_LIMITS.workers });
  signal?.throwIfAborted();
  let done = sink.pointsDone;
  const total = sink.wanted.reduce((sum, index) => sum + tileAt(sweep, index).count, done);
  let taken = 0;
  const take = (): Tile | undefined => (taken < sink.wanted.length ? tileAt(sweep, sink.wanted[taken++]) : undefined);
  const finish = (tile: Tile, buffer: ArrayBuffer): void => {
    sink.put(tile, buffer);
    done += tile.count;
    onProgress?.({ done, total });
  };
  onProgress?.({ done, total });

  const started = performance.now();
  const needsThreads = (): boolean => {
    // One worker gains no speed, but keeps a long tile from blocking the caller.
    if (workers === 1) return Math.min(sweep.tileSize, total) * sweep.secondsPerPoint > SMALL_JOB_SECONDS;
    const [seconds, computed] = [(performance.now() - started) / 1000, done - sink.pointsDone];
    const measured = seconds > SMALL_JOB_SECONDS / 2 && computed > 0;
    return (total - done) * (measured ? seconds / computed : sweep.secondsPerPoint) > SMALL_JOB_SECONDS;
  };
  // A caller who brings an executor wants this thread kept free.
  await computeHere(
    sweep,
    () => (executor && (options.executor || needsThreads()) ? undefined : take()),
    finish,
    signal,
  );
  if (!executor || taken === sink.wanted.length) return;

  const assignment = { kernel: sweep.kernel.name, job: sweep.job, columns: sweep.columns, core: coreModule() };
  const onThreads = async (count: number | undefined, stop = signal): Promise<void> => {
    const tiles = sink.wanted.length - taken;
    if (tiles > 0) await computeOn(await executor(assignment, { workers: count, tiles }), take, finish, stop);
  };
  const threads = workers ?? cores();
  if (options.executor || !isWorthJoining(sweep, threads, sink.wanted.length - taken)) return onThreads(workers);

  // This thread is already running, so it stands in for one worker, unless the tiles turn out to block it for long.
  const stop = new AbortController();
  const forward = (): void => stop.abort(signal?.reason);
  signal?.addEventListener("abort", forward);
  const join = async (): Promise<void> => {
    await computeHere(sweep, (seconds) => (seconds > SMALL_JOB_SECONDS ? undefined : take()), finish, stop.signal);
    await onThreads(1, stop.signal);
  };
  await Promise.all(
    [onThreads(threads - 1, stop.signal), join()].map((part) => part.catch((error) => stop.abort(error))),
  );
  signal?.removeEventListener("abort", forward);
  stop.signal.throwIfAborted();
}

/** Starting a thread costs a tenth of a short sweep. With many threads, this one has enough to do feeding them. */
function isWorthJoining({ tileSize, secondsPerPoint }: Sweep, threads: number, tiles: number): boolean {
  return threads > 1 && threads <= 4 && tiles >= 16 * threads && tileSize * secondsPerPoint <= SMALL_JOB_SECONDS / 4;
}

type Take = () => Tile | undefined;
type Finish = (tile: Tile, buffer: ArrayBuffer) => void;

/** `take` is told how many seconds the last tile took. */
async function computeHere(
  sweep: Sweep,
  take: (seconds: number) => Tile | undefined,
  finish: Finish,
  signal?: AbortSignal,
): Promise<void> {
  let compute: ((tile: Tile) => ArrayBuffer) | undefined;
  let lastPause = Number.NEGATIVE_INFINITY;
  let seconds = 0;
  for (let tile = take(0); tile; tile = take(seconds)) {
    if (performance.now() - lastPause > MILLISECONDS_BETWEEN_PAUSES) {
      // Timers, workers and Ctrl-C are only heard while the event loop turns.
      await new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
      lastPause = performance.now();
    }
    signal?.throwIfAborted();
    const started = performance.now();
    compute ??= tileComputer(sweep.kernel, sweep.job, sweep.columns);
    finish(tile, compute(tile));
    seconds = (performance.now() - started) / 1000;
    signal?.throwIfAborted();
  }
}

async function computeOn(runner: TileRunner, take: Take, finish: Finish, signal?: AbortSignal): Promise<void> {
  const ended = new AbortController();
  const keepBusy = async (): Promise<void> => {
    for (let tile = take(); tile; tile = take()) {
      const buffer = await runner.run(tile);
      if (ended.signal.aborted || signal?.aborted) return;
      finish(tile, buffer);
    }
  };
  try {
    signal?.throwIfAborted();
    await new Promise((resolve, reject) => {
      signal?.addEventListener("abort", () => reject(signal.reason), { signal: ended.signal });
      Promise.all(Array.from({ length: runner.concurrency }, keepBusy)).then(resolve, reject);
    });
  } finally {
    ended.abort();
    await runner.close();
  }
}
