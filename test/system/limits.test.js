// Past each limit the CLI must refuse, or stop with a status, within a cap on time and memory.
import { expect, test } from "vitest";
import { scratch, taumap } from "../support/cli.js";

const CAP_SECONDS = 30;
const CAP_MEGABYTES = 500;
const REPORTER = 'process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS));';

const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");
const PLAIN = "param a = 1, b = 1\nx' = -a*x(t - b)\ninit x = 1";
const SIMULATE = ["simulate", "m.dde", "--until", "1"];
const FIT = ["fit", "m.dde", "d.csv", "--observe", "x=x", "--free", "a=0:2"];
const WIDE_HISTORY = lines(60, (i) => `x${i}' = cos(t) + x${i}(t - 1e6)\ninit x${i} = 0`);

test.each([
  ["model size", { "m.dde": `${PLAIN}${" ".repeat(3e6)}` }, SIMULATE, 2],
  ["nesting", { "m.dde": `x' = ${"(".repeat(5e5)}1` }, SIMULATE, 2],
  ["a line of a million tokens", { "m.dde": `init x = 1\nx' = x${"+x".repeat(5e5)}` }, SIMULATE, 2],
  ["states", { "m.dde": lines(50_000, (i) => `x${i}' = 1`) }, SIMULATE, 2],
  ["delays", { "m.dde": `init x = 1\nx' = 0\n${lines(5000, (i) => `+ x(t - ${i + 1})`)}` }, SIMULATE, 2],
  [
    "operations",
    { "m.dde": `init x = 1\nx' = a60\nlet a0 = x\n${lines(60, (i) => `let a${i + 1} = a${i}(t - 1) + a${i}(t - 2)`)}` },
    SIMULATE,
    2,
  ],
  [
    "table rows",
    { "m.dde": PLAIN, "d.csv": `t,a\n${lines(30_000, (i) => `${i},1`)}` },
    [...SIMULATE, "--table", "a=d.csv"],
    2,
  ],
  ["grid points", { "m.dde": PLAIN }, ["map", "m.dde", "--x", "a=0:1:100000", "--y", "b=0:1:100000"], 2],
  ["reported numbers", { "m.dde": PLAIN }, [...SIMULATE, "--every", "1e-10"], 2],
  ["steps, known at the start", { "m.dde": `${PLAIN}\nevery 1e-10: x = 1` }, SIMULATE, 2],
  ["steps, met on the way", { "m.dde": "x' = cos(1e9*t)\ninit x = 0" }, [...SIMULATE, "--max-steps", "1e6"], 1],
  ["history memory", { "m.dde": WIDE_HISTORY }, ["simulate", "m.dde", "--at", "1e6"], 1],
  ["data rows", { "m.dde": PLAIN, "d.csv": `t,x\n${lines(1e6, (i) => `${i},1`)}` }, FIT, 2],
])("%s", (_, files, args, exitCode) => {
  const cwd = scratch({ ...files, "report.cjs": REPORTER });
  const env = { ...process.env, NODE_OPTIONS: `--require ./report.cjs --max-old-space-size=${CAP_MEGABYTES}` };
  const { status, stderr } = taumap(args, { cwd, env, timeout: 1000 * CAP_SECONDS });
  expect(status, stderr).toBe(exitCode);
  expect(stderr).toMatch(/limit|at most|--max-steps/);
  expect(stderr).not.toMatch(/^\s+at .*:\d+/m);
  expect(Number(/^peak (\d+)/m.exec(stderr)[1]) / 1024).toBeLessThan(CAP_MEGABYTES);
});
