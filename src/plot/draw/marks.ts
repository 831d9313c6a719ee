// Turns marks into Observable Plot's, at positions from 0 to 1.
import * as Plot from "@observablehq/plot";
import type { Band, Bars, Labels, Line, Numbers, Points, Stroke, Style } from "../figure.js";
import { hexOf } from "../palette.js";
import { fitText, textWidth } from "../text.js";
import { Ink } from "./ink.js";
import { paintRaster } from "./raster.js";
import type { DrawnMark } from "./resolve.js";
import { BAR_THICKNESS, type Scale, type Scales } from "./scale.js";
import { thinLine, withinReach } from "./thin.js";

export const FONT_SIZE = 12;
export const BAND_OPACITY = 0.25;

/** Past these counts a mark is painted as an image, which keeps the SVG small. */
const MOST_VERTICES = 40_000;
const MOST_DOTS = 3_000;

const DASHES = { solid: undefined, dashed: "6 4", dotted: "1.5 3", "dash-dot": "8 3 1.5 3" };

export const colorOf = ({ color }: Style): string => hexOf(color ?? 0);

export function strokeOptions(stroke: Stroke): Plot.MarkOptions {
  return {
    stroke: colorOf(stroke),
    strokeWidth: stroke.width ?? 1.5,
    strokeDasharray: DASHES[stroke.dash ?? "solid"],
    strokeLinecap: "butt",
  };
}

export function dotOptions(points: Points): Plot.DotOptions {
  const { symbol = "circle", radius = 3, hollow } = points;
  if (symbol === "times") return { symbol, r: radius, stroke: colorOf(points) };
  return { symbol, r: radius, ...(hollow ? { fill: "white", stroke: colorOf(points) } : { fill: colorOf(points) }) };
}

export async function plotMark(mark: DrawnMark, scales: Scales): Promise<Plot.Markish> {
  switch (mark.type) {
    case "line":
      return line(mark, scales);
    case "points":
      return points(mark, scales);
    case "band":
      return band(mark, scales);
    case "bars":
      return bars(mark, scales);
    case "labels":
      return labels(mark, scales);
    case "raster":
      return image(await paintRaster(mark, scales), scales);
    case "rule": {
      const position = [scales[mark.axis].position(mark.value)].filter(isInside);
      return (mark.axis === "x" ? Plot.ruleX : Plot.ruleY)(position, strokeOptions(mark));
    }
  }
}

const isInside = (position: number): boolean => position >= -1e-9 && position <= 1 + 1e-9;

function positions(values: Numbers, scale: Scale): number[] {
  return Array.from(values, (value) => withinReach(scale.position(value)));
}

function image(src: string, { x, y }: Scales): Plot.Markish {
  return Plot.image([[0.5, 0.5]], { src, width: x.length, height: y.length, preserveAspectRatio: "none" });
}

async function line(mark: Line, scales: Scales): Promise<Plot.Markish> {
  const vertices: [number, number][] = [];
  thinLine(mark.x, mark.y, scales, (x, y) => {
    if (vertices.length <= MOST_VERTICES) vertices.push([x, y]);
  });
  if (vertices.length > MOST_VERTICES) {
    const ink = new Ink(scales);
    thinLine(mark.x, mark.y, scales, (x, y) => ink.lineTo(x, y));
    return image(await ink.toDataUrl(colorOf(mark)), scales);
  }
  // A value between two gaps would not show as a line.
  const isGap = (i: number): boolean => Number.isNaN(vertices[i]?.[0] ?? Number.NaN);
  const lone = vertices.filter((vertex, i) => isGap(i - 1) && isGap(i + 1) && vertex.every(isInside));
  return [
    Plot.line(vertices, { ...strokeOptions(mark), clip: true }),
    Plot.dot(lone, { fill: colorOf(mark), r: mark.width ?? 1.5 }),
  ];
}

async function points(mark: Points, scales: Scales): Promise<Plot.Markish> {
  if (mark.x.length <= MOST_DOTS) return Plot.dot(visible(mark, scales), dotOptions(mark));
  const ink = new Ink(scales);
  const radius = mark.radius ?? 1;
  for (let i = 0; i < mark.x.length; i++) ink.dot(scales.x.position(mark.x[i]), scales.y.position(mark.y[i]), radius);
  return image(await ink.toDataUrl(colorOf(mark)), scales);
}

/** The position and the index of each point within the panel. */
function visible({ x, y }: Points | Labels, scales: Scales): [number, number, number][] {
  const all = Array.from(x, (_, i): [number, number, number] => [scales.x.position(x[i]), scales.y.position(y[i]), i]);
  return all.filter(([across, up]) => isInside(across) && isInside(up));
}

function band(mark: Band, scales: Scales): Plot.Markish {
  // Each block of a long band is drawn at its envelope. Below a log axis, the band runs to the bottom.
  const block = Math.ceil(mark.x.length / 4000);
  const rows: number[][] = [];
  for (let first = 0; first < mark.x.length; first += block) {
    let [low, high] = [mark.low[first], mark.high[first]];
    for (let i = first; i < Math.min(first + block, mark.x.length); i++) {
      [low, high] = [Math.min(low, mark.low[i]), Math.max(high, mark.high[i])];
    }
    const [bottom, top] = positions([low, high], scales.y);
    rows.push([scales.x.position(mark.x[first]), Number.isNaN(bottom) && low <= 0 ? 0 : bottom, top]);
  }
  return Plot.areaY(rows, { x: "0", y1: "1", y2: "2", fill: colorOf(mark), fillOpacity: BAND_OPACITY, clip: true });
}

function bars(mark: Bars, scales: Scales): Plot.Markish {
  const [along, across] = mark.horizontal ? [scales.x, scales.y] : [scales.y, scales.x];
  const half = (mark.thickness ?? BAR_THICKNESS) / 2;
  const [near, far] = [-half, half].map((shift) => Array.from(mark.positions, (at) => across.position(at + shift)));
  const tips = positions(mark.values, along);
  const bases = tips.map(() => withinReach(along.position(0)) || 0);
  const corners = mark.horizontal
    ? { x1: bases, x2: tips, y1: near, y2: far }
    : { x1: near, x2: far, y1: bases, y2: tips };
  return Plot.rect(tips, { ...corners, fill: colorOf(mark), clip: true });
}

const SIDES: Record<NonNullable<Labels["side"]>, Plot.TextOptions> = {
  above: { dy: -11 },
  below: { dy: 12 },
  left: { dx: -7, textAnchor: "end" },
  right: { dx: 7, textAnchor: "start" },
  center: {},
};

function labels(mark: Labels, scales: Scales): Plot.Markish {
  const { side = "above" } = mark;
  return visible(mark, scales)
    .slice(0, MOST_DOTS)
    .map(([x, y, i]) => {
      const text = fitText(mark.text[i], FONT_SIZE, scales.x.length / 2);
      // Near the frame, a centred label moves inwards, and one above its point goes below.
      const reach = side === "left" || side === "right" ? 0 : (textWidth(text, FONT_SIZE) / 2 + 2) / scales.x.length;
      const halo = { stroke: "white", strokeWidth: 2.5, strokeOpacity: 0.8 };
      const at = [Math.max(reach, Math.min(1 - reach, x)), y];
      const cramped = side === "above" && (1 - y) * scales.y.length < 1.5 * FONT_SIZE;
      return Plot.text([at], { text: [text], fill: colorOf(mark), ...halo, ...SIDES[cramped ? "below" : side] });
    });
}
