// Each command is the default export of a file in commands/, named after it. Most are made by `modelCommand` or
// `sweepCommand`; the others fill in this interface themselves.
import { readdirSync } from "node:fs";
import type { Command } from "commander";
import type { StoredResult } from "../io/stored-result.js";
import type { Flags, FlagTexts } from "./flags.js";
import type { Presentation } from "./outputs.js";

export interface Described {
  /** One line, for the list of commands. */
  readonly description: string;
  /** Command lines for --help, each without `taumap`. */
  readonly examples?: readonly string[];
}

export interface CliCommand extends Described {
  /** Declares the arguments, the flags and the action. */
  configure(command: Command): void;
  /** How `plot` and `merge` show a stored result of this command. */
  readonly presenter?: Presenter;
}

export interface Presenter {
  readonly extensions: readonly string[];
  readonly figureFlags: Flags | undefined;
  present(stored: StoredResult, figureFlags: FlagTexts): Presentation;
}

export function commandNames(): string[] {
  return readdirSync(new URL("./commands/", import.meta.url))
    .filter((file) => file.endsWith(".js"))
    .map((file) => file.slice(0, -".js".length));
}

export async function loadCommand(name: string): Promise<CliCommand | undefined> {
  return commandNames().includes(name) ? (await import(`./commands/${name}.js`)).default : undefined;
}
