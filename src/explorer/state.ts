// All that the page shows follows from this state, and a link holds all of it.
import type { Range } from "./range.js";

export type Values = Readonly<Record<string, number>>;

export interface ModelInput {
  readonly name: string;
  readonly source: string;
  /** Parameters that differ from the text. */
  readonly set: Values;
  /** Start values that differ from the text. */
  readonly init: Values;
}

export interface CourseView {
  /** Null lets the end follow the delay. */
  readonly until: number | null;
  /** A state or a `let`; null for all the states. */
  readonly series: string | null;
  readonly log: boolean;
  /** Starts beside the equilibrium whose roots are shown, and not from the model's start values. */
  readonly nearEquilibrium: boolean;
}

export interface MapView {
  readonly x: Range;
  /** Null for a profile along `x`. */
  readonly y: Range | null;
}

export interface DiagramView {
  readonly x: Range;
  readonly observe: string;
  readonly transient: number;
  readonly until: number;
}

export const TABS = ["map", "diagram"] as const;
export type Tab = (typeof TABS)[number];

/** A map and a diagram are null until they are chosen for the model, and in a model without parameters. */
export interface Views {
  readonly course: CourseView;
  readonly map: MapView | null;
  readonly diagram: DiagramView | null;
}

export interface ExplorerState extends Views {
  readonly model: ModelInput;
  readonly tab: Tab;
  /** How many roots to show. */
  readonly roots: number;
}

export function freshState(model: ModelInput): ExplorerState {
  const course = { until: null, series: null, log: false, nearEquilibrium: false };
  return { model, tab: "map", roots: 6, course, map: null, diagram: null };
}

/** Safe for a parameter called `constructor`. */
export function ownValue(values: Values, name: string): number | undefined {
  return Object.hasOwn(values, name) ? values[name] : undefined;
}

export function filterValues(values: Values, keep: (name: string) => boolean): Values {
  return Object.fromEntries(Object.entries(values).filter(([name]) => keep(name)));
}
