// Keeps docs/papers.md true: each bold figure or phrase must be in the output of the command beside it.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch, taumap } from "../support/cli.js";

const claims = readFileSync(join(ROOT, "docs/papers.md"), "utf8")
  .split("\n")
  .filter((line) => line.startsWith("|") && line.includes("**"))
  .map((line) => {
    const [, , finding, commands] = line.split("|");
    return [
      [...commands.matchAll(/`(.+?)`/g)].map(([, command]) => command),
      [...finding.matchAll(/\*\*(.+?)\*\*/g)].map(([, text]) => text.replaceAll("\\", "").replaceAll("−", "-")),
    ];
  });

test("the page has claims about all five models", () => {
  expect(new Set(claims.map(([[command]]) => command.split(" ")[1])).size).toBe(5);
});

test.each(claims)("%s gives %s", (commands, figures) => {
  const cwd = scratch();
  const runs = commands.map((command) => taumap(command.split(" "), { cwd }));
  for (const { status, stderr } of runs) expect(status, stderr).toBe(0);
  const output = runs.at(-1).stdout + runs.at(-1).stderr;
  const printed = output.match(/-?\d[\d.]*(e[-+]?\d+)?/g).map(Number);
  for (const figure of figures) {
    const value = Number(figure.replaceAll(",", ""));
    if (Number.isNaN(value)) expect(output.toLowerCase()).toContain(figure.toLowerCase());
    else {
      const digits = figure.replace(/e.*|\D/g, "").replace(/^0+/, "").length;
      expect(printed.map((number) => Number(number.toPrecision(digits)))).toContain(value);
    }
  }
});

test("the example draws each figure that the page lists", () => {
  const folder = scratch();
  execFileSync(process.execPath, [join(ROOT, "examples/paper-figures.mjs"), folder, "sqirv"]);
  const listed = [...readFileSync(join(ROOT, "docs/papers.md"), "utf8").matchAll(/`MODEL(-.+?)`/g)];
  expect(readdirSync(folder).sort()).toEqual(listed.map(([, ending]) => `sqirv${ending}`).sort());
  expect(readFileSync(join(folder, "sqirv-time-courses.svg"), "utf8")).toContain(">tau = 0.004<");
});
