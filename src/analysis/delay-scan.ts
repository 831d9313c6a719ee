// Finds the first crossing by following an equilibrium along the delay and counting its unstable roots.
import { parameterValues } from "../model/model.js";
import type { DelayParameter } from "./delay-parameter.js";
import { type Equilibrium, EquilibriumFinder } from "./equilibria.js";
import type { Crossing } from "./exact/crossings.js";
import { MOST_ROOTS, RootFinder, type Spectrum } from "./roots.js";

/** The delays tried grow as squares, so that they lie closest where roots move fastest. */
export const SCAN_STEPS = 200;
/** Relative width at which halving stops. The crossing itself is then interpolated. */
const NARROW = 1e-7;

export interface Scan {
  /** The delays over which the equilibrium was followed. */
  readonly searched: readonly [number, number];
  /** At the start of that range. */
  readonly unstableRoots: number;
  readonly crossing?: Crossing;
}

interface Sample {
  readonly delay: number;
  readonly equilibrium: Equilibrium;
  readonly unstableRoots: number;
}

export class DelayScanner {
  private readonly equilibria: EquilibriumFinder;
  private readonly roots: RootFinder;
  private readonly values: Float64Array;

  constructor(private readonly delay: DelayParameter) {
    this.equilibria = new EquilibriumFinder(delay.model);
    this.roots = new RootFinder(delay.model);
    this.values = parameterValues(delay.model);
  }

  /** From an equilibrium at the model's own delay. Undefined if it cannot be followed into the range. */
  scan(equilibrium: Equilibrium, longest: number): Scan | undefined {
    const grid = Array.from({ length: SCAN_STEPS + 1 }, (_, i) => longest * (i / SCAN_STEPS) ** 2);
    const first = this.lowest(equilibrium, grid);
    if (!first || first.delay >= longest) return undefined;
    const upTo = (end: number): Scan => ({ searched: [first.delay, end], unstableRoots: first.unstableRoots });
    let before = first;
    for (const delay of grid.filter((value) => value > first.delay)) {
      let after = this.sample(delay, before);
      let end = delay;
      // Narrows to where the count changes or the equilibrium ends. A long step may merely have lost it.
      for (let step = 0; step < 200 && after?.unstableRoots !== first.unstableRoots; step++) {
        if (end - before.delay <= NARROW * end || end <= NARROW ** 2 * longest) break;
        const middle = this.sample((before.delay + end) / 2, before);
        if (middle?.unstableRoots !== first.unstableRoots) [after, end] = [middle, (before.delay + end) / 2];
        else [before, after] = [middle, after ?? this.sample(end, middle)];
      }
      if (!after) return upTo(before.delay);
      if (after.unstableRoots !== first.unstableRoots) {
        const crossing = this.crossingBetween(before, after);
        return { ...upTo(crossing?.delay ?? before.delay), crossing };
      }
      before = after;
    }
    return upTo(longest);
  }

  /** Walks down to the least delay of the grid at which the equilibrium exists and its roots can be counted. */
  private lowest(equilibrium: Equilibrium, grid: readonly number[]): Sample | undefined {
    const path = [{ delay: this.values[this.delay.index], equilibrium }];
    for (const delay of grid.filter((value) => value < path[0].delay).reverse()) {
      const next = this.follow(delay, path[0]);
      if (!next) break;
      path.unshift({ delay, equilibrium: next });
    }
    for (const point of path) {
      const sample = this.sample(point.delay, point);
      if (sample) return sample;
    }
    return undefined;
  }

  private parametersAt(delay: number): Float64Array {
    return this.values.with(this.delay.index, delay);
  }

  /** The step must lead back to where it came from, or Newton's method has jumped to another equilibrium. */
  private follow(delay: number, from: Omit<Sample, "unstableRoots">): Equilibrium | undefined {
    if (this.delay.pure) return from.equilibrium;
    const { kind, state } = from.equilibrium;
    const next = this.equilibria.refine(this.parametersAt(delay), state);
    if (next?.kind !== kind) return undefined;
    if (next.state.some((value, i) => value < 0 && this.delay.model.states[i].nonnegative)) return undefined;
    if (!next.isolated) return next;
    const back = this.equilibria.refine(this.parametersAt(from.delay), next.state)?.state;
    const size = Math.max(...state.map(Math.abs), ...next.state.map(Math.abs));
    const returns = back?.every((value, i) => Math.abs(value - state[i]) <= 1e-5 * Math.abs(state[i]) + 1e-12 * size);
    return returns ? next : undefined;
  }

  private sample(delay: number, from: Omit<Sample, "unstableRoots">): Sample | undefined {
    const equilibrium = this.follow(delay, from);
    if (!equilibrium) return undefined;
    const { status, unstableRoots } = this.roots.at(this.parametersAt(delay), equilibrium.state, 1);
    return status === "ok" ? { delay, equilibrium, unstableRoots } : undefined;
  }

  /** The root that crosses is the last unstable one on one side, and the nearest to that on the other. */
  private crossingBetween(before: Sample, after: Sample): Crossing | undefined {
    const [calm, restless] = before.unstableRoots < after.unstableRoots ? [before, after] : [after, before];
    const [left, right] = [calm, restless].map(({ delay, equilibrium }) => {
      // Roots that stay on the axis, as a conserved total's does, come between the two.
      const at = (count: number): Spectrum => this.roots.at(this.parametersAt(delay), equilibrium.state, count);
      return at(Math.min(MOST_ROOTS, restless.unstableRoots + at(1).criticalRoots + 1)).roots;
    });
    const root = right.findLast(({ re }) => re > 0);
    if (!root) return undefined;
    const distance = ({ re, im }: typeof root): number => Math.hypot(re - root.re, im - root.im);
    const [partner] = left.filter(({ re }) => re <= 0).sort((a, b) => distance(a) - distance(b));
    if (!partner) return undefined;
    const share = partner.re / (partner.re - root.re);
    return {
      delay: calm.delay + share * (restless.delay - calm.delay),
      frequency: partner.im + share * (root.im - partner.im),
      speed: (root.re - partner.re) / (restless.delay - calm.delay),
    };
  }
}
