// Figures of simulated runs: time courses, phase planes and a view of three variables.
import { InputError } from "../model/errors.js";
import { requireName } from "../model/names.js";
import type { Axis, Figure, Line, Mark, Numbers, Panel, Stroke } from "./figure.js";
import { SERIES_COLORS } from "./palette.js";
import { boxView } from "./projection.js";

export interface Run {
  /** Names it in the legend, such as `tau = 2`; may be empty. */
  readonly label: string;
  readonly t: Numbers;
  readonly series: Readonly<Record<string, Numbers>>;
}

export type Heading = Pick<Figure, "title" | "subtitle">;

export interface TimeCourseOptions extends Heading {
  /** Of the vertical axes. */
  readonly scale?: Axis["scale"];
}

const MOST_PANELS = 16;
const DASHES = ["solid", "dashed", "dotted", "dash-dot"] as const;

/** Runs with close parameters often lie on each other, so a few differ in dash as well as in colour. */
export function seriesStroke(label: string, index: number, count: number): Stroke {
  const dash = DASHES[(count <= DASHES.length ? index : Math.floor(index / SERIES_COLORS)) % DASHES.length];
  return { label: label || undefined, color: index, dash };
}

/** A panel for each series, with a line for each run. */
export function timeCourseFigure(runs: readonly Run[], { scale, ...heading }: TimeCourseOptions = {}): Figure {
  const names = Object.keys(runs[0].series);
  const panels = names.slice(0, MOST_PANELS).map((name): Panel => {
    const marks = runs.map((run, i) => runLine(runs, i, run.t, run.series[name]));
    return { x: { label: "t" }, y: { label: name, scale }, marks };
  });
  const note = names.length > MOST_PANELS ? `the first ${MOST_PANELS} of ${names.length} series` : undefined;
  return { ...heading, subtitle: [heading.subtitle, note].filter(Boolean).join("; "), panels };
}

export function phasePlaneFigure(runs: readonly Run[], names: readonly string[], heading: Heading = {}): Figure {
  const paths = pathsOf(runs, names, 2);
  const lines = paths.map(([x, y], i) => runLine(runs, i, x, y));
  const panel = { x: { label: names[0] }, y: { label: names[1] }, marks: [...lines, ...ends(lines)] };
  return { ...heading, panels: [panel], panelSize: { width: 440, height: 380 } };
}

/** Three series as a curve in a box, seen from above one corner. */
export function spaceFigure(runs: readonly Run[], names: readonly string[], heading: Heading = {}): Figure {
  const { panel, curves } = boxView(pathsOf(runs, names, 3), names);
  const lines = curves.map(({ x, y }, i) => runLine(runs, i, x, y));
  const marks = [...panel.marks, ...lines, ...ends(lines)];
  return { ...heading, panels: [{ ...panel, marks }], panelSize: { width: 560, height: 440 } };
}

function runLine(runs: readonly Run[], index: number, x: Numbers, y: Numbers): Line {
  return { type: "line", x, y, width: 1.3, ...seriesStroke(runs[index].label, index, runs.length) };
}

function pathsOf(runs: readonly Run[], names: readonly string[], dimensions: number): Numbers[][] {
  if (names.length !== dimensions) throw new InputError(`this view needs ${dimensions} variables, not ${names.length}`);
  const known = Object.keys(runs[0].series);
  const keys = names.map((name) => known[requireName(known, name, "series", "the result")]);
  return runs.map(({ series }) => keys.map((key) => series[key]));
}

/** Shows the direction of travel. */
function ends(lines: readonly Line[]): Mark[] {
  const at = (pick: (values: Numbers) => number): { x: number[]; y: number[] } => {
    return { x: lines.map(({ x }) => pick(x)), y: lines.map(({ y }) => pick(y)) };
  };
  return [
    { type: "points", ...at((values) => values[0]), label: "start", color: "black", hollow: true },
    {
      type: "points",
      ...at((values) => Array.from(values).findLast(Number.isFinite) ?? Number.NaN),
      label: "end",
      color: "black",
    },
  ];
}
