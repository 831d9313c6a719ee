// An epidemic may fall to 1e-30 and come back. Below atol its size is not controlled, so the time of its return is wrong.
import { TRACE_POINTS } from "../engine/tracer.js";
import { longestConstantDelay } from "../model/delays.js";
import { isConstant, ZERO } from "../model/expression.js";
import { rewrite } from "../model/graph.js";
import type { Model } from "../model/model.js";

/** In units of atol: this far up, a state has come back. assembly/reduction/regime.ts has the same figure. */
const RECOVERED = 1e4;

/** Groups of states that stay at 0 once they are there, and so can grow back only from what is left of them. */
export function selfSeededGroups(model: Model): number[][] {
  const assigned = model.events.flatMap(({ assignments }) => assignments.filter(({ target }) => target === "state"));
  const isSelfSeeded = (group: readonly number[]): boolean => {
    const rates = rewrite(
      group.map((index) => model.states[index].rate),
      (node) => {
        if (node.op === "integral") return isConstant(node.args[0], 0) ? ZERO : undefined;
        return (node.op === "state" || node.op === "delayed") && group.includes(node.index) ? ZERO : undefined;
      },
    );
    return rates.every((rate) => isConstant(rate, 0)) && !assigned.some(({ index }) => group.includes(index));
  };
  const infected = model.states.flatMap((state, index) => (state.infected ? [index] : []));
  const singles = model.states.map((_, index) => [index]);
  return [...singles, ...(infected.length > 1 ? [infected] : [])].filter(isSelfSeeded);
}

export interface Regrowth {
  readonly group: readonly number[];
  /** When it fell below atol. */
  readonly t: number;
}

/** Watches the steps of a run. Its observables must begin with the states. */
export class RegrowthWatch {
  readonly found: Regrowth[] = [];
  private readonly spells: { group: number[]; since: number; isLost: boolean; isReported: boolean }[];
  private readonly delay: number;

  constructor(
    model: Model,
    private readonly atol: number,
  ) {
    this.spells = selfSeededGroups(model).map((group) => ({
      group,
      since: Number.NaN,
      isLost: false,
      isReported: false,
    }));
    this.delay = longestConstantDelay(model);
  }

  see(points: Float64Array, until: number): void {
    const end = points.length - points.length / TRACE_POINTS;
    for (const spell of points[0] < until ? this.spells : []) {
      let size = 0;
      for (const state of spell.group)
        size = Math.max(size, Math.abs(points[1 + state]), Math.abs(points[end + 1 + state]));
      if (spell.isLost && !spell.isReported && size > RECOVERED * this.atol) {
        spell.isReported = true;
        this.found.push({ group: spell.group, t: spell.since });
      } else if (!spell.isLost) {
        // A state that only passes through 0 is not small for a whole delay.
        spell.since = size >= this.atol ? Number.NaN : Number.isNaN(spell.since) ? points[0] : spell.since;
        spell.isLost = points[end] - spell.since > this.delay;
      }
    }
  }
}
