// Decides whether one step along a branch can have hidden a change of stability.

/** A characteristic root or a Floquet multiplier. Both of a conjugate pair are listed. */
export interface Mode {
  /** Positive when unstable. */
  readonly growth: number;
  /** Zero for a real root or a positive multiplier. */
  readonly frequency: number;
}

/** The leading modes of a solution, by falling growth. */
export interface Reading {
  readonly modes: readonly Mode[];
  /** The derivative in arclength of the growth of the first, the second, … */
  readonly slopes: readonly number[];
  /** Growth within this of zero is taken for zero. */
  readonly noise: number;
}

export function unstableCount({ modes, noise }: Pick<Reading, "modes" | "noise">): number {
  return modes.filter(({ growth }) => growth > noise).length;
}

/** The modes that crossed, by their places in a reading. */
export interface Crossing {
  /** The place of the mode whose growth is the test function. */
  readonly rank: number;
  readonly count: number;
  /** Whether they are one real mode or one conjugate pair. */
  readonly single: boolean;
  /** Of the mode at `rank`, where it is unstable. */
  readonly frequency: number;
  /** Whether its growth changed by far more than its slopes explain, as at a switch in the model. */
  readonly jumps: boolean;
}

export function crossingBetween(before: Reading, after: Reading, length: number): Crossing | undefined {
  const counts = [unstableCount(before), unstableCount(after)];
  const [rank, count] = [Math.min(...counts), Math.abs(counts[1] - counts[0])];
  if (count === 0) return undefined;
  const isPair = ({ modes }: Reading): boolean =>
    modes[rank]?.frequency > 0 && modes[rank].growth === modes[rank + 1]?.growth;
  const change = Math.abs(after.modes[rank]?.growth - before.modes[rank]?.growth);
  const gentlest = Math.min(Math.abs(before.slopes[rank]), Math.abs(after.slopes[rank]));
  return {
    rank,
    count,
    single: count === 1 || (count === 2 && isPair(before) && isPair(after)),
    frequency: (counts[0] > counts[1] ? before : after).modes[rank].frequency,
    jumps: change > 1e3 * gentlest * length,
  };
}

/**
 * Whether a mode other than those that crossed heads for the boundary fast enough to reach it within the step, seen
 * from either end. A mode that goes out and comes back is concave in between, so its tangents overshoot and show it.
 */
export function mayHideCrossing(before: Reading, after: Reading, length: number): boolean {
  const { rank = 0, count = 0 } = crossingBetween(before, after, length) ?? {};
  const threatens = ({ modes, slopes, noise }: Reading, distance: number): boolean =>
    modes.some(({ growth }, place) => {
      const crossed = place >= rank && place < rank + count;
      return !crossed && Math.abs(growth) > noise && growth * (growth + slopes[place] * distance) < 0;
    });
  return threatens(before, length) || threatens(after, -length);
}
