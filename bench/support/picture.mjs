import { mkdirSync, writeFileSync } from "node:fs";
import { figureToSvg } from "../../dist/plot/render.js";

/** Writes a figure to build/bench/. Those in docs/images/ are copies. */
export async function savePicture(name, figure) {
  const folder = new URL("../../build/bench/", import.meta.url);
  mkdirSync(folder, { recursive: true });
  writeFileSync(new URL(name, folder), await figureToSvg(figure));
  console.log(`\nDrawn to build/bench/${name}`);
}
