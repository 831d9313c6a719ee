// Bundles dist/browser.js and its dependencies into dist/browser/, which a page can import with no build step.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

/** The licence of each package that has code in a bundle, as those licences ask. */
export function licencesOf(metafile) {
  const folders = Object.keys(metafile.inputs).flatMap(
    (file) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  );
  const notices = [...new Set(folders)].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8").trim() : ""}\n`;
  });
  return notices.join(`\n${"-".repeat(80)}\n\n`);
}

export async function buildBrowser() {
  // For this platform esbuild refuses any import from Node, which keeps the entry free of them.
  const { metafile } = await build({
    entryPoints: { taumap: "dist/browser.js" },
    outdir: "dist/browser",
    platform: "browser",
    format: "esm",
    target: "es2022",
    bundle: true,
    splitting: true,
    minify: true,
    keepNames: true,
    metafile: true,
    logLevel: "error",
  });
  writeFileSync("dist/browser/LICENSES.txt", licencesOf(metafile));
}
