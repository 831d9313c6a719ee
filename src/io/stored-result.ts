import { constants } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { InputError } from "../model/errors.js";
import type { ResultHeader } from "../model/record.js";
import type { Axis } from "../sweep/axis.js";
import type { GridView } from "../sweep/grid-sweep.js";
import { CHECKPOINT_MAGIC } from "./checkpoint.js";
import { gridViewOf } from "./grid-result.js";
import { parseJson } from "./json.js";
import { joinParts } from "./parts.js";
import { checkHeader } from "./result-header.js";
import { reasonOf } from "./system-error.js";
import { decodeText, readStart } from "./text.js";

/** The result of a grid sweep may be larger than memory, so it comes as a view. */
export type StoredResult = ResultHeader | GridView;

export const isGridView = (stored: StoredResult): stored is GridView =>
  "blocks" in stored && typeof stored.blocks === "function";

const MAX_ARROW_BYTES = 2 ** 31 - 1;

/** Reads JSON, Arrow or a finished checkpoint, whatever the file is called. */
export async function readStoredResult(path: string): Promise<StoredResult> {
  const start = readStart(path, CHECKPOINT_MAGIC.length).toString("latin1");
  if (start === CHECKPOINT_MAGIC) return joinParts([path]);
  const isArrow = start.startsWith("ARROW1");
  const limit = isArrow ? MAX_ARROW_BYTES : constants.MAX_STRING_LENGTH;
  if (statSync(path).size > limit) {
    const advice = "for so large a sweep, keep its checkpoint with --checkpoint and read that";
    throw new InputError(`${path} is larger than the limit of ${Math.round(limit / 2 ** 20)} MB; ${advice}`);
  }
  try {
    return isArrow ? await fromArrow(path) : fromJson(path, limit);
  } catch (error) {
    if (error instanceof InputError && error.message.startsWith(path)) throw error;
    throw new InputError(`${path} is damaged, or is not a result in JSON or Arrow: ${reasonOf(error)}`);
  }
}

async function fromArrow(path: string): Promise<StoredResult> {
  const { parseArrowResult } = await import("./arrow-result.js");
  return parseArrowResult(readFileSync(path), (header) => checkHeader(header, path));
}

function fromJson(path: string, limit: number): StoredResult {
  return asStored(checkHeader(parseJson(decodeText(readStart(path, limit), path)), path));
}

export function asStored(result: ResultHeader): StoredResult {
  const { axes } = result as { axes?: readonly Axis[] };
  return Array.isArray(axes) && axes[0]?.values instanceof Float64Array ? gridViewOf({ ...result, axes }) : result;
}
