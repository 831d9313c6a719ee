// Runs the benchmarks, each in a process of its own: all of them, or those named as arguments.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { fileURLToPath } from "node:url";

const folder = new URL(".", import.meta.url);
const all = readdirSync(folder).flatMap((file) =>
  file.endsWith(".mjs") && file !== "run.mjs" ? [file.slice(0, -4)] : [],
);
const wanted = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = wanted.find((name) => !all.includes(name));
if (unknown) {
  console.error(`there is no benchmark "${unknown}"; there are ${all.join(", ")}`);
  process.exit(2);
}

console.log(`# taumap on ${cpus()[0].model.trim()}, ${availableParallelism()} cores, Node ${process.versions.node}`);
for (const name of wanted) {
  const { status } = spawnSync(process.execPath, [fileURLToPath(new URL(`${name}.mjs`, folder))], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
