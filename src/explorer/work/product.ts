import type { Table } from "../../io/table.js";
import type { ModelRecord } from "../../model/record.js";
import type { Figure } from "../../plot/figure.js";
import { figureToSvg } from "../../plot/render.js";
import { typeset } from "../../plot/text.js";
import type { Picture, Size } from "../protocol.js";

/** A result in each form in which the page offers it. */
export interface Product extends Omit<Picture, "svg"> {
  readonly figure: Figure;
  /** As the command of the same name writes them. */
  json(): Iterable<string>;
  tables(): Iterable<Table>;
}

/** For the subtitle of an exported picture. */
export function changedValues({ set }: ModelRecord): string {
  return Object.entries(set)
    .map(([name, value]) => `${name} = ${typeset(value, 6)}`)
    .join(", ");
}

/** What the axes, a legend and a colour bar usually take around a panel. The page shrinks a picture that needs more. */
const MARGINS = { width: 82, colorBar: 88, height: 56, legend: 24 };
/** In less space a map is drawn this wide and shrunk, or its margins would leave no room for it. */
const NARROWEST_MAP = 420;

/** Draws for the page, where a card has its own heading. */
export async function pictureOf({ figure, axes, notes }: Product, size: Size): Promise<Picture> {
  const { panels } = figure;
  const hasColorBar = panels[0].marks.some((mark) => mark.type === "raster" && mark.colors.scheme !== "categorical");
  const enlargement = Math.max(1, (hasColorBar ? NARROWEST_MAP : 0) / size.width);
  const [width, height] = [size.width, size.height].map((side) => Math.round(side * enlargement));
  const panelSize = {
    width: Math.max(120, width - MARGINS.width - (hasColorBar ? MARGINS.colorBar : 0)),
    height: Math.max(80, Math.floor((height - MARGINS.legend) / panels.length) - MARGINS.height),
  };
  return { svg: await figureToSvg({ panels, columns: 1, panelSize }), axes, notes };
}
