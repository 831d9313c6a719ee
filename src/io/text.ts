// Text files as editors and spreadsheets save them.
import { closeSync, openSync, readSync } from "node:fs";
import { InputError } from "../model/errors.js";
import { reasonOf } from "./system-error.js";

export interface TextOptions {
  /** For a file that is not Unicode, such as `windows-1253`. Default: `windows-1252`. */
  readonly encoding?: string;
  /** Default: 256 MB. */
  readonly maxBytes?: number;
}

const MEGABYTE = 2 ** 20;

export function readTextFile(path: string, { encoding, maxBytes = 256 * MEGABYTE }: TextOptions = {}): string {
  const bytes = readStart(path, maxBytes + 1);
  if (bytes.length > maxBytes) throw new InputError(`${path} is larger than the limit of ${maxBytes / MEGABYTE} MB`);
  return decodeText(bytes, path, encoding);
}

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

function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function inCodePage(bytes: Uint8Array, encoding: string): string {
  try {
    // Unless it streams, Node reads windows-1252 as Latin-1 in some releases, and loses its dashes and quotes.
    return new TextDecoder(encoding).decode(bytes, { stream: true });
  } catch {
    throw new InputError(`"${encoding}" is not a known encoding; try one such as windows-1250`);
  }
}
