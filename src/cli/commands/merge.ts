import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { joinParts } from "../../io/parts.js";
import { InputError } from "../../model/errors.js";
import type { CliCommand } from "../command.js";
import { showStored } from "../stored-command.js";
import { SHARD_EXTENSION } from "../sweep-run.js";

function shardsAt(path: string): string[] {
  if (!existsSync(path) || !statSync(path).isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => name.endsWith(SHARD_EXTENSION));
  if (names.length === 0) throw new InputError(`${path} holds no ${SHARD_EXTENSION} files`);
  return names.sort().map((name) => join(path, name));
}

export default {
  description: "Join the shards of a sweep into its result",
  examples: ["merge map.arrow.*.shard -o map.arrow -o map.png"],
  configure(command) {
    command.argument("<shards...>", "the files that --shard wrote, in any order, or folders of them");
    showStored(command, async (paths) => {
      const files = paths.flatMap(shardsAt);
      return { stored: joinParts(files), files };
    });
  },
} satisfies CliCommand;
