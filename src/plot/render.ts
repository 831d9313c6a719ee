// Draws figures. Observable Plot and linkedom take longer to load than most jobs take to run, so they load on demand.
import type { Figure } from "./figure.js";

/** In a page the element belongs to its document, ready to insert. */
export async function figureToElement(figure: Figure): Promise<SVGSVGElement> {
  const [{ drawFigure }, owner] = await Promise.all([import("./draw/page.js"), globalThis.document ?? emptyDocument()]);
  return drawFigure(figure, owner);
}

/** A standalone SVG file. */
export async function figureToSvg(figure: Figure): Promise<string> {
  const element = await figureToElement(figure);
  if (globalThis.document) return new XMLSerializer().serializeToString(element);
  element.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  return element.outerHTML;
}

async function emptyDocument(): Promise<Document> {
  // This entry is one file, with no import from Node.
  const { parseHTML } = await import("linkedom/worker");
  return parseHTML("<html></html>").document;
}
