import type { Model } from "../../model/model.js";
import { diagramFigure } from "../../plot/diagram.js";
import type { Figure, Mark } from "../../plot/figure.js";
import { type DiagramResult, diagram } from "../../sweep/operations/diagram.js";
import type { Note } from "../protocol.js";
import type { DiagramView } from "../state.js";
import type { Product } from "./product.js";
import { axisAlong, gridProduct, levels, type Supervision, shares } from "./refine.js";

const COUNTS = [33, 201, 1001];
const SMALLEST_DOT = 0.65;

export async function* diagramProducts(
  model: Model,
  { x, ...settings }: DiagramView,
  supervision: Supervision,
): AsyncGenerator<Product> {
  for (const { count, pool } of levels(COUNTS, 1, supervision)) {
    const result = await diagram(model, { x: axisAlong(x, count), ...settings, ...pool });
    yield gridProduct(result, legible(diagramFigure(result)), { x, y: null }, notesOn(result));
  }
}

/** Dots that suit print are too faint on a screen. */
function legible(figure: Figure): Figure {
  const enlarged = (mark: Mark): Mark =>
    mark.type === "points" && mark.radius ? { ...mark, radius: Math.max(SMALLEST_DOT, mark.radius) } : mark;
  return { ...figure, panels: figure.panels.map((panel) => ({ ...panel, marks: panel.marks.map(enlarged) })) };
}

function notesOn({ status, regime }: DiagramResult): Note[] {
  const verdicts = status.map((item, i) => (item === "ok" || item === "diverged" ? String(regime[i]) : "failed"));
  const notes: Note[] = [{ text: `${status.length} runs: ${shares(verdicts)}` }];
  if (verdicts.includes("undecided"))
    notes.push({ text: "Undecided runs had not settled; a later transient and end decide more." });
  if (verdicts.includes("failed"))
    notes.push({ text: "Pick a failed run, and its time course will say why it failed.", tone: "warning" });
  return notes;
}
