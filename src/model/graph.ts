// Walks and rewrites expression graphs. Nothing here recurses, so a long sum cannot overflow the stack.
import { apply, delayed, type Expr, type Staircase } from "./expression.js";

/** Every node under the roots once, operands before the nodes that use them. It does not look inside `opaque` nodes. */
export function nodesOf(roots: readonly Expr[], opaque: (node: Expr) => boolean = () => false): Expr[] {
  const ordered = new Set<Expr>();
  const opened = new Set<Expr>();
  const stack = roots.toReversed();
  while (stack.length > 0) {
    const node = stack[stack.length - 1];
    if (opened.has(node) || opaque(node)) {
      ordered.add(node);
      stack.pop();
    } else {
      opened.add(node);
      for (let i = node.args.length - 1; i >= 0; i--) stack.push(node.args[i]);
    }
  }
  return [...ordered];
}

/** Computes a value for each root, bottom up, from each node and the values of its operands. */
export function fold<T>(
  roots: readonly Expr[],
  visit: (node: Expr, args: T[]) => T,
  opaque: (node: Expr) => boolean = () => false,
): T[] {
  const values = new Map<Expr, T>();
  const valueAt = (node: Expr): T => values.get(node) as T;
  for (const node of nodesOf(roots, opaque)) values.set(node, visit(node, opaque(node) ? [] : node.args.map(valueAt)));
  return roots.map(valueAt);
}

export function withArgs(node: Expr, args: Expr[]): Expr {
  if (args.every((arg, i) => arg === node.args[i])) return node;
  switch (node.op) {
    case "delayed":
      return delayed(node.index, args[0], node.place);
    case "integral":
    case "staircase":
      return { ...node, args };
    case "constant":
    case "time":
    case "dummy":
    case "parameter":
    case "state":
    case "input":
      return node;
    default:
      return apply(node.op, ...args);
  }
}

/** Rebuilds the graph bottom up. `replace` sees each node with its operands already rewritten. */
export function rewrite(roots: readonly Expr[], replace: (node: Expr) => Expr | undefined): Expr[] {
  return fold<Expr>(roots, (node, args) => {
    const rebuilt = withArgs(node, args);
    // A node that simplified to one of its operands has been through `replace` already.
    const seen = args.some((arg) => arg === rebuilt || arg.args.includes(rebuilt));
    return seen ? rebuilt : (replace(rebuilt) ?? rebuilt);
  });
}

export function contains(roots: readonly Expr[], matches: (node: Expr) => boolean): boolean {
  return nodesOf(roots).some(matches);
}

/** The nodes that match, and those above them. */
export function dependents(roots: readonly Expr[], matches: (node: Expr) => boolean): Set<Expr> {
  const found = new Set<Expr>();
  for (const node of nodesOf(roots)) if (matches(node) || node.args.some((arg) => found.has(arg))) found.add(node);
  return found;
}

/** True for the leaves that change during a run, and for what reads the past. */
export function varies(node: Expr): boolean {
  return node.op === "time" || node.op === "dummy" || node.op === "integral" || readsState(node);
}

export function readsState(node: Expr): boolean {
  return node.op === "state" || node.op === "delayed";
}

/** Merges equal subexpressions, so that afterwards equal means identical. */
export function share(roots: readonly Expr[]): Expr[] {
  const byKey = new Map<string, Expr>();
  const ids = new Map<Expr | Staircase, number>();
  const idOf = (item: Expr | Staircase): number => {
    if (!ids.has(item)) ids.set(item, ids.size);
    return ids.get(item) as number;
  };
  const detail = (node: Expr): number | string => {
    if (node.op === "constant") return Object.is(node.value, -0) ? "-0" : node.value;
    if (node.op === "staircase") return idOf(node.staircase);
    return "index" in node ? node.index : "";
  };
  return fold<Expr>(roots, (node, args) => {
    const key = `${node.op} ${detail(node)} ${args.map(idOf)}`;
    if (!byKey.has(key)) byKey.set(key, args.every((arg, i) => arg === node.args[i]) ? node : { ...node, args });
    return byKey.get(key) as Expr;
  });
}

/** Numbers distinct things in the order in which they are first asked for. */
export class Numbering<T> {
  readonly items: T[] = [];
  private readonly numbers = new Map<T, number>();

  of(item: T): number {
    if (!this.numbers.has(item)) this.numbers.set(item, this.items.push(item) - 1);
    return this.numbers.get(item) as number;
  }
}
