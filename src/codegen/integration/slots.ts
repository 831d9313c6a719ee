// Names for the rows that an integration kernel reads. assembly/integration/rows.ts has the picture.
import { type Expr, input } from "../../model/expression.js";

export type SlotKind = "start" | "mode" | "track" | "constant" | "lagged" | "bound";

export interface Slot {
  readonly kind: SlotKind;
  readonly index: number;
}

/** Hands out `input` nodes and remembers what each stands for. */
export class Slots {
  private readonly slots: Slot[] = [];
  private readonly nodes = new Map<string, Expr>();

  node(kind: SlotKind, index = 0): Expr {
    const key = `${kind} ${index}`;
    if (!this.nodes.has(key)) this.nodes.set(key, input(this.slots.push({ kind, index }) - 1));
    return this.nodes.get(key) as Expr;
  }

  of(node: Expr): Slot | undefined {
    return node.op === "input" ? this.slots[node.index] : undefined;
  }
}
