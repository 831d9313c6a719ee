// The three fits of docs/pakistan-fit.md. Each writes a picture, its JSON and the fitted model.
// Usage: node examples/fit/pakistan.mjs pakistan.csv [folder]
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { CHANGES, COLUMN, END_OF_FIRST_WAVE, FREE } from "./pakistan-procedure.mjs";

const [data, folder = "pakistan-fits"] = process.argv.slice(2);
if (!data) {
  console.error(`usage: node pakistan.mjs DATA [FOLDER], where DATA has the columns date and ${COLUMN}`);
  process.exit(2);
}
mkdirSync(folder, { recursive: true });

const manifest = new URL("../../package.json", import.meta.url);
const cli = fileURLToPath(new URL(JSON.parse(readFileSync(manifest, "utf8")).bin.taumap, manifest));
const bounds = Object.entries(FREE).map(([name, [low, high]]) => `${name}=${low}:${high}`);

function fit(name, model, ...options) {
  console.log(`\n== ${name}\n`);
  const args = [
    ...["fit", model, data, "--incidence", `${COLUMN}=matured`, "--difference", COLUMN],
    ...["--average", "7", "--weights", "1/observed", "--free", bounds.join(","), ...options],
    ...[".png", ".json", ".dde"].flatMap((extension) => ["-o", join(folder, name + extension)]),
  ];
  const { status } = spawnSync(process.execPath, [cli, ...args], { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

fit("first-wave", "seiqr", "--until", END_OF_FIRST_WAVE, "--profile", "--bootstrap", "1000");
fit("whole-span", "seiqr", "--profile", "--bootstrap", "1000");

// This starts from the fit above. Those who fall ill now were infected a delay ago, at the rate that held then.
const lagged = join(folder, "seiqr-lagged.dde");
const wholeSpan = readFileSync(join(folder, "whole-span.dde"), "utf8").replace(/^# Fitted to.*/ms, "");
writeFileSync(lagged, wholeSpan.replace("matured = beta *", "matured = beta(t - tau) *"));
fit("changing-rate", lagged, "--starts", "4", "--changes", `beta=${CHANGES.join(",")}`);
