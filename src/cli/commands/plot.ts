import { format, parse } from "node:path";
import { readStoredResult } from "../../io/stored-result.js";
import { InputError } from "../../model/errors.js";
import type { CliCommand } from "../command.js";
import { showStored } from "../stored-command.js";

export default {
  description: "Draw a stored result again, or convert it to another format",
  examples: ["plot map.arrow", "plot map.arrow -o map.svg -o map.csv"],
  configure(command) {
    command.argument("<result>", "a .json or .arrow file, or a finished checkpoint; with no -o it is drawn to a .png");
    showStored(command, async (files) => {
      if (files.length > 1) throw new InputError(`plot takes one result, not ${files.length}; shards go to merge`);
      const defaultOutput = format({ ...parse(files[0]), base: undefined, ext: ".png" });
      return { stored: await readStoredResult(files[0]), files, defaultOutput };
    });
  },
} satisfies CliCommand;
