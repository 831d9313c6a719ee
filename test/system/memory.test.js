import { statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch, taumap } from "../support/cli.js";

const REPORTER = `if (require("node:worker_threads").isMainThread)
  process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS));`;

function peakMegabytes(width, height) {
  const cwd = scratch({ "report.cjs": REPORTER });
  const grid = ["--x", `tau=0:3:${width}`, "--y", `r=0.1:2:${height}`, "--workers", "2"];
  const options = { cwd, env: { ...process.env, NODE_OPTIONS: "--require ./report.cjs" }, timeout: 280_000 };
  const { status, stderr } = taumap(["map", "hutchinson", ...grid, "-o", "map.arrow", "-o", "map.png"], options);
  expect(status, stderr).toBe(0);
  expect(statSync(join(cwd, "map.arrow")).size).toBeGreaterThan(40 * width * height);
  return Number(/^peak (\d+)/m.exec(stderr)[1]) / 1024;
}

test("a million points need under 500 MB, and ten million little more", () => {
  const [million, tenMillion] = [peakMegabytes(1000, 1000), peakMegabytes(4000, 2500)];
  expect(million).toBeLessThan(500);
  // Holding the columns of the other nine million would take 290 MB. The bound is half of that.
  expect(tenMillion - million).toBeLessThan(145);
});
