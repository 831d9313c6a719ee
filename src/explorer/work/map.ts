import { STATUS_MESSAGES } from "../../analysis/roots.js";
import type { Model } from "../../model/model.js";
import { mapFigure } from "../../plot/map.js";
import { type MapResult, map } from "../../sweep/operations/map.js";
import type { Note } from "../protocol.js";
import type { MapView } from "../state.js";
import type { Product } from "./product.js";
import { axisAlong, gridProduct, levels, type Supervision, shares } from "./refine.js";

const PLANE_COUNTS = [16, 46, 136, 361];
const PROFILE_COUNTS = [41, 1001];

export async function* mapProducts(model: Model, view: MapView, supervision: Supervision): AsyncGenerator<Product> {
  const { x, y } = view;
  for (const { count, pool } of y ? levels(PLANE_COUNTS, 2, supervision) : levels(PROFILE_COUNTS, 1, supervision)) {
    const result = await map(model, { x: axisAlong(x, count), ...(y && { y: axisAlong(y, count) }), ...pool });
    yield gridProduct(result, mapFigure(result), view, notesOn(result));
  }
}

function notesOn({ axes, status, unstableRoots, re }: MapResult): Note[] {
  const verdicts = status.map((item, i) => {
    if (item !== "ok") return item === "no-equilibrium" ? "without an equilibrium" : "failed";
    return unstableRoots[i] > 0 ? "unstable" : re[i] === 0 ? "marginal" : "stable";
  });
  const occurring = new Set<string | null>(status.filter((_, i) => verdicts[i] === "failed"));
  const failures = Object.entries(STATUS_MESSAGES).filter(([item]) => occurring.has(item));
  return [
    { text: `${axes.map(({ values }) => values.length).join(" × ")} points: ${shares(verdicts)}` },
    ...failures.map(([, message]): Note => ({ text: `Failed points: ${message}`, tone: "warning" })),
  ];
}
