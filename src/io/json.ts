// JSON has neither NaN nor typed arrays. A result therefore ends with `floatFields`, the paths at which a reader turns
// lists back into `Float64Array` and null into NaN.
import type { Cell } from "./table.js";

/** A list that is too long to hold at once. It is written as one list. */
export class LongList {
  constructor(readonly parts: () => Iterable<ArrayLike<Cell>>) {}
}

const ITEMS_A_PIECE = 8192;

const isList = (value: unknown): value is ArrayLike<unknown> => Array.isArray(value) || ArrayBuffer.isView(value);

/** Paths are JSON Pointers (RFC 6901), with `*` for every item of a list. */
const pathTo = (parent: string, key: string): string => `${parent}/${key.replaceAll("~", "~0").replaceAll("/", "~1")}`;

/** The JSON text of a result, in pieces of modest size. */
export function* jsonPieces(result: object): Generator<string> {
  const floatFields = new Set<string>();
  yield "{";
  const separator = yield* members(result, "", floatFields);
  yield floatFields.size > 0 ? `${separator}"floatFields":${JSON.stringify([...floatFields])}}\n` : "}\n";
}

function* members(object: object, path: string, floatFields: Set<string>): Generator<string, string> {
  let separator = "";
  for (const [key, value] of Object.entries(object)) {
    if (value === undefined) continue;
    yield `${separator}${JSON.stringify(key)}:`;
    yield* pieces(value, pathTo(path, key), floatFields);
    separator = ",";
  }
  return separator;
}

function* pieces(value: unknown, path: string, floatFields: Set<string>): Generator<string> {
  if (value instanceof LongList || isList(value)) {
    yield "[";
    yield* items(value instanceof LongList ? value.parts() : [value], path, floatFields);
    yield "]";
  } else if (typeof value === "object" && value !== null) {
    yield "{";
    yield* members(value, path, floatFields);
    yield "}";
  } else {
    if (typeof value === "number" && !Number.isFinite(value)) floatFields.add(path);
    yield JSON.stringify(value) ?? "null";
  }
}

function* items(parts: Iterable<ArrayLike<unknown>>, path: string, floatFields: Set<string>): Generator<string> {
  let separator = "";
  for (const part of parts) {
    const typed = ArrayBuffer.isView(part);
    if (typed) floatFields.add(path);
    for (let start = 0; start < part.length; start += ITEMS_A_PIECE) {
      const slice: unknown[] = Array.prototype.slice.call(part, start, start + ITEMS_A_PIECE);
      const plain = typed || slice.every((item) => typeof item === "string" || Number.isFinite(item));
      if (plain) yield separator + JSON.stringify(slice).slice(1, -1);
      else {
        for (const [i, item] of slice.entries()) {
          yield i > 0 ? "," : separator;
          yield* pieces(item, `${path}/*`, floatFields);
        }
      }
      separator = ",";
    }
  }
}

/** Undoes `jsonPieces`. Throws a `SyntaxError` for text that is not JSON. */
export function parseJson(text: string): unknown {
  const parsed = JSON.parse(text);
  if (!Array.isArray(parsed?.floatFields)) return parsed;
  const { floatFields, ...result } = parsed;
  for (const path of floatFields) {
    const keys = String(path).split("/").slice(1);
    restoreFloats(
      result,
      keys.map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~")),
    );
  }
  return result;
}

function restoreFloats(node: unknown, keys: readonly string[]): unknown {
  if (keys.length === 0) {
    const toFloat = (item: unknown): number => (typeof item === "number" ? item : Number.NaN);
    return Array.isArray(node) ? Float64Array.from(node, toFloat) : (node ?? Number.NaN);
  }
  const [key, ...rest] = keys;
  if (Array.isArray(node)) return node.map((item) => restoreFloats(item, rest));
  if (typeof node === "object" && node !== null && Object.hasOwn(node, key)) {
    const object = node as Record<string, unknown>;
    object[key] = restoreFloats(object[key], rest);
  }
  return node;
}
