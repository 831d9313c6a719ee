import * as Plot from "@observablehq/plot";
import type { ColorRamp } from "../figure.js";
import { fitText, textWidth } from "../text.js";
import { FONT_SIZE, plotMark } from "./marks.js";
import type { DrawnPanel } from "./resolve.js";
import { fitScale, type Scale, type Scales } from "./scale.js";
import { roundTicks } from "./ticks.js";

const LABEL_SIZE = 13;
const TICK_SIZE = 11;
const WIDEST_TICK = 160;
const BAR_STEPS = 512;

export interface Margins {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

export interface FittedPanel extends DrawnPanel {
  readonly scales: Scales;
  /** The side that has the vertical axis. */
  readonly anchor: "left" | "right";
}

export function fitPanel(panel: DrawnPanel, width: number, height: number): FittedPanel {
  const scales = { x: fitScale(panel.x, "x", panel.marks, width), y: fitScale(panel.y, "y", panel.marks, height) };
  return { ...panel, scales: { ...scales, x: uncrowded(scales.x) }, anchor: "left" };
}

/** Where a diverging ramp has both signs, each gets half of the bar, as it does of the colours. */
export function colorBar(colors: Required<ColorRamp>, height: number): FittedPanel {
  const [low, high] = colors.domain;
  const stops = colors.scheme === "diverging" && low < 0 && high > 0 ? [low, 0, high] : [low, high];
  const parts = stops.slice(1).map((to, part) => {
    const from = stops[part];
    const shares = Array.from({ length: BAR_STEPS + 1 }, (_, i) => i / BAR_STEPS);
    const ticks = roundTicks("linear", from, to, Math.max(2, height / 45 / (stops.length - 1)));
    return {
      y: shares.map((share) => part + share),
      values: shares.map((share) => from * (1 - share) + to * share),
      // The two halves share the tick at 0.
      ticks: ticks.slice(part).map(({ value, text }) => ({ value: part + (value - from) / (to - from), text })),
    };
  });
  const panel: DrawnPanel = {
    x: { label: "", ticks: [] },
    y: { label: colors.label, domain: [0, parts.length], ticks: parts.flatMap(({ ticks }) => ticks) },
    marks: [
      { type: "raster", x: [0], y: parts.flatMap(({ y }) => y), values: parts.flatMap(({ values }) => values), colors },
    ],
  };
  return { ...fitPanel(panel, 14, height), anchor: "right" };
}

const tickText = (text: string): string => fitText(text, TICK_SIZE, WIDEST_TICK);

function widestTick({ ticks }: Scale): number {
  return Math.max(0, ...ticks.map(({ text }) => textWidth(tickText(text), TICK_SIZE)));
}

/** Drops ticks evenly until their texts do not touch. */
function uncrowded(scale: Scale): Scale {
  const places = scale.ticks.map(({ value }) => scale.position(value) * scale.length);
  const gap = Math.min(...places.slice(1).map((place, i) => Math.abs(place - places[i])));
  const stride = Math.max(1, Math.ceil((widestTick(scale) + 6) / gap));
  return { ...scale, ticks: scale.ticks.filter((_, i) => i % stride === 0) };
}

export function marginsOf({ scales, title, bare, anchor, x, y }: FittedPanel): Margins {
  const top = title ? 26 : 10;
  if (bare) return { left: 10, right: 10, top, bottom: 10 };
  const axis = Math.ceil(widestTick(scales.y)) + (y.label ? 36 : 16);
  const overhang = Math.max(12, Math.ceil(widestTick(scales.x) / 2));
  const [left, right] = anchor === "left" ? [Math.max(axis, overhang), overhang] : [4, axis];
  return { left, right, top, bottom: x.label ? 46 : 28 };
}

export async function drawPanel(panel: FittedPanel, margins: Margins, document: Document): Promise<Element> {
  const { scales } = panel;
  const marks: Plot.Markish[] = [];
  for (const mark of panel.marks) marks.push(await plotMark(mark, scales));
  // The frame lies over rasters, and under a line that runs along it, such as a sudden fall at the start.
  const overRasters = panel.marks.findLastIndex(({ type }) => type === "raster") + 1;
  if (!panel.bare) marks.splice(overRasters, 0, Plot.frame({ strokeWidth: 0.8 }));
  return Plot.plot({
    document,
    width: margins.left + scales.x.length + margins.right,
    height: margins.top + scales.y.length + margins.bottom,
    marginLeft: margins.left,
    marginRight: margins.right,
    marginTop: margins.top,
    marginBottom: margins.bottom,
    x: { type: "linear", domain: [0, 1], axis: null },
    y: { type: "linear", domain: [0, 1], axis: null },
    marks: [marks, panel.bare ? [] : axes(panel), caption(panel.title, scales.x, { frameAnchor: "top", dy: -20 })],
  });
}

function caption(text: string | undefined, along: Scale, options: Plot.TextOptions): Plot.Markish {
  return text ? Plot.text([fitText(text, LABEL_SIZE, along.length + 30)], { fontSize: LABEL_SIZE, ...options }) : [];
}

function axes(panel: FittedPanel): Plot.Markish {
  const { scales, anchor, x, y } = panel;
  const places = (scale: Scale): number[] => scale.ticks.map(({ value }) => scale.position(value));
  const style = ({ ticks }: Scale): Plot.AxisXOptions & Plot.AxisYOptions => {
    return { text: ticks.map(({ text }) => tickText(text)), label: null, tickSize: 4, fontSize: TICK_SIZE };
  };
  const outwards = (anchor === "left" ? -1 : 1) * (marginsOf(panel)[anchor] - FONT_SIZE);
  const upright = { textAnchor: "middle", lineAnchor: "middle", rotate: -90 } as const;
  return [
    Plot.axisX(places(scales.x), style(scales.x)),
    Plot.axisY(places(scales.y), { ...style(scales.y), anchor }),
    caption(x.label, scales.x, { frameAnchor: "bottom", dy: 38 }),
    caption(y.label, scales.y, { frameAnchor: anchor, dx: outwards, ...upright }),
  ];
}
