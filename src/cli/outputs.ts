// Where a result goes: standard output, and the files of -o.
import { statSync } from "node:fs";
import { extname, resolve } from "node:path";
import { type Content, checkWritable, writeAtomically } from "../io/atomic.js";
import { InputError } from "../model/errors.js";
import type { Figure } from "../plot/figure.js";
import { type Flag, flag } from "./flags.js";
import { Interrupted, interruptibly, note, print, printLine } from "./terminal.js";

export type MaybePromise<T> = T | Promise<T>;

/** A result, ready to be shown in any of its forms. */
export interface Presentation {
  summary(): string;
  /** The content of a file with one of the command's extensions. */
  content(extension: string): MaybePromise<Content>;
  readonly warnings: readonly string[];
  /** Why the computation failed, if it did. */
  readonly failure?: string | undefined;
}

export interface Destination {
  readonly json?: true | undefined;
  readonly output?: readonly string[] | undefined;
}

export const PICTURE_EXTENSIONS = [".svg", ".png"];

export function outputFlags(extensions: readonly string[]): {
  json: Flag<true | undefined>;
  output: Flag<string[] | undefined>;
} {
  return {
    json: flag.switch("print the result as JSON in place of the summary"),
    output: {
      ...flag.repeated("file", `write the result as ${extensions.join(" ")}, by extension; repeatable`, String),
      short: "o",
    },
  };
}

export const extensionOf = (path: string): string => extname(path).toLowerCase();

/** Refuses before the work what could not be written after it, and what would destroy one of `inputs`. */
export function checkOutputs(paths: readonly string[], extensions: readonly string[], inputs: readonly string[]): void {
  const identity = (path: string): string => {
    try {
      const { dev, ino } = statSync(path, { bigint: true });
      return `${dev}:${ino}`;
    } catch {
      return resolve(path);
    }
  };
  for (const path of paths) {
    if (!extensions.includes(extensionOf(path)))
      throw new InputError(`cannot write ${path}: the name must end in one of ${extensions.join(" ")}`);
    checkWritable(path);
    if (inputs.map(identity).includes(identity(path)))
      throw new InputError(`cannot write ${path}: it is an input of this command`);
  }
}

export async function picture(figure: MaybePromise<Figure>, extension: string): Promise<Content> {
  const { figureToSvg } = await import("../plot/render.js");
  const svg = await figureToSvg(await figure);
  return extension === ".svg" ? svg : (await import("../io/png.js")).svgToPng(svg);
}

/** A form that cannot be made or written does not cost the user the others. */
export async function deliver(result: Presentation, { json, output = [] }: Destination): Promise<void> {
  const errors: unknown[] = result.failure === undefined ? [] : [new Error(result.failure)];
  const attempt = (step: () => Promise<void>): Promise<unknown> =>
    step().catch((error) => (error instanceof Interrupted ? Promise.reject(error) : errors.push(error)));
  for (const warning of result.warnings) note(`warning: ${warning}`);
  await attempt(async () => (json ? print(await result.content(".json")) : printLine(result.summary())));
  for (const path of new Set(output)) {
    await attempt(async () => {
      const content = await result.content(extensionOf(path));
      await interruptibly((signal) => writeAtomically(path, content, signal));
      note(`wrote ${path}`);
    });
  }
  for (const error of errors.slice(1)) note(`error: ${(error as Error).message}`);
  if (errors.length > 0) throw errors[0];
}
