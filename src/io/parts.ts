// Shards, or one checkpoint, read as the result of their sweep.
import { InputError } from "../model/errors.js";
import { toAxis } from "../sweep/axis.js";
import { columnViews, decodeColumns } from "../sweep/columns.js";
import type { Block, GridView } from "../sweep/grid-sweep.js";
import { type Tile, tileAt, tileCount } from "../sweep/sweep.js";
import { Checkpoint } from "./checkpoint.js";
import { type Description, difference } from "./checkpoint-description.js";

/** Past this many parts each is closed after use, to stay inside the system's limit on open files. */
const MAX_OPEN_FILES = 200;

/** `tileOf` gives the buffer of each of the sweep's tiles. */
export function viewOfTiles(description: Description, tileOf: (tile: Tile) => ArrayBuffer): GridView {
  const { header, axes, columns: specs } = description;
  function* blocks(): Generator<Block> {
    for (let index = 0; index < tileCount(description); index++) {
      const tile = tileAt(description, index);
      yield { start: tile.start, count: tile.count, columns: decodeColumns(specs, columnViews(specs, tileOf(tile))) };
    }
  }
  return { header, axes: axes.map(toAxis), columns: specs, blocks };
}

/** The parts must be in order, and hold every tile. */
export function viewOfParts(parts: readonly Checkpoint[]): GridView {
  return viewOfTiles(parts[0].description, (tile) => {
    const part = parts[tile.index % parts.length];
    const buffer = part.get(tile);
    if (parts.length > MAX_OPEN_FILES) part.close();
    if (!buffer) throw new Error(`${part.path} changed while it was being read`);
    return buffer;
  });
}

/** Refuses, naming every fault at once, unless the files are all the parts of one sweep, each once and finished. */
export function joinParts(paths: readonly string[]): GridView {
  const faults: string[] = [];
  const files = paths.flatMap((path) => {
    try {
      const file = new Checkpoint(path);
      file.close();
      return [file];
    } catch (error) {
      faults.push((error as Error).message);
      return [];
    }
  });
  const parts = files.length > 0 ? arrangeParts(files, faults) : [];
  if (faults.length === 0) return viewOfParts(parts);
  throw new InputError(faults.length === 1 ? faults[0] : `the parts cannot be joined:\n  ${faults.join("\n  ")}`);
}

function arrangeParts(files: readonly Checkpoint[], faults: string[]): Checkpoint[] {
  const { description: common, path: example } = mostCommon(files);
  const parts = new Map<number, Checkpoint>();
  for (const file of files) {
    const { path, description } = file;
    const { shard, shards } = description;
    const foreign = difference(common, description) ?? (shards === common.shards ? "" : `a split into ${shards}`);
    const earlier = parts.get(shard);
    if (foreign) faults.push(`${path} is foreign: unlike ${example}, it comes from ${foreign}`);
    else if (earlier) faults.push(`shard ${shard}/${shards} is repeated: ${earlier.path} and ${path}`);
    else {
      parts.set(shard, file);
      if (!isFinished(file)) faults.push(`${path} is unfinished or damaged; run its command again with --resume`);
    }
  }
  const numbers = Array.from({ length: common.shards }, (_, i) => i + 1);
  const missing = numbers.filter((shard) => !parts.has(shard));
  if (missing.length > 0) faults.push(`missing: shard ${missing.map((k) => `${k}/${common.shards}`).join(", ")}`);
  return numbers.flatMap((shard) => parts.get(shard) ?? []);
}

/** A file of the sweep that most of the files belong to, so that it is the odd ones that are called foreign. */
function mostCommon(files: readonly Checkpoint[]): Checkpoint {
  const keyOf = ({ id, description }: Checkpoint): string => `${id}/${description.shards}`;
  const counts = new Map<string, number>();
  for (const file of files) counts.set(keyOf(file), (counts.get(keyOf(file)) ?? 0) + 1);
  const most = Math.max(...counts.values());
  return files.find((file) => counts.get(keyOf(file)) === most) as Checkpoint;
}

function isFinished(file: Checkpoint): boolean {
  try {
    for (const tile of file.tiles()) if (!file.get(tile)) return false;
    return true;
  } finally {
    file.close();
  }
}
