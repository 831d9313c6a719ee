import { accessSync, constants, existsSync, realpathSync, statSync } from "node:fs";
import { type FileHandle, open, rename, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { InputError } from "../model/errors.js";
import { errorCode, reasonOf } from "./system-error.js";

type Piece = string | Uint8Array;

/** A file's content, whole or in pieces that are made as they are written. */
export type Content = Piece | Iterable<Piece>;

const WRITE_CHARACTERS = 1 << 16;

/** Joins short pieces of text, since each write is a call to the system. */
export function* inChunks(content: Content): Generator<Piece> {
  let text = "";
  for (const piece of typeof content === "string" || content instanceof Uint8Array ? [content] : content) {
    if (typeof piece === "string") text += piece;
    if (text !== "" && (typeof piece !== "string" || text.length >= WRITE_CHARACTERS)) {
      yield text;
      text = "";
    }
    if (typeof piece !== "string") yield piece;
  }
  if (text !== "") yield text;
}

/** Fails now, before any work is done, if the file could not be written later. */
export function checkWritable(path: string): void {
  const refuse = (reason: string): InputError => new InputError(`cannot write ${path}: ${reason}`);
  if (!existsSync(dirname(path))) throw refuse(`there is no folder ${dirname(path)}`);
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) throw new Error(existing.isDirectory() ? "it is a folder" : "it is not a file");
    if (existing) accessSync(path, constants.W_OK);
    accessSync(`${dirname(path)}/.`, constants.W_OK);
  } catch (error) {
    throw refuse(reasonOf(error));
  }
}

/** The file gets all of the content or stays as it was, whatever happens on the way. */
export async function writeAtomically(path: string, content: Content, signal?: AbortSignal): Promise<void> {
  const existing = statSync(path, { throwIfNoEntry: false });
  const target = existing ? realpathSync(path) : path;
  const temporary = join(dirname(target), `.taumap-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  let file: FileHandle | undefined;
  try {
    file = await open(temporary, "wx", existing?.mode);
    for (const chunk of inChunks(content)) {
      signal?.throwIfAborted();
      await file.writeFile(chunk);
    }
    await file.sync();
    await file.close();
    await rename(temporary, target);
  } catch (error) {
    await file?.close().catch(() => undefined);
    await rm(temporary, { force: true });
    throw typeof errorCode(error) === "string" ? new Error(`cannot write ${path}: ${reasonOf(error)}`) : error;
  }
}
