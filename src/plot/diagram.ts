// The figure of a diagram: the orbit diagram over one axis, and a map over two.
import { InputError } from "../model/errors.js";
import { REGIMES, type Regime } from "../simulation/long-run.js";
import type { Axis as GridAxis } from "../sweep/axis.js";
import type { DiagramResult } from "../sweep/operations/diagram.js";
import type { Axis, Category, Color, Figure, Mark, Panel, Raster } from "./figure.js";
import { axisOf } from "./map.js";
import { typeset } from "./text.js";

/** What colours a map over two axes. */
export type DiagramColoring = "regime" | "amplitude" | "period" | "lyapunov";

const COLORS: Readonly<Record<Regime, Color>> = {
  steady: "sky",
  periodic: "blue",
  chaotic: "red",
  diverged: "black",
  undecided: "silver",
};
const FAILED: Category = { label: "failed", color: "yellow", prominent: true };
const LYAPUNOV = "largest Lyapunov exponent";

/** One pass along the first axis, for each value of the second: the points' positions in the result. */
interface Pass {
  readonly label: string | undefined;
  readonly pointAt: (column: number, row: number) => number;
}

export function diagramFigure(result: DiagramResult, coloring: DiagramColoring = "regime"): Figure {
  const { observe, transient, until, carry } = result.settings;
  const [x, y, ...further] = result.axes.filter((_, i) => !carry || i !== 1);
  const passes = passesOf(x, carry);
  const held = further.map(({ name, values }) => `; ${name} = ${typeset(values[0], 6)}`).join("");
  const subtitle = `${observe} from t = ${typeset(transient, 6)} to ${typeset(until, 6)}${held}`;
  if (y && y.values.length > 1) {
    const panels = passes.map((pass) => ({
      title: pass.label,
      x: axisOf(x),
      y: axisOf(y),
      marks: plane(result, x, y, pass, coloring),
    }));
    return { title: `Long-term behaviour of ${result.model.name}`, subtitle, panels };
  }
  const panels: Panel[] = [
    { x: spanning(x), y: { label: `peaks of ${observe}` }, marks: orbitMarks(result, x, passes) },
  ];
  if (result.settings.lyapunov) panels.push(lyapunovPanel(result, x, passes));
  const panelSize = { width: 640, height: panels.length > 1 ? 280 : 400 };
  return { title: `Orbit diagram of ${result.model.name}`, subtitle, panels, columns: 1, panelSize };
}

/** The same limits for the panels above each other, with a margin so that dots at the ends are whole. */
function spanning(axis: GridAxis): Axis {
  const sorted = axis.values.toSorted();
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  const margin = axis.scale === "log" ? 0 : 0.01 * (high - low);
  return low === high ? axisOf(axis) : { ...axisOf(axis), domain: [low - margin, high + margin] };
}

function passesOf({ name, values }: GridAxis, carry: boolean): Pass[] {
  const { length } = values;
  if (!carry) return [{ label: undefined, pointAt: (column, row) => row * length + column }];
  const words = values[length - 1] >= values[0] ? ["rising", "falling"] : ["falling", "rising"];
  return words.map((word, pass) => ({
    label: `${name} ${word}`,
    pointAt: (column, row) => (2 * row + pass) * length + column,
  }));
}

/** A run without peaks, such as a steady one, is drawn at its last range. Failed runs go along the bottom. */
function orbitMarks(result: DiagramResult, axis: GridAxis, passes: readonly Pass[]): Mark[] {
  const radius = Math.max(0.35, Math.min(2.5, 300 / axis.values.length));
  const groups = new Map<string, { color: Color; radius: number; x: number[]; y: number[] }>();
  const lost = { diverged: [] as number[], failed: [] as number[] };
  let lowest = Number.POSITIVE_INFINITY;
  for (const [i, pass] of passes.entries()) {
    for (const [column, value] of axis.values.entries()) {
      const point = pass.pointAt(column, 0);
      const regime = result.regime[point] ?? "undecided";
      if (result.status[point] !== "ok") {
        lost[regime === "diverged" ? regime : "failed"].push(value);
        continue;
      }
      const label = pass.label ?? regime;
      const color = pass.label ? i : regime === "undecided" ? "grey" : COLORS[regime];
      // Where the two passes agree, the wider first one shows around the second.
      const group = groups.get(label) ?? { color, radius: pass.label && i === 0 ? 1.8 * radius : radius, x: [], y: [] };
      groups.set(label, group);
      for (const height of result.peaks[point].length > 0 ? result.peaks[point] : [result.max[point]]) {
        group.x.push(value);
        group.y.push(height);
        if (height < lowest) lowest = height;
      }
    }
  }
  const marks = [...groups].map(([label, group]): Mark => ({ type: "points", label, ...group }));
  for (const [label, x] of Object.entries(lost)) {
    const y = x.map(() => (Number.isFinite(lowest) ? lowest : 0));
    if (x.length > 0)
      marks.push({ type: "points", x, y, label, symbol: "times", color: label === "failed" ? "orange" : "black" });
  }
  return marks;
}

function lyapunovPanel({ lyapunov }: DiagramResult, axis: GridAxis, passes: readonly Pass[]): Panel {
  const lines = passes.map(({ label, pointAt }, i): Mark => {
    const y = axis.values.map((_, column) => lyapunov[pointAt(column, 0)]);
    return { type: "line", x: axis.values, y, color: label ? i : "black", width: 0.8 };
  });
  return { x: spanning(axis), y: { label: LYAPUNOV }, marks: [{ type: "rule", axis: "y", value: 0 }, ...lines] };
}

function plane(result: DiagramResult, x: GridAxis, y: GridAxis, { pointAt }: Pass, coloring: DiagramColoring): Mark[] {
  const { length } = x.values;
  const raster = (value: (point: number) => number, colors: Raster["colors"]): Raster => {
    const values = new Float64Array(length * y.values.length).map((_, i) =>
      value(pointAt(i % length, Math.floor(i / length))),
    );
    return { type: "raster", x: x.values, y: y.values, values, colors };
  };
  const categories = [...REGIMES.map((label) => ({ label, color: COLORS[label] })), FAILED];
  const categoryOf = (point: number): number => {
    const isKnown = result.status[point] === "ok" || result.status[point] === "diverged";
    return isKnown ? REGIMES.indexOf(result.regime[point] ?? "undecided") : REGIMES.length;
  };
  if (coloring === "regime") return [raster(categoryOf, { scheme: "categorical", categories })];
  if (coloring === "lyapunov" && !result.settings.lyapunov)
    throw new InputError("this diagram was made without --lyapunov");
  const amplitude = (point: number): number => result.max[point] - result.min[point];
  const value = coloring === "amplitude" ? amplitude : (point: number): number => result[coloring][point];
  const labels = { amplitude: `max − min of ${result.settings.observe}`, period: "period", lyapunov: LYAPUNOV };
  return [
    raster(value, { scheme: coloring === "lyapunov" ? "diverging" : "sequential", label: labels[coloring] }),
    raster((point) => (Number.isNaN(value(point)) ? categoryOf(point) : Number.NaN), {
      scheme: "categorical",
      categories,
    }),
  ];
}
