// Profile likelihood (Raue et al., Bioinformatics 25, 2009): hold one parameter at a value and fit the others again.

import { plus } from "../model/vectors.js";
import { clamp, minus } from "./algebra.js";
import { type LeastSquares, lowest, minimize } from "./levenberg-marquardt.js";
import { sideBySide, type Task } from "./tasks.js";

export interface ProfilePoint {
  readonly point: Float64Array;
  readonly objective: number;
}

export interface ProfilePlan {
  readonly best: ProfilePoint;
  /** The rise of the objective at the ends of an interval. */
  readonly rise: number;
  /** For each coordinate, the half-width of its interval in the linear approximation. */
  readonly halfWidths: readonly number[];
}

export interface HalfProfile {
  /** Outwards from the fit. */
  readonly points: readonly ProfilePoint[];
  /** Where the objective has risen by `rise`; NaN if it does not before the bound, or before the runs fail. */
  readonly crossing: number;
}

export const MOST_PROFILE_POINTS = 48;
const REFINEMENTS = 2;
/** Steps are measured in height: the square root of the rise, which is linear for a parabola and 1 at the crossing. */
const WANTED_CLIMB = 0.22;
const LAST_HEIGHT = 1.15;
const FEWEST_STEPS_ACROSS = 12;

export function* halfProfile(plan: ProfilePlan, problem: LeastSquares, index: number, side: 1 | -1): Task<HalfProfile> {
  const { ranges } = problem;
  const { low, high } = ranges[index];
  const heightOf = ({ objective }: ProfilePoint): number =>
    Math.sqrt(Math.max(0, objective - plan.best.objective) / plan.rise);
  const positionOf = ({ point }: ProfilePoint): number => point[index];

  /** Starts from the last point, and from the line through it and another; the valley may be curved or may bend sharply. */
  function* refit(position: number, near: ProfilePoint, far: ProfilePoint | undefined): Task<ProfilePoint | undefined> {
    const held = ranges.with(index, { low: position, high: position });
    const starts = [near.point];
    if (far) {
      const share = (position - positionOf(near)) / (positionOf(far) - positionOf(near));
      starts.push(plus(near.point, share, minus(far.point, near.point)));
    }
    const inRange = starts.map((start) => start.map((value, i) => clamp(value, held[i].low, held[i].high)));
    return lowest(yield* sideBySide(inRange.map((start) => minimize(start, { ...problem, ranges: held }))));
  }

  const path = [plan.best];
  const longestStep = (high - low) / FEWEST_STEPS_ACROSS;
  let step = Math.min(WANTED_CLIMB * plan.halfWidths[index], longestStep);
  for (let attempt = 0, retreats = 0; attempt < MOST_PROFILE_POINTS - REFINEMENTS; attempt++) {
    const last = path[path.length - 1];
    const position = clamp(positionOf(last) + side * step, low, high);
    if (position === positionOf(last) || heightOf(last) >= LAST_HEIGHT) break;
    const next = yield* refit(position, last, path.at(-2));
    const climb = next ? heightOf(next) - heightOf(last) : Number.POSITIVE_INFINITY;
    step = Math.min(
      longestStep,
      Math.abs(position - positionOf(last)) * clamp(WANTED_CLIMB / Math.abs(climb), 0.25, 3),
    );
    // A sudden climb is mostly a search that lost the valley, which would make the interval too tight.
    if (next && (climb <= 2 * WANTED_CLIMB || retreats >= 3)) [path[path.length], retreats] = [next, 0];
    else retreats++;
  }

  for (let refinement = 0; ; refinement++) {
    const outside = path.findIndex((point) => heightOf(point) >= 1);
    if (outside < 0) return { points: path.slice(1), crossing: Number.NaN };
    const [below, above] = [path[outside - 1], path[outside]];
    const share = (1 - heightOf(below)) / (heightOf(above) - heightOf(below));
    const crossing = positionOf(below) + share * (positionOf(above) - positionOf(below));
    const isSettled = refinement === REFINEMENTS || Math.min(1 - heightOf(below), heightOf(above) - 1) < 0.005;
    const between = isSettled ? undefined : yield* refit(crossing, below, above);
    if (!between) return { points: path.slice(1), crossing };
    path.splice(outside, 0, between);
  }
}
