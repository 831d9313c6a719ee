// Builds dist/: compiles the core, embeds it and the built-in models as TypeScript, compiles the host, and
// bundles it for the command line and for browsers.
// An argument picks a target of asconfig.json: `debug` builds quickly, `profile` keeps function names.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { buildBrowser } from "./build-browser.mjs";
import { buildCli } from "./build-cli.mjs";
import { buildExplorer } from "./build-explorer.mjs";

function runTool(packageName, command, args = []) {
  const manifest = createRequire(import.meta.url).resolve(`${packageName}/package.json`);
  const script = join(dirname(manifest), JSON.parse(readFileSync(manifest, "utf8")).bin[command]);
  const { status } = spawnSync(process.execPath, [script, ...args], { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

function filesIn(folder, extension) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(extension));
  return names.sort().map((name) => join(folder, name));
}

/** Compiling the core is the slow step, so it is skipped while its inputs are unchanged. */
function compileCore(target) {
  const hash = createHash("sha256").update(target);
  const inputs = ["asconfig.json", "package-lock.json", "scripts/inline-transform.mjs", ...filesIn("assembly", ".ts")];
  for (const file of inputs.filter(existsSync)) hash.update(readFileSync(file));
  const [stampFile, stamp] = ["build/core.sha256", hash.digest("hex")];
  if (existsSync(stampFile) && readFileSync(stampFile, "utf8") === stamp) return;
  runTool("assemblyscript", "asc", ["--target", target, "--transform", "./scripts/inline-transform.mjs"]);
  writeFileSync(stampFile, stamp);
}

/** As source text, both load the same way in Node, in bundlers and in a plain page. */
function embedAssets() {
  mkdirSync("src/generated", { recursive: true });
  const core = readFileSync("build/core.wasm").toString("base64");
  writeFileSync("src/generated/core.ts", `export const CORE_BASE64: string = "${core}";\n`);
  const models = filesIn("models", ".dde").map((file) => [basename(file, ".dde"), readFileSync(file, "utf8")]);
  const sources = `export const MODEL_SOURCES: ReadonlyMap<string, string> = new Map(${JSON.stringify(models)});\n`;
  writeFileSync("src/generated/models.ts", sources);
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  writeFileSync("src/generated/version.ts", `export const VERSION: string = "${version}";\n`);
}

compileCore(process.argv[2] ?? "release");
embedAssets();
rmSync("dist", { recursive: true, force: true });
runTool("typescript", "tsc");
await buildCli();
await buildBrowser();
await buildExplorer();
