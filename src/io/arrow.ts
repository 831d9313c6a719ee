// Tables as Arrow IPC files, which pyarrow, polars and R read as "Feather version 2".
import { createHash } from "node:crypto";
import {
  AsyncByteQueue,
  Bool,
  type Data,
  type DataType,
  Dictionary,
  Field,
  Float64,
  Int16,
  List,
  makeData,
  RecordBatch,
  RecordBatchFileWriter,
  RecordBatchReader,
  Schema,
  Struct,
  Utf8,
  util,
  type Vector,
  vectorFromArray,
} from "apache-arrow";
import { type Cell, type Column, distinctNames, type Table } from "./table.js";

type Encoder = (values: ArrayLike<Cell>) => Data;

// Arrow has no checksum, and its reader can loop without end on one wrong byte. So the metadata, which comes last in
// the file, holds the SHA-256 of all the other bytes.
const CHECKSUM_PREFIX = "sha256:";
const CHECKSUM_DIGITS = 64;

/** Where the checksum's digits start, or −1. Stored text follows its length, whose zero bytes JSON cannot hold. */
function findChecksum(bytes: Buffer): number {
  const marker = `${String.fromCharCode(CHECKSUM_PREFIX.length + CHECKSUM_DIGITS)}\0\0\0${CHECKSUM_PREFIX}`;
  const at = bytes.lastIndexOf(marker);
  return at < 0 ? at : at + marker.length;
}

function checksumAround(bytes: Buffer, at: number, hash = createHash("sha256")): string {
  return hash
    .update(bytes.subarray(0, at))
    .update(bytes.subarray(at + CHECKSUM_DIGITS))
    .digest("hex");
}

/** Collects what the writer emits, so that it can be handed on after each batch. */
class Collector extends AsyncByteQueue {
  readonly chunks: Uint8Array[] = [];

  override write(chunk: Uint8Array): void {
    this.chunks.push(chunk);
  }
}

/** The bytes of a file that holds the batches, of which there must be at least one. */
export function* arrowChunks(batches: Iterable<Table>, metadata: Map<string, string>): Generator<Uint8Array> {
  const sink = new Collector();
  const writer = new RecordBatchFileWriter().reset(sink);
  const hash = createHash("sha256");
  let encoders: Encoder[] | undefined;
  let schema: Schema | undefined;
  for (const table of batches) {
    encoders ??= table.map(encoderFor);
    const children = encoders.map((encode, i) => encode(table[i].values));
    schema ??= new Schema(
      distinctNames(table).map((name, i) => new Field(name, children[i].type, true)),
      new Map([...metadata, ["taumap.checksum", CHECKSUM_PREFIX + "0".repeat(CHECKSUM_DIGITS)]]),
    );
    const length = children[0]?.length ?? 0;
    writer.write(new RecordBatch(schema, makeData({ type: new Struct(schema.fields), length, children })));
    for (const chunk of sink.chunks) hash.update(chunk);
    yield* sink.chunks.splice(0);
  }
  writer.finish();
  const footer = Buffer.concat(sink.chunks);
  const at = findChecksum(footer);
  footer.write(checksumAround(footer, at, hash), at);
  yield footer;
}

function encoderFor({ values, labels }: Column): Encoder {
  if (labels) return labelEncoder(labels);
  const sample: Cell = Array.prototype.find.call(values, (value: Cell) => value !== null && value !== undefined);
  const generic =
    (type: DataType): Encoder =>
    (cells) =>
      vectorFromArray(Array.from(cells), type).data[0];
  if (typeof sample === "string") return generic(new Utf8());
  if (typeof sample === "boolean") return generic(new Bool());
  return typeof sample === "object" ? encodeLists : encodeNumbers;
}

/** Arrow's own mark for a missing value, which every reader knows. */
function validity(length: number, isValid: (i: number) => boolean): { nullBitmap: Uint8Array; nullCount: number } {
  const nullBitmap = new Uint8Array(Math.ceil(length / 64) * 8);
  let nullCount = 0;
  for (let i = 0; i < length; i++) {
    if (isValid(i)) nullBitmap[i >> 3] |= 1 << (i & 7);
    else nullCount++;
  }
  return { nullBitmap, nullCount };
}

function encodeNumbers(values: ArrayLike<Cell>): Data<Float64> {
  const data = values instanceof Float64Array ? values : Float64Array.from(values, (x) => Number(x ?? Number.NaN));
  return makeData({ type: new Float64(), data, ...validity(data.length, (i) => !Number.isNaN(data[i])) });
}

function encodeLists(values: ArrayLike<Cell>): Data {
  const lists = Array.from(values, (list) => Array.from((list ?? []) as ArrayLike<number>));
  const valueOffsets = new Int32Array(lists.length + 1);
  for (const [i, list] of lists.entries()) valueOffsets[i + 1] = valueOffsets[i] + list.length;
  const type = new List(new Field("item", new Float64(), true));
  return makeData({ type, length: lists.length, nullCount: 0, valueOffsets, child: encodeNumbers(lists.flat()) });
}

function labelEncoder(labels: readonly string[]): Encoder {
  const type = new Dictionary(new Utf8(), new Int16());
  const dictionary = vectorFromArray([...labels], new Utf8());
  return (values) => {
    const data = new Int16Array(values.length);
    for (let i = 0; i < data.length; i++) data[i] = Math.max(0, labels.indexOf(values[i] as string));
    return makeData({ type, data, dictionary, ...validity(data.length, (i) => labels[data[i]] === values[i]) });
  };
}

export interface ArrowFile {
  readonly metadata: ReadonlyMap<string, string>;
  /** The columns of each batch. */
  readonly batches: readonly (readonly Vector[])[];
}

export function readArrow(bytes: Buffer): ArrowFile {
  const at = findChecksum(bytes);
  if (at < 0) throw new Error("it is cut short, or another program wrote it");
  if (checksumAround(bytes, at) !== bytes.toString("latin1", at, at + CHECKSUM_DIGITS))
    throw new Error("it has changed since taumap wrote it");
  const reader = RecordBatchReader.from(bytes).open();
  const { metadata, fields } = reader.schema;
  const batches = reader.readAll().map((batch) => fields.map((_, i) => batch.getChildAt(i) as Vector));
  return { metadata, batches };
}

export function numbersOf(vector: Vector): Float64Array {
  const [{ values, nullCount, nullBitmap }] = vector.data;
  const numbers: Float64Array = values.slice(0, vector.length);
  if (nullCount > 0)
    for (let i = 0; i < numbers.length; i++)
      if (!util.getBool(null, i, nullBitmap[i >> 3], i & 7)) numbers[i] = Number.NaN;
  return numbers;
}
