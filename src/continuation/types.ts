// One type of branch and one type of special point serve equilibria, orbits and curves in two parameters.

/** What a branch is made of: equilibria, periodic orbits, or bifurcation points in two parameters. */
export type BranchKind = "disease-free" | "endemic" | "equilibrium" | "orbit" | "hopf" | "fold" | "threshold";

export type PointType =
  | "hopf"
  | "fold"
  | "transcritical"
  | "period-doubling"
  | "fold-of-cycles"
  | "torus"
  | "branching-of-cycles"
  | "generalized-hopf"
  | "double-hopf"
  | "zero-hopf"
  | "bogdanov-takens"
  | "cusp"
  | "change-of-direction"
  | "switch";

/** Why a branch ends. After the last two it goes on, but could not be followed. */
export type EndReason =
  | "range"
  | "closed"
  | "threshold"
  | "negative"
  | "displaced"
  | "hopf"
  | "zero-frequency"
  | "unbounded"
  | "infinite-period"
  | "limit"
  | "stalled";

export interface BranchEnd {
  readonly reason: EndReason;
  readonly message: string;
}

export interface Branch {
  readonly kind: BranchKind;
  /** The parameter of `x` at each point, in the order of the curve. */
  readonly x: Float64Array;
  /** The parameter of `y`, on a curve in two parameters. */
  readonly y?: Float64Array;
  /** The equilibrium, or the mean over an orbit. */
  readonly state: Readonly<Record<string, Float64Array>>;
  /**
   * The number of unstable roots, or of multipliers outside the unit circle. Those on the boundary are left out. NaN
   * where it could not be verified.
   */
  readonly unstable: Float64Array;
  /** On orbits. */
  readonly min?: Readonly<Record<string, Float64Array>>;
  readonly max?: Readonly<Record<string, Float64Array>>;
  readonly period?: Float64Array;
  /** On Hopf curves. */
  readonly omega?: Float64Array;
  readonly l1?: Float64Array;
  /** At its first point and at its last. */
  readonly ends: readonly [BranchEnd, BranchEnd];
}

/** What is known at a special point, beside its place. NaN stands for a coefficient that does not exist there. */
export interface PointDetails {
  readonly type: PointType;
  /** What happens there, in a sentence. */
  readonly description: string;
  /** The frequency of the critical roots. */
  readonly omega?: number;
  /** The other frequency of a double-Hopf point. */
  readonly secondOmega?: number;
  readonly criticality?: "supercritical" | "subcritical" | "degenerate";
  readonly c1?: { readonly re: number; readonly im: number };
  readonly l1?: number;
  readonly mu2?: number;
  readonly beta2?: number;
  readonly t2?: number;
  /** At a transcritical point: whether the crossing branch lies on one side of it only. */
  readonly pitchfork?: boolean;
  /** Of the orbit, at a point on a branch of orbits. */
  readonly period?: number;
  /** The argument of the critical multiplier at a torus point, in radians. */
  readonly angle?: number;
  /** At a point on a branch of orbits: how far the parameter moved when the mesh was halved. */
  readonly error?: number;
}

export interface SpecialPoint extends PointDetails {
  /** A position in `branches`, and one in that branch's columns. */
  readonly branch: number;
  readonly index: number;
  readonly state: Readonly<Record<string, number>>;
}

export interface ContinuationWarning {
  readonly code: "stopped-early" | "unverified" | "unresolved" | "negative" | "too-many" | "quadrature" | "family";
  readonly message: string;
}

export interface ContinuationResult<Point extends SpecialPoint> {
  readonly status: "ok" | "no-equilibrium";
  /** Why there is nothing, unless the status is `ok`. */
  readonly message?: string;
  /** By rising value of the parameter `x`. */
  readonly points: readonly Point[];
  readonly branches: readonly Branch[];
  readonly warnings: readonly ContinuationWarning[];
}

/** One point of a branch, while it is being computed. */
export interface Solution {
  /** The values of the free parameters. */
  readonly free: ArrayLike<number>;
  readonly state: Float64Array;
  readonly unstable: number;
  readonly min?: Float64Array;
  readonly max?: Float64Array;
  readonly period?: number;
  readonly omega?: number;
  readonly l1?: number;
  readonly special?: PointDetails;
  /** Stability changes just before it, in a way that could not be explained. */
  readonly unresolved?: boolean;
}

/** A branch, while it is being computed. */
export interface Path {
  readonly kind: BranchKind;
  readonly solutions: readonly Solution[];
  readonly ends: readonly [BranchEnd, BranchEnd];
}
