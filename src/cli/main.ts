#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { VERSION } from "../generated/version.js";
import { InputError } from "../model/errors.js";
import { type CliCommand, commandNames, loadCommand } from "./command.js";
import { Interrupted, note } from "./terminal.js";

const ABOUT = `Delay differential equations: simulation, stability maps, bifurcations and fits.
A model is a .dde file, or the name of a built-in one (see "taumap models").`;

const CLOSING = `
Run "taumap COMMAND --help" for a command's options and examples.
Exit codes: 0 done, 1 the computation failed, 2 bad input, 130 interrupted.`;

async function makeProgram(firstWord: string | undefined): Promise<Command> {
  const program = new Command("taumap").description(ABOUT).version(VERSION).addHelpText("after", CLOSING);
  program.exitOverride().enablePositionalOptions().helpCommand(false);
  program.configureHelp({ subcommandTerm: (command) => command.name() });
  // Only help needs all of the commands.
  const names = commandNames();
  const wanted = names.filter((name) => name === firstWord || !names.includes(firstWord ?? ""));
  const commands = (await Promise.all(wanted.map(loadCommand))) as CliCommand[];
  const analysesFirst = [...commands.entries()].sort(([, a], [, b]) => Number(!a.presenter) - Number(!b.presenter));
  for (const [i, { description, examples = [], configure, presenter }] of analysesFirst) {
    const command = program.command(wanted[i]).description(description[0].toUpperCase() + description.slice(1));
    configure(command.helpGroup(presenter ? "Analyses:" : "Tools:"));
    command.optionsGroup("Help:").helpOption("-h, --help", "show this help");
    const lines = examples.map((example) => `\n  taumap ${example}`);
    if (lines.length > 0) command.addHelpText("after", `\nExamples:${lines.join("")}`);
  }
  return program;
}

function exitCodeFor(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof Interrupted) {
    note(error.message);
    return error.exitCode;
  }
  const { name, message = String(error), stack } = (error ?? {}) as Partial<Error>;
  note(`error: ${process.env.TAUMAP_DEBUG ? stack : message}`);
  // The modules that draw lie outside the bundled command, and so have their own copy of the class.
  return error instanceof InputError || name === "InputError" ? 2 : 1;
}

// A failed write is dealt with where it is made.
process.stdout.on("error", () => undefined);
process.stderr.on("error", () => undefined);
process.on("uncaughtException", (error) => process.exit(exitCodeFor(error)));

const words = process.argv.slice(2);
if (words.length === 0 || words[0] === "help") words.splice(0, Infinity, ...words.slice(1, 2), "--help");
makeProgram(words[0])
  .then((program) => program.parseAsync(words, { from: "user" }))
  .catch((error) => {
    process.exitCode = exitCodeFor(error);
  });
