// R's deSolve (LSODA) with the model in C. An optional peer: on Debian, r-cran-desolve and r-base-dev.
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

/** `{ milliseconds, finals }` for the workload, timed inside R; undefined where R, deSolve or a compiler is missing. */
export function runDeSolve(rtol, atol) {
  const cwd = mkdtempSync(join(tmpdir(), "taumap-bench-"));
  try {
    copyFileSync(beside("sqirv.c"), join(cwd, "sqirv.c"));
    if (spawnSync("R", ["CMD", "SHLIB", "-o", "sqirv.so", "sqirv.c"], { cwd }).status !== 0) return undefined;
    const args = [beside("desolve.R"), join(cwd, "sqirv.so"), String(rtol), String(atol)];
    const { status, stdout } = spawnSync("Rscript", args, { encoding: "utf8" });
    if (status !== 0) return undefined;
    const [seconds, ...finals] = stdout.trim().split(/\s+/).map(Number);
    return { milliseconds: 1000 * seconds, finals };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
