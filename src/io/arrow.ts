// Tables as Arrow IPC files, which pyarrow, polars and R read as "Feather version 2".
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
  let encoders: Encoder[] | undefined;
  let schema: Schema | undefined;
  for (const table of batches) {
    encoders ??= table.map(encoderFor);
    const children = encoders.map((encode, i) => encode(table[i].values));
    schema ??= new Schema(
      distinctNames(table).map((name, i) => new Field(name, children[i].type, true)),
      metadata,
    );
    const length = children[0]?.length ?? 0;
    writer.write(new RecordBatch(schema, makeData({ type: new Struct(schema.fields), length, children })));
    yield* sink.chunks.splice(0);
  }
  writer.finish();
  yield* sink.chunks.splice(0);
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

export function readArrow(bytes: Uint8Array): ArrowFile {
  const reader = RecordBatchReader.from(bytes).open();
  const { metadata, fields } = reader.schema;
  const batches = reader.readAll().map((batch) => fields.map((_, i) => batch.getChildAt(i) as Vector));
  if (batches.flat().some(({ length }) => !(length <= 8 * bytes.length))) throw new Error("a column is too long");
  return { metadata, batches };
}

export function numbersOf(vector: Vector): Float64Array {
  const [{ values, nullCount, nullBitmap }] = vector.data;
  if (!(values instanceof Float64Array) || values.length < vector.length) throw new Error("a column holds no numbers");
  const numbers = values.slice(0, vector.length);
  if (nullCount > 0)
    for (let i = 0; i < numbers.length; i++)
      if (!util.getBool(null, i, nullBitmap[i >> 3], i & 7)) numbers[i] = Number.NaN;
  return numbers;
}
