import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const SCRIPT = fileURLToPath(new URL("collocation.py", import.meta.url));
const ONE_THREAD = { OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1", MKL_NUM_THREADS: "1" };

/** Runs collocation.py, which times itself. Undefined when no Python has NumPy. */
export function numpyCollocation(systems, nodes) {
  const python = ["python3", "/usr/bin/python3"].find((name) => spawnSync(name, ["-c", "import numpy"]).status === 0);
  if (!python) return undefined;
  const options = {
    input: JSON.stringify({ systems, nodes }),
    encoding: "utf8",
    env: { ...process.env, ...ONE_THREAD },
  };
  const { status, stdout, stderr } = spawnSync(python, [SCRIPT], options);
  if (status !== 0) throw new Error(`collocation.py failed: ${stderr}`);
  return JSON.parse(stdout);
}
