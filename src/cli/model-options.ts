// The argument and the flags that every command on a model shares.
import type { Command } from "commander";
import { loadModel } from "../io/model-file.js";
import { InputError } from "../model/errors.js";
import type { Model } from "../model/model.js";
import { findName } from "../model/names.js";
import { checkNumber } from "../model/options.js";
import { withValues } from "../model/parse.js";
import { SWEEP_LIMITS } from "../sweep/limits.js";
import { parseNumber } from "../sweep/number-text.js";
import { declareFlags, type Flags, type FlagTexts, type FlagValues, flag, flagName, readFlags } from "./flags.js";
import { readTables, TABLE_FLAGS } from "./tables.js";
import { note } from "./terminal.js";

/** `tolerances` adds --rtol and --atol; `integration` adds --table, --date-order and --decimal as well. */
export type Feature = "integration" | "tolerances" | "workers";

const VALUE_FLAGS = {
  set: flag.values("change parameters"),
  init: flag.values("change start values"),
};

const TOLERANCE_FLAGS = {
  rtol: flag.number("number", "relative tolerance (default: 1e-6)"),
  atol: flag.number("number", "absolute tolerance (default: 1e-9)"),
};

const WORKER_FLAGS = {
  workers: flag.single("count", "the most threads to use (default: one for each core)", (text, name) =>
    checkNumber(name, parseNumber(text, name), { integer: true, min: 1, max: SWEEP_LIMITS.workers }),
  ),
};

export interface ModelInputs {
  /** With --set, --init and --table applied. */
  readonly model: Model;
  /** The same, with the dates in its tables counted as days from this one. */
  modelFrom(dayZero: string | undefined): Model;
  /** --date-order and --decimal, where given. */
  readonly fileFormat: Omit<FlagValues<typeof TABLE_FLAGS>, "table">;
  /** Those that were given, to spread into options. */
  readonly tolerances: { readonly rtol?: number; readonly atol?: number };
  readonly workers: number | undefined;
  /** The files that were read. */
  readonly files: readonly string[];
}

const usesTolerances = (uses: readonly Feature[]): boolean =>
  uses.includes("integration") || uses.includes("tolerances");

/** The common flags are accepted by every command, so that scripts can pass them to all; help shows those that act. */
export function modelFlags(uses: readonly Feature[]): Flags {
  const shownIf = (shown: boolean, flags: Flags): Flags =>
    Object.fromEntries(Object.entries(flags).map(([key, item]) => [key, { ...item, hidden: !shown }]));
  return {
    ...VALUE_FLAGS,
    ...(uses.includes("integration") ? TABLE_FLAGS : {}),
    ...shownIf(usesTolerances(uses), TOLERANCE_FLAGS),
    ...shownIf(uses.includes("workers"), WORKER_FLAGS),
  };
}

export function declareModel(command: Command, uses: readonly Feature[]): void {
  declareFlags(command, "Common options:", modelFlags(uses));
}

export const MODEL_ARGUMENT = ["<model>", "a .dde file, or the name of a built-in model"] as const;

export async function readModelInputs(command: Command, uses: readonly Feature[]): Promise<ModelInputs> {
  const texts: FlagTexts = command.opts();
  const tolerances = readFlags(TOLERANCE_FLAGS, texts);
  for (const key of usesTolerances(uses) ? [] : Object.keys(tolerances))
    note(`warning: ${flagName(key)} has no effect on ${command.name()}`);
  const { workers } = readFlags(WORKER_FLAGS, texts);
  const { table, ...fileFormat } = readFlags(TABLE_FLAGS, texts);
  const values = readFlags(VALUE_FLAGS, texts);
  const [twice] = table?.find(([name]) => findName(Object.keys(values.set ?? {}), name) >= 0) ?? [];
  if (twice) throw new InputError(`${twice} is given by both --set and --table`);
  const tables = await readTables({ table, ...fileFormat });
  const model = loadModel(command.args[0], { ...values, tables: tables.from() });
  return {
    model,
    modelFrom: (dayZero) => (table ? withValues(model, { tables: tables.from(dayZero) }) : model),
    fileFormat,
    tolerances: usesTolerances(uses) ? tolerances : {},
    workers,
    files: [...command.args, ...tables.files],
  };
}
