// Bundles the explorer into dist/explorer/site/, the files that `taumap explore` serves or copies.
// Each bundle holds the text of the worker that it starts: page -> job worker -> tile worker.
import { copyFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { licencesOf } from "./build-browser.mjs";

const SITE = "dist/explorer/site";
const ASSETS = "src/explorer/assets";
const ENTRIES = ["work/tile-worker.js", "work/job-worker.js", "page/main.js"];
const COMMON = { bundle: true, minify: true, logLevel: "error" };

export async function buildExplorer() {
  await build({ ...COMMON, entryPoints: [`${ASSETS}/explorer.css`], outdir: SITE });
  copyFileSync(`${ASSETS}/index.html`, `${SITE}/index.html`);
  const inputs = {};
  let source = "";
  for (const entry of ENTRIES) {
    // A classic script, since browsers refuse modules in a page that is opened as a file.
    const { outputFiles, metafile } = await build({
      ...COMMON,
      entryPoints: [`dist/explorer/${entry}`],
      platform: "browser",
      format: "iife",
      target: "es2022",
      define: { WORKER_SOURCE: JSON.stringify(source) },
      write: false,
      metafile: true,
    });
    source = outputFiles[0].text;
    Object.assign(inputs, metafile.inputs);
  }
  writeFileSync(`${SITE}/explorer.js`, source);
  writeFileSync(`${SITE}/explorer-licenses.txt`, licencesOf({ inputs }));
}
