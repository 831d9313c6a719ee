// Loads a compiled model with @assemblyscript/loader, and finds by bisection the delay at which it loses stability.
//   npx taumap compile mackey-glass -o examples/embedding/compiled
//   node examples/embedding/loader-host.mjs examples/embedding/compiled
import { readFile } from "node:fs/promises";
import { instantiate } from "@assemblyscript/loader";

const folder = process.argv[2];
const manifest = JSON.parse(await readFile(`${folder}/manifest.json`, "utf8"));

// The loader wraps the functions in `exports`. The model must be given the core's own, from `instance`.
const core = await instantiate(readFile(`${folder}/core.wasm`));
const model = await instantiate(readFile(`${folder}/model.wasm`), { core: core.instance.exports });
const { abiVersion, memory, allocate, scan } = model.exports;
if (abiVersion() !== 1) throw new Error("this host knows only version 1 of the ABI");

// Memory is never freed, so allocate once and use it again.
const parameters = allocate(8 * manifest.parameters.length);
const results = allocate(8 * 6);

function isStable(tau) {
  const values = manifest.parameters.map(({ name, value }) => (name === "tau" ? tau : value));
  new Float64Array(memory.buffer, parameters, values.length).set(values);
  scan(1, parameters, results);
  const [status, , , re] = new Float64Array(memory.buffer, results, 6);
  if (status !== 0) throw new Error(`at tau = ${tau}: ${manifest.scan.statuses[status]}`);
  return re < 0;
}

let [stable, unstable] = [0, 10];
if (!isStable(stable) || isStable(unstable)) throw new Error("stability is not lost between tau = 0 and 10");
while (unstable - stable > 1e-10) {
  const middle = (stable + unstable) / 2;
  if (isStable(middle)) stable = middle;
  else unstable = middle;
}
console.log(`stability is lost at tau = ${stable.toFixed(8)}`);
