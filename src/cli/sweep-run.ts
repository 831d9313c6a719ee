// Runs a grid sweep, or a shard of one, with its finished tiles in a checkpoint.
import { existsSync, readdirSync, renameSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { checkWritable } from "../io/atomic.js";
import { Checkpoint } from "../io/checkpoint.js";
import {
  type Description,
  describeSweep,
  difference,
  type Share,
  sweepId,
  WHOLE,
} from "../io/checkpoint-description.js";
import { viewOfParts, viewOfTiles } from "../io/parts.js";
import { InputError } from "../model/errors.js";
import type { ResultHeader } from "../model/record.js";
import { bytesPerPoint, type ColumnSpecs } from "../sweep/columns.js";
import type { GridSweep, GridView } from "../sweep/grid-sweep.js";
import { SWEEP_LIMITS } from "../sweep/limits.js";
import { quoted } from "../sweep/number-text.js";
import { computeTiles, SMALL_JOB_SECONDS, type TileSink } from "../sweep/run.js";
import { tileCount } from "../sweep/sweep.js";
import { flag } from "./flags.js";
import { counted, formatCount, formatDuration } from "./format.js";
import { extensionOf } from "./outputs.js";
import { supervise } from "./progress.js";
import { note, print, printLine } from "./terminal.js";

type AnySweep = GridSweep<ResultHeader, ColumnSpecs>;

export const SHARD_EXTENSION = ".shard";
const CHECKPOINT_EXTENSION = ".checkpoint";
/** Far below what is worth a checkpoint, since the estimate of a sweep's time may be far out. */
const TRIVIAL_SECONDS = 0.02;

export const CHECKPOINT_FLAGS = {
  checkpoint: flag.text("file", "store finished tiles here, and keep the file (default: a file beside the first -o)"),
  resume: flag.switch("go on from the checkpoint, and refuse one of another sweep"),
  shard: flag.single("K/N", 'compute only part K of N, into a .shard file for "taumap merge"', parseShare),
  /** Jobs on a cluster start late, and the model's file may have been edited by then. */
  sweepId: { ...flag.text("id", "refuse to run any other sweep"), hidden: true },
};

export interface SweepRunOptions {
  readonly checkpoint: string | undefined;
  readonly resume: true | undefined;
  readonly sweepId: string | undefined;
  readonly outputs: readonly string[];
  readonly workers: number | undefined;
}

function parseShare(text: string, name: string): Share {
  const [shard, shards] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (shard >= 1 && shard <= shards && shards <= SWEEP_LIMITS.shards) return { shard, shards };
  throw new InputError(`${name}: expected K/N with 1 <= K <= N <= ${SWEEP_LIMITS.shards}, not ${quoted(text)}`);
}

/** `use` gets the result. A checkpoint that the user did not name is removed only once that has succeeded. */
export async function runWhole(
  sweep: AnySweep,
  options: SweepRunOptions,
  use: (view: GridView) => Promise<void>,
): Promise<void> {
  const description = describeSweep(sweep, WHOLE);
  const path = checkpointPath(sweep, description, options);
  if (path === undefined) {
    const tiles: ArrayBuffer[] = [];
    const wanted = Array.from({ length: tileCount(sweep) }, (_, index) => index);
    await compute(sweep, { wanted, pointsDone: 0, put: ({ index }, buffer) => (tiles[index] = buffer) }, options);
    return use(viewOfTiles(description, ({ index }) => tiles[index]));
  }
  const checkpoint = await openCheckpoint(path, description, options);
  await complete(sweep, checkpoint, options, () => use(viewOfParts([checkpoint])));
  if (options.checkpoint === undefined) rmSync(path, { force: true });
}

export async function runShard(sweep: AnySweep, share: Share, options: SweepRunOptions, json?: true): Promise<void> {
  const description = describeSweep(sweep, share);
  const { shard, shards } = share;
  const stem = options.outputs[0] ?? `taumap-${sweep.header.command}`;
  const named = options.checkpoint ?? options.outputs.find((path) => extensionOf(path) === SHARD_EXTENSION);
  const file = named ?? `${stem}.${shard}-of-${shards}${SHARD_EXTENSION}`;
  const checkpoint = await openCheckpoint(file, description, options);
  await complete(sweep, checkpoint, options, async () => checkpoint.flush());
  const points = [...checkpoint.tiles()].reduce((sum, { count }) => sum + count, 0);
  if (json) return print(`${JSON.stringify({ ...sweep.header, shard, shards, points, file })}\n`);
  return printLine(`shard ${shard}/${shards}: ${formatCount(points)} of ${counted(sweep.points, "point")} in ${file}`);
}

/** Undefined for a sweep that is better kept in memory. */
function checkpointPath(sweep: AnySweep, description: Description, options: SweepRunOptions): string | undefined {
  if (options.checkpoint !== undefined) {
    if (options.outputs.some((path) => resolve(path) === resolve(options.checkpoint as string)))
      throw new InputError(`${options.checkpoint} cannot be both the checkpoint and an output`);
    return options.checkpoint;
  }
  const [output] = options.outputs;
  const path = output === undefined ? nameWithoutOutput(description, options) : `${output}${CHECKPOINT_EXTENSION}`;
  if (options.resume) return path;
  const seconds = sweep.points * sweep.secondsPerPoint;
  if (tileCount(sweep) === 1 || (output === undefined && seconds < TRIVIAL_SECONDS)) return undefined;
  try {
    checkWritable(path);
    return path;
  } catch (error) {
    if (sweep.points * bytesPerPoint(sweep.columns) > SWEEP_LIMITS.bytesInMemory) throw error;
    if (seconds > SMALL_JOB_SECONDS) note(`warning: this sweep has no checkpoint: ${(error as Error).message}`);
    return undefined;
  }
}

/** Sweeps that run side by side in one folder get a file each. --resume falls back on another's, to refuse it. */
function nameWithoutOutput(description: Description, { resume }: SweepRunOptions): string {
  const prefix = `taumap-${description.header.command}-`;
  const own = `${prefix}${sweepId(description).slice(0, 8)}${CHECKPOINT_EXTENSION}`;
  if (!resume || existsSync(own)) return own;
  return readdirSync(".").find((name) => name.startsWith(prefix) && name.endsWith(CHECKPOINT_EXTENSION)) ?? own;
}

async function openCheckpoint(path: string, description: Description, options: SweepRunOptions): Promise<Checkpoint> {
  if (options.sweepId !== undefined && options.sweepId !== sweepId(description))
    throw new InputError("the model, its tables or taumap itself changed after this job was submitted");
  checkWritable(path);
  if (!existsSync(path)) {
    if (options.resume) note(`there is no ${path} to resume; starting from the beginning`);
    return Checkpoint.create(path, description);
  }
  const earlier = new Checkpoint(path, "r+");
  const { shard, shards } = earlier.description;
  const sameShare = shard === description.shard && shards === description.shards;
  const other = difference(earlier.description, description) ?? (sameShare ? undefined : `shard ${shard}/${shards}`);
  // The bits are the same either way, so a forgotten --resume need not cost the work.
  if (other === undefined) return earlier;
  earlier.close();
  if (options.resume) throw new InputError(`cannot resume from ${path}: it comes from ${other}`);
  if (options.checkpoint !== undefined)
    throw new InputError(`${path} comes from ${other}; remove it, or name another file`);
  renameSync(path, `${path}.old`);
  note(`warning: ${path} came from ${other}, and is now ${path}.old`);
  return Checkpoint.create(path, description);
}

/** Computes what the checkpoint lacks, and then runs `next`. */
async function complete(
  sweep: AnySweep,
  checkpoint: Checkpoint,
  options: SweepRunOptions,
  next: () => Promise<void>,
): Promise<void> {
  const wanted: number[] = [];
  let pointsDone = 0;
  for (const tile of checkpoint.tiles()) {
    if (checkpoint.get(tile)) pointsDone += tile.count;
    else wanted.push(tile.index);
  }
  if (pointsDone > 0) note(`resuming: ${checkpoint.path} holds ${counted(pointsDone, "point")}`);
  let holdsWork = pointsDone > 0;
  const put: TileSink["put"] = (tile, buffer) => {
    checkpoint.put(tile, buffer);
    holdsWork = true;
  };
  try {
    await compute(sweep, { wanted, pointsDone, put }, options);
    await next();
    checkpoint.close();
  } catch (error) {
    checkpoint.close();
    if (holdsWork) note(`the finished work is in ${checkpoint.path}; to go on, run the command again with --resume`);
    else rmSync(checkpoint.path, { force: true });
    throw error;
  }
}

async function compute(sweep: AnySweep, sink: TileSink, { workers }: SweepRunOptions): Promise<void> {
  const started = performance.now();
  await supervise((supervision) => computeTiles(sweep, sink, { workers, ...supervision }));
  const seconds = (performance.now() - started) / 1000;
  if (seconds >= 1) note(`computed in ${formatDuration(seconds)}`);
}
