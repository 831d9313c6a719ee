// A result in an Arrow file. The schema's metadata holds, under `taumap`, the result's JSON without what the table
// holds; under `taumap.layout` it says where the table's columns belong.
import type { Vector } from "apache-arrow";
import type { ResultHeader } from "../model/record.js";
import { compactAxis, toAxis } from "../sweep/axis.js";
import type { ColumnSpec, ResultColumn } from "../sweep/columns.js";
import type { Block, GridView } from "../sweep/grid-sweep.js";
import { arrowChunks, numbersOf, readArrow } from "./arrow.js";
import { gridTables } from "./grid-result.js";
import { jsonPieces, parseJson } from "./json.js";
import type { Table } from "./table.js";

type Path = readonly string[];

type Layout =
  /** Pairs of a column's index and the place in the result that it fills. */
  | { readonly places: readonly (readonly [number, Path])[] }
  /** The table has a column for each axis, and then these. */
  | { readonly axes: readonly ReturnType<typeof compactAxis>[]; readonly columns: GridView["columns"] };

function metadata(result: object, layout: Layout): Map<string, string> {
  return new Map([
    ["taumap", [...jsonPieces(result)].join("").trimEnd()],
    ["taumap.layout", JSON.stringify(layout)],
  ]);
}

export function resultArrow(result: ResultHeader, table: Table): Iterable<Uint8Array> {
  const places: [number, Path][] = [];
  const withoutColumns = (node: unknown, path: Path): unknown => {
    if (typeof node !== "object" || node === null) return node;
    if (ArrayBuffer.isView(node)) {
      const column = node instanceof Float64Array ? table.findIndex(({ values }) => values === node) : -1;
      if (column >= 0) places.push([column, path]);
      return column >= 0 ? null : node;
    }
    if (Array.isArray(node)) return node.map((item, i) => withoutColumns(item, [...path, String(i)]));
    return Object.fromEntries(Object.entries(node).map(([key, item]) => [key, withoutColumns(item, [...path, key])]));
  };
  const rest = withoutColumns(result, []) as object;
  return arrowChunks([table], metadata(rest, { places }));
}

export function gridArrow(view: GridView): Iterable<Uint8Array> {
  const layout = { axes: view.axes.map(compactAxis), columns: view.columns };
  return arrowChunks(gridTables(view), metadata(view.header, layout));
}

/** `checkHeader` sees the header before the rest is trusted. */
export function parseArrowResult(
  bytes: Buffer,
  checkHeader: (header: unknown) => ResultHeader,
): ResultHeader | GridView {
  const file = readArrow(bytes);
  const header = checkHeader(parseJson(file.metadata.get("taumap") ?? "null"));
  const layout: Layout = JSON.parse(file.metadata.get("taumap.layout") ?? "");
  if ("places" in layout) {
    for (const [column, path] of layout.places)
      fill(header, path, joinNumbers(file.batches.map((batch) => batch[column])));
    return header;
  }
  const { axes, columns } = layout;
  function* blocks(): Generator<Block> {
    let start = 0;
    for (const batch of file.batches) {
      const entries = Object.entries(columns).map(([name, spec], i) => [name, decode(spec, batch[axes.length + i])]);
      yield { start, count: batch[0].length, columns: Object.fromEntries(entries) };
      start += batch[0].length;
    }
  }
  return { header, axes: axes.map(toAxis), columns, blocks };
}

function joinNumbers(vectors: readonly Vector[]): Float64Array {
  const joined = new Float64Array(vectors.reduce((sum, { length }) => sum + length, 0));
  let start = 0;
  for (const vector of vectors) {
    joined.set(numbersOf(vector), start);
    start += vector.length;
  }
  return joined;
}

function fill(node: object, [key, ...rest]: Path, values: Float64Array): void {
  if (!Object.hasOwn(node, key)) throw new Error("a column belongs nowhere");
  const object = node as Record<string, object>;
  if (rest.length > 0) fill(object[key], rest, values);
  else object[key] = values;
}

function decode({ labels, width }: ColumnSpec, vector: Vector): ResultColumn {
  if (labels) {
    const codes = vector.data[0].values as Int16Array;
    return Array.from({ length: vector.length }, (_, i) => (vector.isValid(i) ? (labels[codes[i]] ?? null) : null));
  }
  if (width === undefined) return numbersOf(vector);
  const offsets = vector.data[0].valueOffsets as Int32Array;
  const numbers = numbersOf(vector.getChildAt(0) as Vector);
  return Array.from({ length: vector.length }, (_, i) => Array.from(numbers.subarray(offsets[i], offsets[i + 1])));
}
