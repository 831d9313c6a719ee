// Runs the built CLI as a user would.
import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(ROOT, "dist/cli/taumap.cjs");
export const FIXTURES = join(ROOT, "test/fixtures");

const folders = [];
afterAll(() => {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
});

/** A new folder that holds `files`, given as name: content. It is removed after the test file. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "taumap-test-"));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** Gives `{ status, stdout, stderr }`. Runs in an empty folder unless `cwd` is given. */
export function taumap(args, options = {}) {
  const defaults = { cwd: options.cwd ?? scratch(), encoding: "utf8", timeout: 100_000, maxBuffer: 1 << 28 };
  return spawnSync(process.execPath, [CLI, ...args], { ...defaults, ...options });
}

/** The result of a command that must succeed. */
export function taumapJson(args, options = {}) {
  const { status, stdout, stderr } = taumap([...args, "--json"], options);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** The message of a command that must be refused as bad input. */
export function refusal(args, options = {}) {
  const { status, stdout, stderr } = taumap(args, options);
  expect({ status, stdout }, stderr).toEqual({ status: 2, stdout: "" });
  expect(stderr).not.toMatch(/^\s+at .*:\d+/m);
  return stderr;
}

/** Starts a command. `finished` gives `{ status, signal, stdout, stderr }`. */
export function startTaumap(args, options = {}) {
  const child = spawn(process.execPath, [CLI, ...args], { timeout: 100_000, killSignal: "SIGKILL", ...options });
  const output = { stdout: "", stderr: "" };
  for (const name of Object.keys(output)) child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  const finished = new Promise((resolve) =>
    child.on("close", (status, signal) => resolve({ status, signal, ...output })),
  );
  return { child, finished };
}
