// Runs the examples in the README and the docs, each page in a folder of its own and in the order written.
import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { CLI, ROOT, scratch } from "../support/cli.js";

const run = promisify(execFile);
const docs = readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"));
const pages = ["README.md", "CONTRIBUTING.md", ...docs.map((name) => `docs/${name}`)];
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");

/** `npx taumap` lines become calls of the built CLI. Other shell lines, such as `npm ci`, are not examples of use. */
function examplesOf(page) {
  return [...textOf(page).matchAll(/^```(sh|js|dde)\n(.*?)^```/gms)].flatMap(([, language, code]) => {
    if (language !== "sh") return [{ language, code }];
    const lines = code.replaceAll("\\\n", " ").split("\n");
    return lines.filter((line) => line.startsWith("npx taumap ")).map((line) => ({ language, code: line }));
  });
}

function runExample({ language, code }, cwd) {
  const options = { cwd, timeout: 200_000, maxBuffer: 1 << 28 };
  if (language === "sh")
    return run("sh", ["-c", code.replace("npx taumap", '"$0" "$1"'), process.execPath, CLI], options);
  const file = language === "js" ? "example.mjs" : "example.dde";
  writeFileSync(join(cwd, file), code);
  return run(process.execPath, language === "js" ? [file] : [CLI, "simulate", file, "--until", "50"], options);
}

describe("the examples run", () => {
  test.concurrent.each(pages.filter((page) => examplesOf(page).length > 0))("%s", async (page) => {
    const cwd = scratch();
    cpSync(join(ROOT, "examples"), join(cwd, "examples"), { recursive: true });
    mkdirSync(join(cwd, "node_modules"));
    symlinkSync(ROOT, join(cwd, "node_modules/taumap"));
    for (const example of examplesOf(page)) await expect(runExample(example, cwd), example.code).resolves.toBeDefined();
  });
});

test("every link leads to a file, and to a heading in it", () => {
  const anchorsOf = (file) =>
    [...readFileSync(file, "utf8").matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, "")
        .replaceAll(" ", "-"),
    );
  const links = pages.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https?:)([^)\s]+)\)/g)].map(([, link]) => ({ page, link })),
  );
  const broken = links.filter(({ page, link }) => {
    const [path, anchor] = link.split("#");
    const file = path ? join(ROOT, dirname(page), path) : join(ROOT, page);
    return !existsSync(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
  });
  expect(links.length).toBeGreaterThan(30);
  expect(broken).toEqual([]);
});
