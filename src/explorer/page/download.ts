// Hands files to the browser.
import { PRINT_SCALE } from "../../plot/draw/bitmap.js";
import { element } from "./dom.js";

/** Long enough for the browser to have read the file. */
const KEEP_MILLISECONDS = 60_000;

/** A model's name may be a path. */
export function fileStem(modelName: string): string {
  const base = modelName.slice(-100).replace(/^.*[/\\]|\.[^./\\]*$/g, "");
  return base.replace(/[^\p{L}\p{N}_-]+/gu, "-") || "model";
}

export function download(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  element("a", { href, download: name }).click();
  window.setTimeout(() => URL.revokeObjectURL(href), KEEP_MILLISECONDS);
}

/** At print resolution. Only the page can do this: a worker cannot decode SVG. */
export async function svgToPng(svg: Blob): Promise<Blob> {
  const image = element("img", { src: URL.createObjectURL(svg) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const [width, height] = [image.naturalWidth, image.naturalHeight].map((side) => Math.round(side * PRINT_SCALE));
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, width, height);
  return canvas.convertToBlob({ type: "image/png" });
}
