import type { Place } from "./errors.js";
import type { Expr } from "./expression.js";
import type { EventKind } from "./syntax.js";

/** Values that a parameter takes over time. The first holds before the first time, and the last after the last. */
export interface ParameterTable {
  /** Strictly rising. */
  readonly times: readonly number[];
  readonly values: readonly number[];
  /** `step` (the default) holds each value until the next time; `linear` joins them. */
  readonly interpolation?: "step" | "linear";
}

/** Changes to the values in a model's text. */
export interface ModelValues {
  /** Parameter values, by name. */
  readonly set?: Readonly<Record<string, number>>;
  /** Start values, by state. A history that the text does not give follows them. */
  readonly init?: Readonly<Record<string, number>>;
  /** Parameters that follow a table, by name. */
  readonly tables?: Readonly<Record<string, ParameterTable>>;
}

export interface Parameter {
  readonly name: string;
  readonly value: number;
}

export interface State {
  readonly name: string;
  readonly place: Place;
  /** The right-hand side of its equation. */
  readonly rate: Expr;
  /** Of the parameters and of `time`, which here is the start. */
  readonly init: Expr;
  /** Of the parameters and `time`; undefined for a constant history at the start value. */
  readonly history: Expr | undefined;
  readonly nonnegative: boolean;
  readonly infected: boolean;
  /** The part of `rate` that is new infections. */
  readonly infection: Expr | undefined;
}

/** A `let`, or a parameter that is computed from others or follows a table. Other expressions hold it written out. */
export interface Definition {
  readonly name: string;
  readonly kind: "let" | "parameter";
  readonly value: Expr;
}

export interface Assignment {
  readonly target: "state" | "parameter";
  readonly index: number;
  readonly value: Expr;
}

export interface ModelEvent {
  readonly kind: EventKind;
  /** The time, the period or the condition. */
  readonly trigger: Expr;
  /** All right-hand sides are computed before any is assigned. */
  readonly assignments: readonly Assignment[];
  readonly place: Place;
}

/** A checked model. It is plain, immutable data, so it can be sent to a worker. */
export interface Model {
  /** The file's name or the built-in name, as messages give it. */
  readonly name: string;
  readonly source: string;
  readonly values: Required<ModelValues>;
  readonly parameters: readonly Parameter[];
  readonly states: readonly State[];
  readonly definitions: readonly Definition[];
  readonly events: readonly ModelEvent[];
}

export function parameterValues(model: Model): Float64Array {
  return Float64Array.from(model.parameters, ({ value }) => value);
}
