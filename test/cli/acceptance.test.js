// Runs the cases of test/fixtures/acceptance/*.json against the built CLI. A case has a `name`, a built-in `model` or
// a model's `text`, the `args`, and optionally the `exit` code and a pattern for `stderr`. Each check in `expect` has
// a `path` and one of `is`, `below`, or `near` with `rtol` and `atol`.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { FIXTURES, scratch, startTaumap } from "../support/cli.js";

const FOLDER = join(FIXTURES, "acceptance");

/** A step such as `[kind=endemic]` picks the first item of a list that matches. */
function valueAt(result, path) {
  let node = result;
  for (const step of path.split(".")) {
    const [, key, wanted] = /^\[(\w+)=(.+)\]$/.exec(step) ?? [];
    node = key ? node?.find((item) => item[key] === wanted) : node?.[step];
  }
  return node;
}

function verify(result, check) {
  const { path, near, rtol, atol } = check;
  const value = valueAt(result, path);
  if ("is" in check) return expect(value, path).toEqual(check.is);
  if ("below" in check) return expect(value, path).toBeLessThan(check.below);
  const [actual, wanted] = [[value].flat(), [near].flat()];
  expect(actual, path).toHaveLength(wanted.length);
  for (const [i, target] of wanted.entries()) {
    const where = `${path}[${i}] is ${actual[i]}, and should be ${target}`;
    expect(actual[i], where).toBeTypeOf("number");
    expect(Math.abs(actual[i] - target), where).toBeLessThanOrEqual(atol + rtol * Math.abs(target));
  }
}

describe.each(readdirSync(FOLDER))("%s", (file) => {
  for (const item of JSON.parse(readFileSync(join(FOLDER, file), "utf8"))) {
    test(item.name, async () => {
      const cwd = scratch(item.text ? { "case.dde": item.text } : {});
      const [command, ...words] = item.args;
      const run = await startTaumap([command, item.model ?? "case.dde", ...words, "--json"], { cwd }).finished;
      expect(run.status, run.stderr).toBe(item.exit ?? 0);
      if (item.stderr) expect(run.stderr).toMatch(new RegExp(item.stderr));
      for (const check of item.expect) verify(JSON.parse(run.stdout), check);
    });
  }
});
