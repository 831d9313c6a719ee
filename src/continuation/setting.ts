// A model with one or two parameters set free: what every system of equilibria needs to know.

import { MOST_ROOTS, type Spectrum } from "../analysis/roots.js";
import type { ContinuationProgram } from "../codegen/continuation.js";
import type { DenseSolver } from "../engine/dense-solver.js";
import type { Direction, RestDerivatives, RestPoint } from "../engine/rest-derivatives.js";
import { type Mode, unstableCount } from "./crossings.js";
import { type Range, spread, withFree } from "./ranges.js";
import { unitVector } from "./vectors.js";
import type { Workbench } from "./workbench.js";

/** An equilibrium to start from. */
export interface Seed {
  readonly state: Float64Array;
  readonly free: readonly number[];
}

/** Roots beyond the unstable ones that are watched for an approach to the axis. */
const WATCHED_ROOTS = 6;
/** Less than this part of its unit, a state counts as zero. */
const NEGLIGIBLE = 1e-9;
const RUNAWAY = 1e4;

export class Setting {
  readonly derivatives: RestDerivatives;
  readonly program: ContinuationProgram;
  readonly solver: DenseSolver;
  /** A constant change of each state, then a change of each free parameter. */
  readonly axes: readonly Direction[];
  /** The least unit of each state. */
  private readonly floors: Float64Array;
  private readonly ceilings: Float64Array;
  private unstableRoots = 0;

  /** `samples` are equilibria from across the ranges, which tell the sizes of the states. */
  constructor(
    readonly bench: Workbench,
    readonly ranges: readonly Range[],
    samples: readonly Seed[],
    private readonly fixed: Float64Array = bench.parameters,
  ) {
    this.derivatives = bench.derivativesIn(ranges);
    this.program = this.derivatives.program;
    this.solver = bench.solver;
    const count = this.program.stateCount;
    this.axes = Array.from({ length: count + ranges.length }, (_, k) => {
      const axis = unitVector(count + ranges.length, k);
      return { re: axis.slice(0, count), im: new Float64Array(count), frequency: 0, free: axis.slice(count) };
    });
    const sizes = Array.from(bench.startSizes, (start, i) => {
      const seen = samples.map(({ state }) => Math.abs(state[i])).filter((size) => size > 1e-14 * start);
      return seen.length > 0 ? seen.sort((a, b) => a - b) : [start];
    });
    this.floors = Float64Array.from(sizes, (seen) => Math.max(seen[0], 1e-3 * seen[seen.length >> 1]));
    this.ceilings = bench.startSizes.map((start, i) => Math.max(start, sizes[i][sizes[i].length - 1]));
  }

  parametersAt(free: ArrayLike<number>): Float64Array {
    return withFree(this.fixed, this.ranges, free);
  }

  pointAt(state: Float64Array, free: ArrayLike<number>): RestPoint {
    return this.derivatives.at(state, this.parametersAt(free));
  }

  stateUnits(state: Float64Array): Float64Array {
    return this.floors.map((floor, i) => Math.max(floor, Math.abs(state[i])));
  }

  /** The rightmost roots: all the unstable ones and some more. Undefined when they could not be verified. */
  modesAt(state: Float64Array, free: ArrayLike<number>): Mode[] | undefined {
    const parameters = this.parametersAt(free);
    const rootsBeyond = (unstable: number): Spectrum =>
      this.bench.roots.at(parameters, state, Math.min(MOST_ROOTS, unstable + WATCHED_ROOTS));
    const first = rootsBeyond(this.unstableRoots);
    const hasEnough = !(
      first.unstableRoots > 2 * this.unstableRoots + 2 || first.roots[first.roots.length - 1]?.re > 0
    );
    const { roots, unstableRoots } = hasEnough ? first : rootsBeyond(first.unstableRoots || 0);
    this.unstableRoots = roots.filter(({ re }) => re > 0).length;
    const modes: Mode[] = [];
    for (const { re, im } of roots) for (let k = im > 0 ? 2 : 1; k > 0; k--) modes.push({ growth: re, frequency: im });
    return unstableCount({ modes, noise: 0 }) === unstableRoots ? modes : undefined;
  }

  hasZeroRoot(state: Float64Array, free: ArrayLike<number>): boolean {
    return this.modesAt(state, free)?.some(({ growth, frequency }) => growth === 0 && frequency === 0) ?? false;
  }

  kindOf(state: Float64Array): "disease-free" | "endemic" | "equilibrium" {
    const { states } = this.bench.model;
    if (!states.some(({ infected }) => infected)) return "equilibrium";
    const present = states.some(({ infected }, i) => infected && Math.abs(state[i]) > NEGLIGIBLE * this.floors[i]);
    return present ? "endemic" : "disease-free";
  }

  /** Whether an equilibrium lacks a state that the followed one has, as the disease-free one does above R0 = 1. */
  isDisplaced(state: Float64Array, free: ArrayLike<number>): boolean {
    const followed = this.bench.equilibria.followed(this.parametersAt(free))?.state;
    const isZero = (value: number, i: number): boolean => Math.abs(value) <= NEGLIGIBLE * this.floors[i];
    return followed?.some((value, i) => !isZero(value, i) && isZero(state[i], i)) ?? false;
  }

  /** The position of the `nonnegative` or `infected` state that is furthest below zero, or −1 when none is. */
  negativeState(state: Float64Array): number {
    const levels = this.bench.model.states.map(({ nonnegative, infected }, i) =>
      nonnegative || infected ? state[i] / this.floors[i] : 0,
    );
    const lowest = Math.min(...levels);
    return lowest < -NEGLIGIBLE ? levels.indexOf(lowest) : -1;
  }

  /** The position of a state that has grown far beyond every size that it was seen to have, or −1. */
  runawayState(state: Float64Array): number {
    return state.findIndex((value, i) => Math.abs(value) > RUNAWAY * this.ceilings[i]);
  }

  /** With zero for what is only rounding error. */
  tidy(state: Float64Array): Float64Array {
    return state.map((value, i) => (Math.abs(value) < 1e-13 * this.floors[i] ? 0 : value));
  }
}

/**
 * The equilibrium that a map follows, at the parameter's present value and at `count` more. `near` chooses one at the
 * present value, so then only that is a seed, with two close by in case it is a special point.
 */
export function survey(
  bench: Workbench,
  range: Range,
  fixed: Float64Array,
  count: number,
): { seeds: Seed[]; samples: Seed[] } {
  const { index, low, high } = range;
  const clamp = (value: number): number => Math.min(high, Math.max(low, value));
  const followedAt = (values: readonly number[]): Seed[] =>
    values.flatMap((value) => {
      const state = bench.equilibria.followed(withFree(fixed, [range], [value]))?.state;
      return state ? [{ state, free: [value] }] : [];
    });
  const present = clamp(fixed[index]);
  const samples = followedAt([present, ...spread(range, count)]);
  if (!bench.near) return { seeds: samples, samples };
  return { seeds: followedAt([0, 1e-3, -1e-3].map((shift) => clamp(present + shift * (high - low)))), samples };
}
