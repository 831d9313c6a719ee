// The figure of a stability map: a curve over one axis, a coloured plane over two, and slices through more.
import type { Axis as GridAxis } from "../sweep/axis.js";
import type { Axis, Figure, Mark, Numbers, Panel } from "./figure.js";
import { regionLabels } from "./region-labels.js";
import { assignments, typeset } from "./text.js";

/** What the figure reads of the result of `map`. */
export interface MapData {
  readonly model: { readonly name: string; readonly set: Readonly<Record<string, number>> };
  readonly axes: readonly GridAxis[];
  readonly status: readonly (string | null)[];
  readonly kind: readonly (string | null)[];
  readonly unstableRoots: Float64Array;
  readonly re: Float64Array;
  readonly r0: Float64Array;
}

const MOST_SLICES = 12;
const REAL_PART = "Re λ, rightmost root";
const [NO_EQUILIBRIUM, FAILED] = [1, 2];
const FAULTS = [
  { label: "no equilibrium", color: "grey" },
  { label: "failed", color: "yellow", prominent: true },
] as const;

export const axisOf = ({ name, scale }: GridAxis): Axis => ({ label: name, scale: scale === "log" ? "log" : "linear" });

/** `overlay` is drawn over a plane, in the units of its two axes, in place of the contours that it would hide. */
export function mapFigure(result: MapData, overlay: readonly Mark[] = []): Figure {
  const varying = result.axes.filter(({ values }) => values.length > 1);
  const fixed = result.axes.filter((axis) => varying.length > 0 && !varying.includes(axis));
  const title = `Stability of ${result.model.name}`;
  const changed = Object.entries(result.model.set).filter(([name]) => result.axes.every((axis) => axis.name !== name));
  const notes = assignments(Object.fromEntries([...changed, ...fixed.map(({ name, values }) => [name, values[0]])]));
  if (varying.length < 2) {
    return { title, subtitle: notes.join(", "), panels: profile(result, varying[0] ?? result.axes[0]), columns: 1 };
  }
  const [x, y, ...further] = varying;
  const slices = further.reduce((product, { values }) => product * values.length, 1);
  const shown = Math.min(slices, MOST_SLICES);
  if (shown < slices) notes.push(`${shown} of ${slices} slices`);
  const panels = Array.from({ length: shown }, (_, i): Panel => {
    const slice = Math.round((i * (slices - 1)) / Math.max(1, shown - 1));
    const names = slices === 1 ? regionLabels(x, y, (point) => regionOf(result, point)) : [];
    const { rasters, contours } = plane(result, x.values, y.values, slice);
    const marks = [...rasters, ...(overlay.length > 0 ? overlay : [...contours, ...names])];
    return { title: sliceTitle(further, slice), x: axisOf(x), y: axisOf(y), marks };
  });
  return { title, subtitle: notes.join(", "), panels };
}

function sliceTitle(axes: readonly GridAxis[], slice: number): string {
  let rest = slice;
  const parts = axes.map(({ name, values }) => {
    const value = values[rest % values.length];
    rest = Math.floor(rest / values.length);
    return `${name} = ${typeset(value)}`;
  });
  return parts.join(", ");
}

function regionOf({ status, kind, re }: MapData, point: number): string | undefined {
  if (status[point] !== "ok") return undefined;
  const verdict = re[point] < 0 ? "stable" : re[point] > 0 ? "unstable" : "marginal";
  return kind[point] === "equilibrium" ? verdict : `${kind[point]}, ${verdict}`;
}

function faultOf(status: string | null): number {
  return status === "ok" ? 0 : status === "no-equilibrium" ? NO_EQUILIBRIUM : FAILED;
}

function plane(result: MapData, x: Numbers, y: Numbers, slice: number): { rasters: Mark[]; contours: Mark[] } {
  const size = x.length * y.length;
  const start = slice * size;
  const [re, r0] = [result.re, result.r0].map((column) => column.subarray(start, start + size));
  const faults = new Int8Array(size).map((_, i) => faultOf(result.status[start + i]) - 1);
  const rasters: Mark[] = [
    { type: "raster", x, y, values: re, colors: { scheme: "diverging", label: REAL_PART } },
    { type: "raster", x, y, values: faults, colors: { scheme: "categorical", categories: FAULTS } },
  ];
  const contours: Mark[] = [
    { type: "contour", x, y, values: re, level: 0, label: "stability boundary" },
    { type: "contour", x, y, values: r0, level: 1, label: "R₀ = 1", dash: "dashed" },
  ];
  return { rasters, contours };
}

function profile({ re, r0, status, unstableRoots }: MapData, axis: GridAxis): Panel[] {
  const order = Int32Array.from(axis.values, (_, i) => i).sort((a, b) => axis.values[a] - axis.values[b]);
  const along = (value: (point: number) => number): Float64Array => Float64Array.from(order, value);
  const x = along((point) => axis.values[point]);
  // The unstable part also takes the stable point on each side of it, so that the two parts meet.
  const unstableAt = (rank: number): boolean => unstableRoots[order[rank]] > 0;
  const stable = along((point) => (unstableRoots[point] === 0 ? re[point] : Number.NaN));
  const unstable = x.map((_, i) =>
    unstableAt(i - 1) || unstableAt(i) || unstableAt(i + 1) ? re[order[i]] : Number.NaN,
  );
  const faults = FAULTS.flatMap(({ label }, i): Mark[] => {
    const at = axis.values.filter((_, point) => faultOf(status[point]) === i + 1);
    const color = i + 1 === FAILED ? "black" : "grey";
    return at.length > 0 ? [{ type: "points", x: at, y: at.map(() => 0), symbol: "times", label, color }] : [];
  });
  const lines = [
    { type: "line", x, y: unstable, label: "unstable", color: "red", dash: "dashed" },
    { type: "line", x, y: stable, label: "stable", color: "blue" },
  ] as const;
  const drawn = lines.filter(({ y }) => y.some(Number.isFinite));
  const marks: Mark[] = [{ type: "rule", axis: "y", value: 0 }, ...drawn, ...faults];
  const panels: Panel[] = [{ x: axisOf(axis), y: { label: REAL_PART }, marks }];
  if (r0.some(Number.isFinite)) {
    const threshold: Mark = { type: "rule", axis: "y", value: 1, dash: "dashed", label: "R₀ = 1" };
    const curve: Mark = { type: "line", x, y: along((point) => r0[point]), color: "black" };
    panels.push({ x: axisOf(axis), y: { label: "R₀" }, marks: [threshold, curve] });
  }
  return panels;
}
