// Bifurcation diagrams: stable solid, unstable dashed, special points labelled.
import type { BranchResult } from "../continuation/branch.js";
import type { CurvesResult } from "../continuation/curves.js";
import type { Branch, PointType, SpecialPoint } from "../continuation/types.js";
import type { Axis, Figure, Line, Mark, Numbers, Panel, Points, Stroke } from "./figure.js";

const POINT_STYLES: Readonly<Record<PointType, readonly [tag: string, name: string, symbol: Points["symbol"]]>> = {
  hopf: ["H", "Hopf", "circle"],
  fold: ["F", "fold", "square"],
  transcritical: ["T", "transcritical", "diamond"],
  "period-doubling": ["PD", "period doubling", "triangle"],
  "fold-of-cycles": ["FC", "fold of cycles", "square"],
  torus: ["NS", "torus", "star"],
  "branching-of-cycles": ["BC", "branching of cycles", "diamond"],
  "generalized-hopf": ["GH", "generalized Hopf", "circle"],
  "double-hopf": ["HH", "double Hopf", "square"],
  "zero-hopf": ["ZH", "zero-Hopf", "triangle"],
  "bogdanov-takens": ["BT", "Bogdanov–Takens", "star"],
  cusp: ["CP", "cusp", "diamond"],
  "change-of-direction": ["D", "change of direction", "diamond"],
  switch: ["S", "switch", "times"],
};

/** More tags than this would hide the curves; the symbols stay. */
const MOST_TAGS = 24;

/** One panel for each of the named states, and one for the period where there are orbits. */
export function branchFigure({ model, settings, branches, points }: BranchResult, names: readonly string[]): Figure {
  const x: Axis = { label: settings.x.name, domain: [settings.x.from, settings.x.to] };
  const panelOf = (label: string, curvesOf: (branch: Branch) => Float64Array[]): Panel => {
    const lines = branches.flatMap((branch) => curvesOf(branch).flatMap((y) => stabilityLines(branch, y)));
    const placed = points.flatMap((point) => {
      const [y] = curvesOf(branches[point.branch]);
      return y ? [{ point, x: point.value, y: y[point.index] }] : [];
    });
    return { x, y: { label, domain: domainOf(branches, curvesOf) }, marks: [...lines, ...pointMarks(placed)] };
  };
  const panels = names.map((name) =>
    panelOf(name, ({ state, min, max }) => (min && max ? [max[name], min[name]] : [state[name]])),
  );
  const hasOrbits = branches.some(({ kind }) => kind === "orbit");
  if (hasOrbits) panels.push(panelOf("period", ({ period }) => (period ? [period] : [])));
  const subtitle = hasOrbits ? "Orbits are drawn by their least and greatest values" : undefined;
  return { title: `${model.name}: bifurcations in ${x.label}`, subtitle, panels };
}

export function curvesFigure(result: CurvesResult): Figure {
  const [x, y] = [result.settings.x, result.settings.y].map(
    ({ name, from, to }): Axis => ({ label: name, domain: [from, to] }),
  );
  return { title: `${result.model.name}: bifurcation curves`, panels: [{ x, y, marks: curveMarks(result) }] };
}

/** The curves and their points, to draw alone or over a map, whose field is red and blue. */
export function curveMarks({ branches, points }: Pick<CurvesResult, "branches" | "points">, onMap = false): Mark[] {
  const width = onMap ? 2 : undefined;
  const hopfStroke = (l1: number): Stroke => {
    if (l1 < 0) return { label: "Hopf, supercritical", color: onMap ? "black" : "blue", width };
    if (l1 > 0) return { label: "Hopf, subcritical", color: onMap ? "black" : "red", dash: "dashed", width };
    return { label: "Hopf", color: "grey", dash: "dotted", width };
  };
  const fold: Stroke = { label: "fold", color: onMap ? "black" : "green", dash: "dash-dot", width };
  const threshold: Stroke = { label: "threshold", color: "grey", width };
  const lines = branches.flatMap(({ kind, x, y = x, l1 }) =>
    stretches(x, y, (i) => (l1 ? hopfStroke(l1[i] + l1[i + 1]) : kind === "fold" ? fold : threshold)),
  );
  return [...lines, ...pointMarks(points.map((point) => ({ point, x: point.x, y: point.y })))];
}

function stabilityLines({ kind, x, unstable }: Branch, y: Numbers): Line[] {
  const [what, color] = kind === "orbit" ? (["orbit", "red"] as const) : (["equilibrium", "blue"] as const);
  return stretches(x, y, (i): Stroke => {
    const count = unstable[i] + unstable[i + 1];
    if (Number.isNaN(count)) return { label: `${what}, stability unknown`, color, dash: "dotted" };
    return count > 0 ? { label: `unstable ${what}`, color, dash: "dashed" } : { label: `stable ${what}`, color };
  });
}

/** A line for each run of segments that have one stroke. Segment i joins points i and i + 1. */
function stretches(x: Numbers, y: Numbers, strokeOf: (segment: number) => Stroke): Line[] {
  const lines: (Line & { x: number[]; y: number[] })[] = [];
  for (let i = 0; i + 1 < x.length; i++) {
    const stroke = strokeOf(i);
    if (lines.at(-1)?.label !== stroke.label) lines.push({ type: "line", ...stroke, x: [x[i]], y: [y[i]] });
    lines[lines.length - 1].x.push(x[i + 1]);
    lines[lines.length - 1].y.push(y[i + 1]);
  }
  return lines;
}

function pointMarks(placed: readonly { point: SpecialPoint; x: number; y: number }[]): Mark[] {
  return [...new Set(placed.map(({ point }) => point.type))].flatMap((type): Mark[] => {
    const [tag, name, symbol] = POINT_STYLES[type];
    const these = placed.filter(({ point }) => point.type === type);
    const place = { x: these.map(({ x }) => x), y: these.map(({ y }) => y) };
    const symbols: Mark = { type: "points", ...place, symbol, radius: 4, color: "black", label: `${tag}: ${name}` };
    return placed.length > MOST_TAGS
      ? [symbols]
      : [symbols, { type: "labels", ...place, text: these.map(({ point }) => besideOrbits(tag, point)) }];
  });
}

/** Orbits leave a Hopf point straight upwards, so spaces push its tag to the other side. */
function besideOrbits(tag: string, { mu2 = 0 }: SpecialPoint): string {
  const gap = "\u00a0".repeat(4);
  return mu2 > 0 ? tag + gap : mu2 < 0 ? gap + tag : tag;
}

/** With room for the labels. Where a branch runs off to infinity, the axis leaves out the last of that run. */
function domainOf(branches: readonly Branch[], curvesOf: (branch: Branch) => Float64Array[]): Axis["domain"] {
  const values = branches.flatMap((branch) => {
    const { x, ends } = branch;
    const span = Math.max(...x) - Math.min(...x);
    const isClear = (i: number): boolean =>
      ends.every(
        ({ reason }, side) => reason !== "unbounded" || Math.abs(x[i] - x[side * (x.length - 1)]) > 0.01 * span,
      );
    return curvesOf(branch).flatMap((y) => [...y].filter((_, i) => isClear(i)));
  });
  if (values.length === 0) return undefined;
  const [low, high] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  const height = high - low > 1e-9 * Math.abs(high) ? high - low : Math.abs(high) || 1;
  return [low - 0.06 * height, high + 0.14 * height];
}
