// What `plot` and `merge` share: each shows a stored result as the command that computed it would.
import { Command } from "commander";
import { isGridView, type StoredResult } from "../io/stored-result.js";
import { InputError } from "../model/errors.js";
import { loadCommand } from "./command.js";
import { declareFlags, readFlags } from "./flags.js";
import { checkOutputs, deliver, outputFlags, PICTURE_EXTENSIONS } from "./outputs.js";

const OUTPUT_FLAGS = outputFlags([...PICTURE_EXTENSIONS, ".csv", ".json", ".arrow"]);

export interface Source {
  readonly stored: StoredResult;
  /** The files that it came from. */
  readonly files: readonly string[];
  /** Written when there is neither -o nor --json. */
  readonly defaultOutput?: string;
}

/** The picture flags depend on the result, so they are read once it has been. */
export function showStored(command: Command, read: (paths: string[]) => Promise<Source>): void {
  declareFlags(command, "Output:", OUTPUT_FLAGS);
  command.allowUnknownOption().allowExcessArguments();
  command.addHelpText("after", '\nAlso takes the options under "Pictures" of the command that made the result.');
  command.action(async () => {
    const firstFlag = command.args.findIndex((word) => word.startsWith("-"));
    if (firstFlag === 0) throw new InputError(`give the file before ${command.args[0]}`);
    const paths = firstFlag < 0 ? command.args : command.args.slice(0, firstFlag);
    const { stored, files, defaultOutput } = await read(paths);
    const name = (isGridView(stored) ? stored.header : stored).command;
    const presenter = (await loadCommand(name))?.presenter;
    if (!presenter) throw new InputError(`${paths[0]} comes from "${name}", which is not an analysis of this taumap`);
    const pictures = new Command().exitOverride().helpOption(false);
    declareFlags(pictures, "Pictures:", presenter.figureFlags);
    pictures.parse(command.args.slice(paths.length), { from: "user" });
    const { json, output = defaultOutput && !json ? [defaultOutput] : [] } = readFlags(OUTPUT_FLAGS, command.opts());
    checkOutputs(output, presenter.extensions, files);
    try {
      // That the computation failed is news about the result, and no failure of this command.
      const { failure, warnings, ...forms } = presenter.present(stored, pictures.opts());
      await deliver({ ...forms, warnings: failure ? [...warnings, failure] : warnings }, { json, output });
    } catch (error) {
      if (!(error instanceof TypeError || error instanceof RangeError)) throw error;
      throw new InputError(`${paths[0]} is not a whole result of ${name}: ${error.message}`);
    }
  });
}
