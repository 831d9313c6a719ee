// Bundles the command line into one script, which cli-launcher.cjs runs. Node takes longer to load a command's many modules one by one than
// to run a short simulation. The bundle still evaluates each module only when it is first imported.
// To debug, run dist/cli/main.js, which is the same program unbundled.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import { build } from "esbuild";
import { licencesOf } from "./build-browser.mjs";

const { bin, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const OUTPUT = bin.taumap;

/** Every run needs these, and they are small. The others stay in node_modules. */
const INLINED = ["@assemblyscript/loader", "commander", "fastest-levenshtein", "watr"];

const fromOutput = (file) => `./${relative(dirname(OUTPUT), file).replaceAll(sep, "/")}`;

const stayInPlace = {
  name: "stay-in-place",
  setup({ onLoad, onResolve }) {
    // Observable Plot cannot be required, so the modules that draw with it stay ES modules.
    onResolve({ filter: /\/draw\/page\.js$/ }, ({ resolveDir, path }) => ({
      path: fromOutput(resolve(resolveDir, path)),
      external: true,
    }));
    // Workers and assets are found from where each module lies in dist/.
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      const url = `new URL(${JSON.stringify(fromOutput(path))}, require("node:url").pathToFileURL(__filename)).href`;
      return { contents: readFileSync(path, "utf8").replaceAll("import.meta.url", url) };
    });
  },
};

/** V8 compiles a function when it is first called, so the cache is taken after a typical run. */
function cacheBytecode() {
  const cache = "dist/cli/bundle.cache";
  writeFileSync(cache, "");
  const save = `const script = require("./${OUTPUT}");
    process.on("exit", () => require("node:fs").writeFileSync("${cache}", script.createCachedData()));`;
  execFileSync(process.execPath, ["-e", save, OUTPUT, "simulate", "seiqr", "--until", "100"], { stdio: "pipe" });
}

export async function buildCli() {
  const { metafile, outputFiles } = await build({
    entryPoints: ["dist/cli/main.js"],
    outfile: OUTPUT,
    platform: "node",
    format: "cjs",
    target: "node20",
    bundle: true,
    minify: true,
    external: Object.keys(dependencies).filter((name) => !INLINED.includes(name)),
    plugins: [stayInPlace],
    metafile: true,
    write: false,
    logLevel: "error",
  });
  // A script has no import() of its own, so the launcher passes one in.
  const body = outputFiles[0].text.replace(/^#!.*/, "").replace(/\bimport\(/g, "importModule(");
  writeFileSync("dist/cli/bundle.js", `(function (require, __filename, importModule) {${body}\n})`);
  copyFileSync("scripts/cli-launcher.cjs", OUTPUT);
  chmodSync(OUTPUT, 0o755);
  cacheBytecode();
  writeFileSync("dist/cli/LICENSES.txt", licencesOf(metafile));
}
