// A figure as plain data. render.ts draws it; nothing here loads a drawing library.
import type { ColorName } from "./palette.js";

export type Numbers = ArrayLike<number>;

/** A name, or a position in the cycle of series colours. */
export type Color = ColorName | number;

export interface Figure {
  readonly title?: string;
  /** Smaller text under the title. */
  readonly subtitle?: string;
  /** Laid out row by row. They share one legend. */
  readonly panels: readonly Panel[];
  readonly columns?: number;
  /** The plotting area of each panel, in CSS pixels. The default suits the number of panels. */
  readonly panelSize?: { readonly width: number; readonly height: number };
}

export interface Panel {
  readonly title?: string;
  readonly x: Axis;
  readonly y: Axis;
  /** Later marks are drawn over earlier ones. */
  readonly marks: readonly Mark[];
  /** Leaves out the frame and both axes. */
  readonly bare?: boolean;
}

export interface Axis {
  readonly label: string;
  /** `symlog` is logarithmic in both signs, and linear within about ±1. */
  readonly scale?: "linear" | "log" | "symlog";
  /** Low, then high. By default it covers the marks; what lies outside a given one is clipped. */
  readonly domain?: readonly [number, number];
  readonly ticks?: readonly Tick[];
}

export interface Tick {
  readonly value: number;
  readonly text: string;
}

export type Mark = Line | Points | Band | Bars | Labels | Rule | Raster | Contour;

export interface Style {
  /** Its entry in the legend. Marks with equal labels share one entry. */
  readonly label?: string;
  /** By default each label takes the next series colour, and a mark without a label takes the first. */
  readonly color?: Color;
}

export interface Stroke extends Style {
  readonly dash?: "solid" | "dashed" | "dotted" | "dash-dot";
  readonly width?: number;
}

/** NaN makes a gap. A long line is thinned to what can be seen, and keeps its extremes. */
export interface Line extends Stroke {
  readonly type: "line";
  readonly x: Numbers;
  readonly y: Numbers;
}

/** More than a few thousand are painted as one image of plain dots. */
export interface Points extends Style {
  readonly type: "points";
  readonly x: Numbers;
  readonly y: Numbers;
  readonly symbol?: "circle" | "square" | "diamond" | "triangle" | "star" | "times";
  /** In CSS pixels; 3 by default. About 0.4 suits an orbit diagram. */
  readonly radius?: number;
  readonly hollow?: boolean;
}

/** The shaded area between two curves, over rising `x`. */
export interface Band extends Style {
  readonly type: "band";
  readonly x: Numbers;
  readonly low: Numbers;
  readonly high: Numbers;
}

/** Bars from 0 to each value. Name them through the `ticks` of the other axis. */
export interface Bars extends Style {
  readonly type: "bars";
  readonly positions: Numbers;
  readonly values: Numbers;
  readonly horizontal?: boolean;
  /** In the units of `positions`; 0.7 by default. */
  readonly thickness?: number;
}

export interface Labels {
  readonly type: "labels";
  readonly x: Numbers;
  readonly y: Numbers;
  readonly text: readonly string[];
  /** Where the text sits, seen from its point; `above` by default. */
  readonly side?: "above" | "below" | "left" | "right" | "center";
  readonly color?: Color;
}

/** A line across the panel, where `axis` has the given value. Grey by default. */
export interface Rule extends Stroke {
  readonly type: "rule";
  readonly axis: "x" | "y";
  readonly value: number;
}

/** Values at the points of a grid, with x fastest. The coordinates may be uneven and in any order. */
export interface Field {
  readonly x: Numbers;
  readonly y: Numbers;
  readonly values: Numbers;
}

/** A cell that holds NaN, or no category's position, is left clear. */
export interface Raster extends Field {
  readonly type: "raster";
  readonly colors: ColorRamp | Categories;
}

/** Gets a colour bar. Rasters whose ramps have the same label share one scale. */
export interface ColorRamp {
  /** `diverging` is blue below 0 and red above, each side over its own range. */
  readonly scheme: "sequential" | "diverging";
  readonly label: string;
  readonly domain?: readonly [number, number];
}

/** Each value is a position in `categories`. Those that occur get an entry in the legend. */
export interface Categories {
  readonly scheme: "categorical";
  readonly categories: readonly Category[];
}

export interface Category {
  readonly label: string;
  readonly color: Color;
  /** Drawn large enough to see even where a cell is smaller than a pixel, as a failed point must be. */
  readonly prominent?: boolean;
}

/** Where a field equals `level`; it stops at NaN. Black by default, and in the legend only if it occurs. */
export interface Contour extends Field, Stroke {
  readonly type: "contour";
  readonly level: number;
}
