// The syntax tree of a model file: what was written, with no name looked up yet.
import type { Place } from "./errors.js";
import type { Operator } from "./operators.js";

export interface Name {
  readonly name: string;
  readonly place: Place;
}

/** A run of operators of one precedence is one flat `chain`, so a tree is only as deep as its brackets. */
export type Syntax = { readonly place: Place } & (
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "call"; readonly name: string; readonly args: readonly Syntax[] }
  | { readonly kind: "apply"; readonly op: Operator; readonly args: readonly Syntax[] }
  | { readonly kind: "chain"; readonly ops: readonly Operator[]; readonly args: readonly Syntax[] }
);

export interface Binding extends Name {
  readonly value: Syntax;
}

export type EventKind = "at" | "every" | "when";

export interface EventSyntax {
  readonly kind: EventKind;
  readonly trigger: Syntax;
  readonly assignments: readonly Binding[];
  readonly place: Place;
}

export interface ModelSyntax {
  readonly equations: Binding[];
  readonly param: Binding[];
  readonly let: Binding[];
  readonly init: Binding[];
  readonly history: Binding[];
  readonly infection: Binding[];
  readonly nonnegative: Name[];
  readonly infected: Name[];
  readonly events: EventSyntax[];
}
