// The explorer's files with a model put in, and their copy in a folder.
import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { checkWritable, writeAtomically } from "../io/atomic.js";
import { reasonOf } from "../io/system-error.js";
import { InputError } from "../model/errors.js";
import type { Model } from "../model/model.js";

/** The text of each file, by name. */
export type Site = ReadonlyMap<string, string>;

export const PAGE = "index.html";
const BUILT = new URL("../explorer/site/", import.meta.url);
const START_TAG = '<script type="application/json" id="start">';
const SIGNATURE = '<meta name="generator" content="taumap explore">';

export function siteFor({ name, source, values: { set, init } }: Model): Site {
  const site = new Map(readdirSync(BUILT).map((file) => [file, readFileSync(new URL(file, BUILT), "utf8")]));
  // Without "<", the model's text cannot end the element that holds it.
  const start = JSON.stringify({ name, source, set, init }).replaceAll("<", "\\u003c");
  return site.set(PAGE, (site.get(PAGE) as string).split(START_TAG).join(START_TAG + start));
}

/** Replaces an earlier copy, but no file that may be the user's own. */
export async function writeSite(site: Site, folder: string): Promise<void> {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    const reason = existsSync(folder) ? "a file has that name" : reasonOf(error);
    throw new InputError(`cannot make the folder ${folder}: ${reason}`);
  }
  const paths = [...site.keys()].map((file) => join(folder, file));
  for (const path of paths) checkWritable(path);
  const [page, taken] = [join(folder, PAGE), paths.find(existsSync)];
  if (taken && !(existsSync(page) && readFileSync(page, "utf8").includes(SIGNATURE)))
    throw new InputError(`${taken} exists, and was not written by taumap explore; choose another folder`);
  // The page goes first, since it is what marks the others as ours.
  for (const file of new Set([PAGE, ...site.keys()]))
    await writeAtomically(join(folder, file), site.get(file) as string);
}
