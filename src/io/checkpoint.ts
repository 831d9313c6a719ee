// The finished tiles of a grid sweep, or of one shard of it:
//
//   | "TAUMAPCK" | length of the description, u32 | description, JSON | slot | slot | …
//   slot:  | checksum, 16 bytes | the tile's buffer |
//
// Each tile has a slot at a fixed place, and counts only if its checksum fits. So there is no index to keep in step,
// a torn write loses one tile, and two runs that write the same file write the same bytes.
import { createHash } from "node:crypto";
import { closeSync, fstatSync, fsyncSync, openSync, readSync, writeSync } from "node:fs";
import { InputError } from "../model/errors.js";
import { bytesPerPoint } from "../sweep/columns.js";
import { type Tile, tileAt, tileCount } from "../sweep/sweep.js";
import { writeAtomically } from "./atomic.js";
import { checkDescription, type Description, sweepId } from "./checkpoint-description.js";
import { reasonOf } from "./system-error.js";

export const CHECKPOINT_MAGIC = "TAUMAPCK";
const PREAMBLE_BYTES = CHECKPOINT_MAGIC.length + 4;
const CHECKSUM_BYTES = 16;

export class Checkpoint {
  readonly description: Description;
  readonly id: string;
  private readonly firstSlot: number;
  private descriptor: number | undefined;

  /** Replaces whatever is at `path`. */
  static async create(path: string, description: Description): Promise<Checkpoint> {
    const text = Buffer.from(JSON.stringify(description));
    const preamble = Buffer.alloc(PREAMBLE_BYTES, CHECKPOINT_MAGIC);
    preamble.writeUInt32LE(text.length, CHECKPOINT_MAGIC.length);
    await writeAtomically(path, [preamble, text]);
    const created = new Checkpoint(path, "r+");
    if (JSON.stringify(created.description) === text.toString()) return created;
    created.close();
    throw new Error(`another run is writing to ${path}`);
  }

  constructor(
    readonly path: string,
    private readonly mode: "r" | "r+" = "r",
  ) {
    try {
      const preamble = this.read(0, PREAMBLE_BYTES);
      if (preamble?.toString("latin1", 0, CHECKPOINT_MAGIC.length) !== CHECKPOINT_MAGIC)
        throw new InputError(`${path} is not a checkpoint or a shard`);
      const length = preamble.readUInt32LE(CHECKPOINT_MAGIC.length);
      this.description = checkDescription(this.read(PREAMBLE_BYTES, length)?.toString() ?? "", path);
      this.id = sweepId(this.description);
      this.firstSlot = PREAMBLE_BYTES + length;
    } catch (error) {
      this.close();
      throw error instanceof InputError ? error : new InputError(`cannot read ${path}: ${reasonOf(error)}`);
    }
  }

  /** The tiles that belong in this file. Shards take turns, so that each gets its share of the costly regions. */
  *tiles(): Generator<Tile> {
    const { shard, shards } = this.description;
    for (let index = shard - 1; index < tileCount(this.description); index += shards)
      yield tileAt(this.description, index);
  }

  /** Undefined unless the tile was stored whole. */
  get(tile: Tile): ArrayBuffer | undefined {
    const place = this.slotOf(tile);
    const bytes = this.read(place + CHECKSUM_BYTES, tile.count * bytesPerPoint(this.description.columns));
    return bytes && this.read(place, CHECKSUM_BYTES)?.equals(this.checksum(tile, bytes)) ? bytes.buffer : undefined;
  }

  put(tile: Tile, buffer: ArrayBuffer): void {
    const bytes = new Uint8Array(buffer);
    this.write(this.slotOf(tile) + CHECKSUM_BYTES, bytes);
    this.write(this.slotOf(tile), this.checksum(tile, bytes));
  }

  /** A network file system may report a full disk only here. */
  flush(): void {
    this.writing(() => fsyncSync(this.file()));
  }

  /** The file opens again when it is next used. */
  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private file(): number {
    this.descriptor ??= openSync(this.path, this.mode);
    return this.descriptor;
  }

  private slotOf({ index }: Tile): number {
    const { shards, tileSize, columns } = this.description;
    return this.firstSlot + Math.floor(index / shards) * (CHECKSUM_BYTES + tileSize * bytesPerPoint(columns));
  }

  private checksum({ index }: Tile, bytes: Uint8Array): Buffer {
    return createHash("sha256").update(`${this.id}:${index}:`).update(bytes).digest().subarray(0, CHECKSUM_BYTES);
  }

  private read(position: number, length: number): Buffer<ArrayBuffer> | undefined {
    if (position + length > fstatSync(this.file()).size) return undefined;
    const bytes = Buffer.from(new ArrayBuffer(length));
    for (let done = 0; done < length; ) {
      const count = readSync(this.file(), bytes, done, length - done, position + done);
      if (count === 0) return undefined;
      done += count;
    }
    return bytes;
  }

  private write(position: number, bytes: Uint8Array): void {
    this.writing(() => {
      for (let done = 0; done < bytes.length; )
        done += writeSync(this.file(), bytes, done, bytes.length - done, position + done);
    });
  }

  private writing(step: () => void): void {
    try {
      step();
    } catch (error) {
      throw new Error(`cannot write ${this.path}: ${reasonOf(error)}`);
    }
  }
}
