import type { OrbitResult } from "../continuation/orbit.js";
import type { Figure, Mark, Panel } from "./figure.js";
import { typeset } from "./text.js";

const CIRCLE_POINTS = 180;

/** One period of each of the named states, and the multipliers beside the unit circle. */
export function orbitFigure(
  { model, period, profile, multipliers, stable }: OrbitResult,
  names: readonly string[],
): Figure {
  const panels = names.map((name): Panel => {
    const marks: Mark[] = [{ type: "line", x: profile.t, y: profile.states[name] }];
    return { x: { label: "t" }, y: { label: name }, marks };
  });
  const kind = stable === null ? "periodic orbit" : stable ? "stable orbit" : "unstable orbit";
  const title = Number.isNaN(period)
    ? `${model.name}: no periodic orbit`
    : `${model.name}: ${kind} of period ${typeset(period, 6)}`;
  return { title, panels: [...panels, multipliersPanel(multipliers)], panelSize: { width: 300, height: 200 } };
}

/** The axes have the proportions of the panel, so that the circle is round. */
function multipliersPanel(multipliers: OrbitResult["multipliers"]): Panel {
  const angles = Array.from({ length: CIRCLE_POINTS + 1 }, (_, i) => (2 * Math.PI * i) / CIRCLE_POINTS);
  const reach = 1.15 * Math.max(1, ...multipliers.map(({ re, im }) => Math.max(Math.abs(re) / 1.5, Math.abs(im))));
  return {
    x: { label: "Re μ", domain: [-1.5 * reach, 1.5 * reach] },
    y: { label: "Im μ", domain: [-reach, reach] },
    marks: [
      { type: "line", x: angles.map(Math.cos), y: angles.map(Math.sin), color: "grey", width: 1, label: "unit circle" },
      {
        type: "points",
        x: multipliers.map(({ re }) => re),
        y: multipliers.map(({ im }) => im),
        color: "red",
        label: "Floquet multiplier μ",
      },
    ],
  };
}
