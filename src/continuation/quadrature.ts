// An `integral` is a Gauss sum over discrete delays. The whole computation is repeated with more nodes until it settles.
import { dynamics } from "../model/delays.js";
import { contains } from "../model/graph.js";
import type { Model } from "../model/model.js";
import type { ContinuationWarning } from "./types.js";

const NODE_COUNTS = [8, 16, 32, 64];

/** A figure of a result, and by how much it may change when the nodes are doubled. */
export type Figure = readonly [value: number, allowed: number];

export function withSettledQuadrature<Result extends { readonly warnings: readonly ContinuationWarning[] }>(
  model: Model,
  compute: (nodes: number) => Result,
  figuresOf: (result: Result) => Figure[],
): Result {
  let result = compute(NODE_COUNTS[0]);
  if (!contains(dynamics(model), (node) => node.op === "integral")) return result;
  for (const nodes of NODE_COUNTS.slice(1)) {
    const before = figuresOf(result);
    result = compute(nodes);
    const after = figuresOf(result);
    const agrees = ([value, allowed]: Figure, i: number): boolean =>
      Object.is(value, before[i][0]) || Math.abs(value - before[i][0]) <= allowed;
    if (after.length === before.length && after.every(agrees)) return result;
  }
  const message = `the result still changes with ${NODE_COUNTS.at(-1)} quadrature nodes, so it may be inaccurate; is the kernel smooth?`;
  return { ...result, warnings: [...result.warnings, { code: "quadrature", message }] };
}
