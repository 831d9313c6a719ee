// Text files as editors and spreadsheets save them.
import { isUtf8 } from "node:buffer";
import { closeSync, openSync, readSync } from "node:fs";
import { InputError } from "../model/errors.js";
import { reasonOf } from "./system-error.js";

const MEGABYTE = 2 ** 20;

/** At most `limit` bytes, so that a huge file or an endless pipe is never read whole. */
export function readStart(path: string, limit: number): Buffer {
  const chunks: Buffer[] = [];
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    for (let total = 0; total < limit; ) {
      const chunk = Buffer.allocUnsafe(Math.min(MEGABYTE, limit - total));
      const count = readSync(descriptor, chunk);
      if (count === 0) break;
      chunks.push(chunk.subarray(0, count));
      total += count;
    }
    return Buffer.concat(chunks);
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${reasonOf(error)}`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** UTF-8 or UTF-16, with or without a byte-order mark; anything else is read in the code page `encoding`. */
export function decodeText(bytes: Uint8Array, name: string, encoding = "windows-1252"): string {
  const wide = utf16Encoding(bytes);
  const text = wide ? new TextDecoder(wide).decode(bytes) : (asUtf8(bytes) ?? inCodePage(bytes, encoding));
  if (text.includes("\0")) {
    const isZip = bytes[0] === 0x50 && bytes[1] === 0x4b;
    const advice = isZip ? "; save a spreadsheet as CSV, and a document as plain text" : "";
    throw new InputError(`${name} is not a text file${advice}`);
  }
  return text.replace(/^\uFEFF+/, "");
}

function utf16Encoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // With no mark, the high bytes of digits and Latin letters give it away.
  const sample = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  for (const [i, byte] of sample.entries()) if (byte === 0) zeros[i % 2]++;
  if (Math.max(...zeros) <= sample.length / 8) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** A stray byte does not undo a file's good UTF-8, which text in a code page hardly ever forms by chance. */
function asUtf8(bytes: Uint8Array): string | undefined {
  const text = new TextDecoder().decode(bytes);
  if (isUtf8(bytes)) return text;
  const count = (pattern: RegExp): number => text.length - text.replace(pattern, "").length;
  return count(/\P{ASCII}/gu) > 2 * count(/\uFFFD/g) ? text : undefined;
}

/** Whether the bytes say for themselves which characters they are. */
export function isUnicode(bytes: Uint8Array): boolean {
  return utf16Encoding(bytes) !== undefined || isUtf8(bytes);
}

function inCodePage(bytes: Uint8Array, encoding: string): string {
  // Unless it streams, Node reads windows-1252 as Latin-1 in some releases, and loses its dashes and quotes.
  return new TextDecoder(encoding).decode(bytes, { stream: true });
}
