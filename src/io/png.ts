import { createRequire } from "node:module";
import { bigEndian, PRINT_DOTS_PER_INCH, PRINT_SCALE, pngChunk } from "../plot/draw/bitmap.js";

/** The signature and the IHDR chunk, after which the resolution may be stated. */
const HEADER_BYTES = 33;
const METRES_PER_INCH = 0.0254;

/** Renders at print resolution. The font ships with the package, so the picture is the same on every machine. */
export async function svgToPng(svg: string): Promise<Uint8Array> {
  const { Resvg } = await import("@resvg/resvg-js");
  const fontFile = createRequire(import.meta.url).resolve("dejavu-fonts-ttf/ttf/DejaVuSans.ttf");
  const renderer = new Resvg(svg, {
    fitTo: { mode: "zoom", value: PRINT_SCALE },
    background: "white",
    font: { fontFiles: [fontFile], loadSystemFonts: false, defaultFontFamily: "DejaVu Sans" },
  });
  const png = renderer.render().asPng();
  const density = bigEndian(Math.round(PRINT_DOTS_PER_INCH / METRES_PER_INCH));
  const resolution = pngChunk("pHYs", [...density, ...density, 1]);
  return Buffer.concat([png.subarray(0, HEADER_BYTES), resolution, png.subarray(HEADER_BYTES)]);
}
