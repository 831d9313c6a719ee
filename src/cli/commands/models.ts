import { namesOf } from "../../model/names.js";
import { builtInModel, builtInModelNames } from "../../model/parse.js";
import type { CliCommand } from "../command.js";
import { alignColumns } from "../format.js";
import { print, printLine } from "../terminal.js";

interface Entry {
  readonly name: string;
  /** The comment on the first line. */
  readonly description: string;
  readonly states: readonly string[];
  readonly parameters: Readonly<Record<string, number>>;
  readonly source: string;
}

function entryFor(name: string): Entry {
  const { source, states, parameters } = builtInModel(name);
  return {
    name,
    description: /^#\s*(.*)/.exec(source)?.[1] ?? "",
    states: namesOf(states),
    parameters: Object.fromEntries(parameters.map((parameter) => [parameter.name, parameter.value])),
    source,
  };
}

export default {
  description: "List the built-in models, or print the text of one",
  examples: ["models", "models seiqr > my-model.dde"],
  configure(command) {
    command.argument("[name]", "the model to print").option("--json", "print JSON, with states and parameters");
    command.action((name: string | undefined, { json }: { json?: true }) => {
      const entries = (name === undefined ? builtInModelNames() : [name]).map(entryFor);
      if (json) return print(`${JSON.stringify(name === undefined ? { models: entries } : entries[0])}\n`);
      if (name !== undefined) return print(entries[0].source);
      return printLine(alignColumns(entries.map((entry) => [entry.name, entry.description])));
    });
  },
} satisfies CliCommand;
