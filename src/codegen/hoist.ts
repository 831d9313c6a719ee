import type { Expr } from "../model/expression.js";
import { dependents, fold, Numbering, share, withArgs } from "../model/graph.js";

/**
 * Takes out the largest subexpressions in which no node `changes`, so that they are computed once for each set of
 * parameters. Bare numbers go too, since V8 loads a vector faster than it builds one. `standIn(i)` replaces the i-th.
 */
export function hoist(
  given: readonly Expr[],
  changes: (node: Expr) => boolean,
  standIn: (index: number) => Expr,
): { roots: Expr[]; hoisted: Expr[] } {
  const shared = share(given);
  const changing = dependents(shared, changes);
  const hoisted = new Numbering<Expr>();
  const lift = (node: Expr): Expr => standIn(hoisted.of(node));
  const roots = fold<Expr>(shared, (node, args) => {
    if (!changing.has(node)) return node;
    // A literal exponent stays, so that the emitter can unroll the power.
    const stays = (i: number): boolean =>
      changing.has(node.args[i]) || (node.op === "pow" && i === 1 && args[i].op === "constant");
    return withArgs(
      node,
      args.map((arg, i) => (stays(i) ? arg : lift(arg))),
    );
  });
  return { roots: roots.map((root, i) => (changing.has(shared[i]) ? root : lift(root))), hoisted: hoisted.items };
}
