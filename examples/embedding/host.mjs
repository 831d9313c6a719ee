// Runs a compiled model with nothing but the WebAssembly API.
//   npx taumap compile mackey-glass -o examples/embedding/compiled
//   node examples/embedding/host.mjs examples/embedding/compiled
import { readFile } from "node:fs/promises";

const folder = process.argv[2];
const manifest = JSON.parse(await readFile(`${folder}/manifest.json`, "utf8"));

const core = await WebAssembly.instantiate(await readFile(`${folder}/core.wasm`));
const model = await WebAssembly.instantiate(await readFile(`${folder}/model.wasm`), { core: core.instance.exports });
const { abiVersion, memory, allocate, integrate, scan } = model.instance.exports;
if (abiVersion() !== 1) throw new Error("this host knows only version 1 of the ABI");

// Any call may grow the memory, which empties older views. So take a view anew each time.
const view = (address, length) => new Float64Array(memory.buffer, address, length);

function store(values) {
  const address = allocate(8 * values.length);
  view(address, values.length).set(values);
  return address;
}

// One vector of parameters for each delay, with the model's own values for the others.
const delays = [0.2, 0.4, 0.6, 1];
const vectorFor = (tau) => manifest.parameters.map(({ name, value }) => (name === "tau" ? tau : value));
const parameters = store(delays.flatMap(vectorFor));

const times = [10, 20];
const { columns } = manifest.integrate;
const samplesARun = times.length * columns.length;
const samples = allocate(8 * delays.length * samplesARun);
const outcomes = allocate(8 * delays.length * 2);
if (integrate(delays.length, parameters, times.length, store(times), samples, outcomes) !== 0) {
  throw new Error("the times must rise from the start");
}

const results = allocate(8 * delays.length * 6);
scan(delays.length, parameters, results);

for (const [i, tau] of delays.entries()) {
  const [runStatus] = view(outcomes + 8 * i * 2, 2);
  const last = view(samples + 8 * i * samplesARun, samplesARun).at(-columns.length);
  const [scanStatus, , unstableRoots, re, im] = view(results + 8 * i * 6, 6);
  console.log(
    `tau = ${tau}: ${columns[0]}(${times.at(-1)}) = ${last.toFixed(6)} (${manifest.integrate.statuses[runStatus]}),`,
    `root ${re.toFixed(6)} ± ${im.toFixed(6)}i, ${unstableRoots} unstable (${manifest.scan.statuses[scanStatus]})`,
  );
}
