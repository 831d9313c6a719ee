// A whole small command, against Node doing nothing.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { printTable, timeAll } from "./support/measure.mjs";

const cli = fileURLToPath(new URL("../dist/cli/taumap.cjs", import.meta.url));
const node =
  (...args) =>
  () =>
    execFileSync(process.execPath, args, { stdio: "ignore" });
const { empty, simulate } = await timeAll(
  { empty: node("-e", "0"), simulate: node(cli, "simulate", "seiqr", "--until", "100") },
  { milliseconds: 600 },
);
printTable(
  "Start-up",
  ["command", "ms"],
  [
    ["node -e 0", empty],
    ["taumap simulate seiqr --until 100", simulate],
    ["budget: 3 × node -e 0 + 100 ms", 3 * empty + 100],
  ],
);
