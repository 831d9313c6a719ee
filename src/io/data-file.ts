import { columnKey, DATA_LIMITS } from "../fit/data.js";
import { InputError } from "../model/errors.js";
import { type DataOptions, type FileData, parseData } from "./data/parse-data.js";
import { decodeText, readStart } from "./text.js";

/** UTF-8 with a stray byte in it, and the code pages of Windows. */
const CODE_PAGES = [
  "utf-8",
  ...[1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258, 874].map((page) => `windows-${page}`),
  ...["shift_jis", "gbk", "big5", "euc-kr"],
];
const HEADER_BYTES = 20_000;

/** Digits are the same in all code pages, so the right one is whichever spells the names that the user asks for. */
function codePageOf(bytes: Uint8Array, wanted: readonly string[]): string | undefined {
  const names = wanted.filter((name) => /\P{ASCII}/u.test(name)).map(columnKey);
  if (names.length === 0) return undefined;
  return CODE_PAGES.find((page) => {
    const top = columnKey(new TextDecoder(page).decode(bytes.subarray(0, HEADER_BYTES), { stream: true }));
    return names.every((name) => top.includes(name));
  });
}

/** Reads a CSV file, or one like it, for `fit`. Throws an `InputError` where it is faulty or ambiguous. */
export function readData(path: string, options: DataOptions = {}): FileData {
  const bytes = readStart(path, DATA_LIMITS.bytes + 1);
  if (bytes.length > DATA_LIMITS.bytes) throw new InputError(`${path} is over the limit of ${DATA_LIMITS.bytes} bytes`);
  const codePage = codePageOf(bytes, [...(options.columns ?? []), options.time ?? ""]);
  return parseData(decodeText(bytes, path, codePage), { name: path, ...options });
}
