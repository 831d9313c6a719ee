// Finds the first crossing by following an equilibrium along the delay and counting its unstable roots.
import { parameterValues } from "../model/model.js";
import type { DelayParameter } from "./delay-parameter.js";
import { type Equilibrium, EquilibriumFinder } from "./equilibria.js";
import type { Crossing } from "./exact/crossings.js";
import { MOST_ROOTS, RootFinder } from "./roots.js";

/** The delays tried grow as squares, so that they lie closest where roots move fastest. */
const SCAN_STEPS = 200;
const MOST_HALVINGS = 200;
/** Relative width at which halving stops. The crossing itself is then interpolated. */
const NARROW = 1e-7;

export interface Scan {
  /** The delays over which the equilibrium was followed. */
  readonly searched: readonly [number, number];
  /** At the start of that range. */
  readonly unstableRoots: number;
  readonly crossing?: Crossing;
}

interface Position {
  readonly delay: number;
  readonly equilibrium: Equilibrium;
}

interface Sample extends Position {
  readonly unstableRoots: number;
  readonly criticalRoots: number;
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
      const [last, after] = this.advance(before, delay, NARROW ** 2 * longest);
      if (!after) return upTo(last.delay);
      if (after.unstableRoots !== first.unstableRoots) {
        const crossing = this.crossingBetween(last, after);
        return { ...upTo(crossing?.delay ?? last.delay), crossing };
      }
      before = after;
    }
    return upTo(longest);
  }

  /** Steps to `target`, or else narrows to two samples around where the count changes or the equilibrium ends. */
  private advance(start: Sample, target: number, resolution: number): [Sample, Sample | undefined] {
    let [before, after, end] = [start, this.sample(target, start), target];
    for (let step = 0; step < MOST_HALVINGS && after?.unstableRoots !== start.unstableRoots; step++) {
      const width = end - before.delay;
      if (width <= NARROW * end + resolution) break;
      const middle = this.sample(end - width / 2, before);
      // A root very near the axis may defy the count, and the two sides are then close enough.
      if (!middle && after && width <= Math.sqrt(NARROW) * end) break;
      if (middle?.unstableRoots !== start.unstableRoots) [after, end] = [middle, end - width / 2];
      else [before, after] = [middle, after ?? this.sample(end, middle)];
      // It was only the length of the step that lost the equilibrium.
      if (after?.unstableRoots === start.unstableRoots && end < target)
        [before, after, end] = [after, this.sample(target, after), target];
    }
    return [before, after];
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
  private follow(delay: number, from: Position): Equilibrium | undefined {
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

  private sample(delay: number, from: Position): Sample | undefined {
    const equilibrium = this.follow(delay, from);
    if (!equilibrium) return undefined;
    const { status, unstableRoots, criticalRoots } = this.roots.at(this.parametersAt(delay), equilibrium.state, 1);
    return status === "ok" ? { delay, equilibrium, unstableRoots, criticalRoots } : undefined;
  }

  /** The root that crosses is the last unstable one on one side, and the nearest to that on the other. */
  private crossingBetween(before: Sample, after: Sample): Crossing | undefined {
    const [calm, restless] = before.unstableRoots < after.unstableRoots ? [before, after] : [after, before];
    // Roots that stay on the axis, as a conserved total's does, come between the two.
    const count = Math.min(MOST_ROOTS, restless.unstableRoots + calm.criticalRoots + 1);
    const [left, right] = [calm, restless].map(({ delay, equilibrium }) => {
      return this.roots.at(this.parametersAt(delay), equilibrium.state, count).roots;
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
