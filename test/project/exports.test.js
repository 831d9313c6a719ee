import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as taumap from "../../dist/index.js";
import { ROOT } from "../support/cli.js";

test("the library exports what its page lists, and nothing else", () => {
  const page = readFileSync(join(ROOT, "docs/library.md"), "utf8");
  const firstCells = page.split("\n").flatMap((line) => (line.startsWith("| `") ? [line.split("|")[1]] : []));
  const listed = firstCells.flatMap((cell) => [...cell.matchAll(/`(\w+)/g)].map(([, name]) => name));
  expect(Object.keys(taumap).sort()).toEqual(listed.sort());
});
