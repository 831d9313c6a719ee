// Sorts finished runs by where they ended up.
import type { Regime } from "./long-run.js";

/** Each state's range over the last part of a run. */
export interface Ending {
  readonly regime: Regime;
  readonly period: number;
  readonly min: ArrayLike<number>;
  readonly max: ArrayLike<number>;
}

export interface Group extends Ending {
  readonly runs: number[];
}

/** Of a state's size. A steady run may be this far from its limit. */
const SAME_PLACE = 0.01;
/** Of a state's range of histories, for states that end near 0. */
const NEAR_ZERO = 1e-4;
const MOST_GROUPS = 100;

/** `scales` holds the width of each state's range of histories. The largest group comes first. */
export function groupEndings(endings: readonly Ending[], scales: readonly number[]): Group[] {
  const groups: Group[] = [];
  for (const [run, ending] of endings.entries()) {
    if (ending.regime === "diverged" || ending.regime === "undecided") continue;
    const group = groups.find((candidate) => sameAttractor(candidate, ending, scales));
    if (group) group.runs.push(run);
    else if (groups.length < MOST_GROUPS) groups.push({ ...ending, runs: [run] });
  }
  return groups.sort((a, b) => b.runs.length - a.runs.length);
}

function sameAttractor(a: Ending, b: Ending, scales: readonly number[]): boolean {
  if (a.regime !== b.regime || Math.abs(a.period - b.period) > SAME_PLACE * a.period) return false;
  return scales.every((scale, i) => {
    const allowed = SAME_PLACE * Math.max(Math.abs(a.min[i]), Math.abs(a.max[i])) + NEAR_ZERO * scale;
    // Chaotic runs see different parts of one attractor, so they need only overlap.
    if (a.regime === "chaotic") return a.min[i] <= b.max[i] + allowed && b.min[i] <= a.max[i] + allowed;
    return Math.abs(a.min[i] - b.min[i]) <= allowed && Math.abs(a.max[i] - b.max[i]) <= allowed;
  });
}
