// Figures of the result of `analyze`: roots, sensitivity indices, and R0 along a parameter.
import { InputError } from "../model/errors.js";
import type { AnalyzeResult, R0Curves } from "../sweep/operations/analyze.js";
import type { Figure, Mark, Panel } from "./figure.js";
import { axisOf } from "./map.js";
import { rootsPanel } from "./roots.js";
import { assignments, typeset } from "./text.js";
import { seriesStroke } from "./trajectories.js";

export type AnalysisView = "roots" | "sensitivity" | "r0";

const MOST_ROOT_PANELS = 8;
const MOST_BARS = 20;

/** By default the curves of R0 if the result has them, and otherwise the roots beside the sensitivities. */
export function analysisFigure(result: AnalyzeResult, view?: AnalysisView): Figure {
  const { model, r0, r0Curves, equilibria } = result;
  if (view === "r0" || (view === undefined && r0Curves)) {
    if (!r0Curves) throw new InputError("to draw R0 along a parameter, give analyze that parameter as x");
    return { title: `R₀ of ${model.name}`, panels: [r0Panel(r0Curves)] };
  }
  const bars = view === "roots" ? [] : sensitivityPanels(result);
  if (view === "sensitivity" && bars.length === 0)
    throw new InputError(`${model.name} has no sensitivity indices of R0`);
  const roots = (view === "sensitivity" ? [] : equilibria.slice(0, MOST_ROOT_PANELS)).map((item, i) => {
    const name = item.kind === "equilibrium" ? `equilibrium ${i + 1}` : item.kind;
    const verdict = item.stable ? "stable" : item.unstableRoots === 0 ? "marginal" : "unstable";
    return rootsPanel(item.roots, `${name}: ${item.status === "ok" ? verdict : "not verified"}`);
  });
  const panels = [...roots, ...bars];
  const subject = bars.length === 0 ? "Rightmost roots" : roots.length === 0 ? "Sensitivity of R₀" : "Analysis";
  return {
    title: `${subject} of ${model.name}`,
    subtitle: assignments(r0 !== null && r0 >= 0 ? { ...model.set, "R₀": r0 } : model.set).join(", "),
    panels: panels.length > 0 ? panels : [rootsPanel([], "no equilibrium was found")],
    panelSize: panels.length > 1 ? { width: panels.length === 2 ? 330 : 260, height: 270 } : undefined,
  };
}

function sensitivityPanels({ sensitivity }: AnalyzeResult): Panel[] {
  const acting = Object.entries(sensitivity ?? {}).filter(([, index]) => Math.abs(index) > 0);
  if (acting.length === 0) return [];
  const largest = acting.sort(([, a], [, b]) => Math.abs(b) - Math.abs(a)).slice(0, MOST_BARS);
  const rows = largest.sort(([, a], [, b]) => a - b).map(([text, index], value) => ({ text, index, value }));
  const marks = [1, -1].flatMap((sign): Mark[] => {
    const side = rows.filter(({ index }) => Math.sign(index) === sign);
    const [positions, values] = [side.map(({ value }) => value), side.map(({ index }) => index)];
    const text = values.map((index) => typeset(index, 3));
    return [
      { type: "bars", positions, values, horizontal: true, color: sign > 0 ? "orange" : "sky" },
      // Each figure stands on the empty side of the axis.
      { type: "labels", x: values.map(() => 0), y: positions, text, side: sign > 0 ? "left" : "right" },
    ];
  });
  const reach = 1.08 * Math.max(...rows.map(({ index }) => Math.abs(index)));
  return [
    {
      title: rows.length < acting.length ? `the ${rows.length} largest of ${acting.length} indices` : undefined,
      x: { label: "∂ log R₀ / ∂ log p", domain: [-reach, reach] },
      y: { label: "", ticks: rows },
      marks: [...marks, { type: "rule", axis: "x", value: 0, color: "black" }],
    },
  ];
}

function r0Panel({ x, y, curves }: R0Curves): Panel {
  const order = Int32Array.from(x.values, (_, i) => i).sort((a, b) => x.values[a] - x.values[b]);
  const sorted = (values: Float64Array): Float64Array => Float64Array.from(order, (i) => values[i]);
  const lines = curves.map(({ r0, y: level }, i): Mark => {
    const label = y && level !== null ? `${y.name} = ${typeset(level)}` : "";
    return { type: "line", x: sorted(x.values), y: sorted(r0), ...seriesStroke(label, i, curves.length) };
  });
  const thresholds = curves.flatMap((curve) => curve.thresholds);
  const crossings: Mark = { type: "points", x: thresholds, y: thresholds.map(() => 1), color: "black", hollow: true };
  // A curve that falls through decades would otherwise lie on the axis where it passes 1.
  const isWide =
    curves.every(({ r0 }) => !r0.some((value) => value <= 0)) &&
    curves.some(({ r0 }) => r0.some((value) => value > 20));
  return {
    x: axisOf(x),
    y: { label: "R₀", scale: isWide ? "log" : "linear" },
    marks: [...lines, { type: "rule", axis: "y", value: 1, label: "R₀ = 1" }, crossings],
  };
}
