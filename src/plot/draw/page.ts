// Lays out a figure: title, legend, a grid of panels, and colour bars on the right.
import * as Plot from "@observablehq/plot";
import { InputError } from "../../model/errors.js";
import type { Figure } from "../figure.js";
import { fitText } from "../text.js";
import { legend } from "./legend.js";
import { FONT_SIZE } from "./marks.js";
import { colorBar, drawPanel, type FittedPanel, fitPanel, type Margins, marginsOf } from "./panel.js";
import { resolvePanels } from "./resolve.js";

const SVG = "http://www.w3.org/2000/svg";
const MOST_PANELS = 100;

export async function drawFigure(figure: Figure, document: Document): Promise<SVGSVGElement> {
  const count = figure.panels.length;
  if (count < 1 || count > MOST_PANELS) {
    throw new InputError(`a figure holds 1 to ${MOST_PANELS} panels, and this one would have ${count}`);
  }
  const columns = Math.min(count, figure.columns ?? (count === 4 ? 2 : count <= 9 ? 3 : Math.ceil(Math.sqrt(count))));
  const size = figure.panelSize ?? defaultSize(columns, count);
  const { panels, ramps } = resolvePanels(figure.panels);
  const fitted = panels.map((panel) => fitPanel(panel, size.width, size.height));
  const margins = widest(fitted.map(marginsOf));
  const cell = { width: margins.left + size.width + margins.right, height: margins.top + size.height + margins.bottom };

  const placed = fitted.map((panel, i): Placed => {
    return { panel, margins, left: (i % columns) * cell.width, top: Math.floor(i / columns) * cell.height };
  });
  let width = columns * cell.width;
  for (const panel of ramps.map((ramp) => colorBar(ramp, size.height))) {
    const own = { ...marginsOf(panel), top: margins.top };
    placed.push({ panel, margins: own, left: width, top: 0 });
    width += own.left + panel.scales.x.length + own.right;
  }

  const left = Math.min(margins.left, 70);
  const head = heading(figure, left, width - left);
  const marks = panels.flatMap((panel) => panel.marks);
  const key = legend(marks, { left, top: head.height, width: width - left - 6 });
  const top = head.height + key.height;
  const page = blankPage(document, width, top + Math.ceil(count / columns) * cell.height, [head.marks, key.marks]);
  for (const item of placed) {
    const group = document.createElementNS(SVG, "g");
    group.setAttribute("transform", `translate(${item.left},${top + item.top})`);
    group.append(...Array.from((await drawPanel(item.panel, item.margins, document)).children));
    page.append(group);
  }
  // Attributes take the place of Plot's style sheets, which not every SVG reader applies.
  for (const style of Array.from(page.querySelectorAll("style"))) style.remove();
  return page;
}

interface Placed {
  readonly panel: FittedPanel;
  readonly margins: Margins;
  readonly left: number;
  readonly top: number;
}

function defaultSize(columns: number, count: number): { width: number; height: number } {
  if (columns === 1) return { width: 520, height: count === 1 ? 360 : 200 };
  return columns === 2 ? { width: 330, height: 230 } : { width: 240, height: 170 };
}

function widest(all: readonly Margins[]): Margins {
  const most = (side: keyof Margins): number => Math.max(...all.map((margins) => margins[side]));
  return { left: most("left"), right: most("right"), top: most("top"), bottom: most("bottom") };
}

function heading({ title, subtitle }: Figure, left: number, width: number): { marks: Plot.Markish; height: number } {
  const lines = [
    { text: title, fontSize: 15, fill: "black" },
    { text: subtitle, fontSize: 11, fill: "#555555" },
  ];
  let height = 6;
  const marks = lines.map(({ text, ...style }) => {
    if (!text) return [];
    const at = [left, height + style.fontSize / 2 + 2];
    height += style.fontSize + 8;
    return Plot.text([at], { text: [fitText(text, style.fontSize, width)], textAnchor: "start", ...style });
  });
  return { marks, height };
}

function blankPage(document: Document, width: number, height: number, marks: Plot.Markish): SVGSVGElement {
  const pixels = { type: "identity", axis: null } as const;
  const paper = Plot.frame({ fill: "white", inset: -1 });
  const page = Plot.plot({ document, width, height, margin: 0, x: pixels, y: pixels, marks: [paper, marks] });
  page.removeAttribute("class");
  page.setAttribute("font-family", "DejaVu Sans, Verdana, sans-serif");
  page.setAttribute("font-size", String(FONT_SIZE));
  page.setAttribute("color", "black");
  page.setAttribute("role", "img");
  return page as SVGSVGElement;
}
