// Rewrites a model's expressions into what a step evaluates: switches read locked modes, constant delays read rows
// that the core has filled, and varying look-ups are held between the discontinuities on either side.
import { constantDelay } from "../../model/delays.js";
import { affineIn } from "../../model/derivative.js";
import {
  add,
  apply,
  constant,
  type Delayed,
  type Expr,
  type Integral,
  mul,
  neg,
  sub,
  ZERO,
} from "../../model/expression.js";
import { contains, dependents, fold, Numbering, nodesOf, share, varies, withArgs } from "../../model/graph.js";
import type { Slots } from "./slots.js";

export interface Lag {
  readonly delay: Expr;
  readonly terms: Delayed[];
}

export interface Lowered {
  readonly roots: readonly Expr[];
  /** The same with a way out where a locked branch is used outside its domain. */
  readonly guarded: readonly Expr[];
  /** What each mode should be. */
  readonly switches: readonly Expr[];
  /** Look-up times that vary. */
  readonly tracks: readonly Expr[];
  readonly lags: readonly Lag[];
  /** What each `lagged` slot reads. */
  readonly lagged: readonly { readonly lag: number; readonly state: number }[];
}

interface Versions {
  readonly locked: Expr;
  readonly live: Expr;
}

const PARTIAL_FUNCTIONS = new Set(["sqrt", "log", "log1p", "asin", "acos"]);

export function lower(given: readonly Expr[], slots: Slots): Lowered {
  const roots = share(given);
  const varying = dependents(roots, varies);
  const insideIntegral = dependsOnDummy(roots);
  const switches: Expr[] = [];
  const tracks = new Numbering<Expr>();
  const lagTimes = new Numbering<Expr>();
  const lags: Lag[] = [];
  const lagged: { lag: number; state: number }[] = [];

  const lock = (value: Expr): Expr => slots.node("mode", switches.push(value) - 1);

  const lookUp = (node: Delayed, time: Expr): Expr => {
    const delay = constantDelay(node.args[0]);
    if (!delay) return withArgs(node, [insideIntegral.has(node) ? time : heldOnTrack(time, tracks.of(time), slots)]);
    const lag = lagTimes.of(node.args[0]);
    lags[lag] ??= { delay, terms: [] };
    lags[lag].terms.push(node);
    return slots.node("lagged", lagged.push({ lag, state: node.index }) - 1);
  };

  const lockedVersion = (node: Expr, args: Expr[]): Expr => {
    const [a, b] = args;
    if (node.op === "delayed") return lookUp(node, a);
    if (node.op === "integral") {
      const integral = withArgs(node, args) as Integral;
      for (const time of lookupTimesAtLimits(integral) ?? []) if (time.op !== "time") tracks.of(time);
      return integral;
    }
    if (!varying.has(node) || insideIntegral.has(node)) return withArgs(node, args);
    if (node.op === "lt" || node.op === "le" || node.op === "floor") return lock(apply(node.op, ...args));
    if (node.op === "min") return apply("if", lock(apply("le", a, b)), a, b);
    if (node.op === "max") return apply("if", lock(apply("le", b, a)), a, b);
    return node.op === "abs" ? apply("if", lock(apply("lt", a, ZERO)), neg(a), a) : withArgs(node, args);
  };

  const versions = fold<Versions>(roots, (node, args) => {
    const lockedArgs = args.map((arg) => arg.locked);
    const locked = lockedVersion(node, lockedArgs);
    if (node.op === "delayed" || node.op === "integral") return { locked, live: locked };
    const liveArgs = args.map((arg) => arg.live);
    return { locked, live: withArgs(node, liveArgs) };
  });

  const hasMode = (root: Expr): boolean => contains([root], (node) => slots.of(node)?.kind === "mode");
  const guarded = versions.map(({ locked, live }) =>
    hasMode(locked) && contains([locked], isPartial) ? apply("if", apply("eq", locked, locked), locked, live) : locked,
  );
  return { roots: versions.map(({ locked }) => locked), guarded, switches, tracks: tracks.items, lags, lagged };
}

/** The nodes that vary with an integration variable. A whole integral does not. */
function dependsOnDummy(roots: readonly Expr[]): Set<Expr> {
  const found = new Set<Expr>();
  for (const node of nodesOf(roots)) {
    if (node.op === "dummy" || (node.op !== "integral" && node.args.some((arg) => found.has(arg)))) found.add(node);
  }
  return found;
}

function isPartial({ op, args: [, exponent] }: Expr): boolean {
  return op === "pow" ? !(exponent.op === "constant" && Number.isInteger(exponent.value)) : PARTIAL_FUNCTIONS.has(op);
}

/** A look-up exactly at a mark reads the later side, so the upper bound stands just short of its mark. */
function heldOnTrack(time: Expr, track: number, slots: Slots): Expr {
  const [lowest, next] = [slots.node("track", 2 * track), slots.node("track", 2 * track + 1)];
  const highest = sub(next, add(mul(apply("abs", next), constant(Number.EPSILON)), constant(1e-300)));
  return apply("min", apply("max", time, lowest), highest);
}

/** The times that an integrand reads at the two limits, where they move in step with its variable. */
export function lookupTimesAtLimits({ args: [integrand, ...limits] }: Integral): Expr[] | undefined {
  const moving = dependsOnDummy([integrand]);
  for (const node of nodesOf([integrand])) {
    const line = node.op === "delayed" && moving.has(node) ? affineIn(node.args[0], "dummy") : undefined;
    if (line) return limits.map((limit) => add(line.offset, mul(line.slope, limit)));
  }
  return undefined;
}
