// Walks along a curve. The step shrinks until the curve is nearly straight over it, and until every change of
// stability within it is a single one that can be located.

import { plus } from "../model/vectors.js";
import {
  type Crossing,
  crossingBetween,
  type Mode,
  mayHideCrossing,
  type Reading,
  unstableCount,
} from "./crossings.js";
import { Arc, correct, reversed, type Station, type System } from "./curve.js";
import type { BranchEnd, PointDetails, Solution } from "./types.js";
import { unitVector, weightedDot, weightedNorm } from "./vectors.js";

export interface Located<S extends System> {
  readonly station: Station<S>;
  readonly special?: PointDetails;
  /** The branch ends here. */
  readonly end?: BranchEnd;
}

/** Limits on one unknown. A negative index counts from the end. */
export interface Bound {
  readonly index: number;
  readonly low: number;
  readonly high: number;
}

/** What differs from one kind of solution to another. */
export interface Subject<S extends System> {
  readonly bounds: readonly Bound[];
  readonly mostPoints: number;
  readonly mostUnverified: number;
  /** Whether the modes can jump. */
  readonly hasSwitches: boolean;
  /** Growth within this of zero is taken for zero. */
  readonly noise: number;
  /** The arclength over which the slopes of the modes are differenced. */
  readonly nudge: number;
  longestStep(from: Station<S>): number;
  /** The same point in a system that is centred on it, or the reason why there is none. */
  recentre(station: Station<S>): Station<S> | BranchEnd;
  /** The leading modes by falling growth, without those that are critical all along. Undefined when unverified. */
  modes(system: S, z: Float64Array): Mode[] | undefined;
  /** The special points and the ends within a step. Undefined when one of them cannot be located. */
  locate(arc: Arc<S>, crossing: Crossing | undefined): Located<S>[] | undefined;
  describe(station: Station<S>): Omit<Solution, "unstable">;
  /** Why the branch should end at a point with these modes, if it should. */
  halt(station: Station<S>, modes: readonly Mode[]): BranchEnd | undefined;
  /** Why no step from here succeeds. */
  diagnose(station: Station<S>): BranchEnd;
}

interface Walk<S extends System> {
  readonly solutions: Solution[];
  /** The steps that were taken. */
  readonly arcs: Arc<S>[];
  readonly end: BranchEnd;
}

interface Visit<S extends System> {
  readonly station: Station<S>;
  readonly reading: Reading | undefined;
}

interface Step<S extends System> extends Visit<S> {
  readonly arc: Arc<S>;
  readonly located: Located<S>[] | undefined;
  readonly end: BranchEnd | undefined;
}

const SHORTEST_STEP = 1e-9;
/** A step this short may turn a corner. */
const CORNER_STEP = 8e-9;
/** Below this a mode that only touches the boundary no longer holds the step back. */
const FINEST_SEARCH = 1e-5;
/** Modes that cross within this of each other cross together. */
const FINEST_SPLIT = 1e-7;
/** Below this a point whose modes cannot be verified is accepted. */
const FINEST_RETRY = 2e-3;
const LARGEST_TURN = 0.2;

const RANGE: BranchEnd = { reason: "range", message: "it reaches the end of the range" };
const CLOSED: BranchEnd = { reason: "closed", message: "it closes on itself" };
const UNVERIFIED: BranchEnd = { reason: "limit", message: "its stability can no longer be verified" };
const SWITCH: PointDetails = {
  type: "switch",
  description: "A switch in the model (if, min, max or abs) changes the stability at a stroke.",
};

/** Where a crossing mode's growth is zero, with that mode. */
export function locateCrossing<S extends System>(
  subject: Subject<S>,
  arc: Arc<S>,
  { rank }: Crossing,
): { station: Station<S>; modes: Mode[] } | undefined {
  const growth = ({ system, z }: Station<S>): number => subject.modes(system, z)?.[rank]?.growth ?? Number.NaN;
  const station = arc.findZero(growth);
  const modes = station && subject.modes(station.system, station.z);
  return station && modes && { station, modes };
}

/** Follows a curve from a point, in the direction of its tangent. */
export function follow<S extends System>(subject: Subject<S>, start: Station<S>): Walk<S> {
  const solutions: Solution[] = [];
  const arcs: Arc<S>[] = [];
  let visit: Visit<S> = { station: start, reading: read(subject, start) };
  solutions.push({ ...subject.describe(start), unstable: countOf(visit) });
  let length = subject.longestStep(start) / 3;
  let blindSteps = 0;
  while (arcs.length < subject.mostPoints) {
    if (room(subject, visit.station).distance < SHORTEST_STEP) return { solutions, arcs, end: RANGE };
    length = Math.min(length, subject.longestStep(visit.station));
    const step = attempt(subject, visit, length, arcs.length > 2 ? start : undefined);
    if ("reason" in step) return { solutions, arcs, end: step };
    if ("retry" in step) {
      length = step.retry;
      if (length >= SHORTEST_STEP) continue;
      // A system may be singular at the very end of the range, as where a rate is zero.
      const atEnd = room(subject, visit.station).distance < FINEST_SEARCH;
      return { solutions, arcs, end: atEnd ? RANGE : subject.diagnose(visit.station) };
    }
    arcs.push(step.arc);
    const end =
      record(subject, visit, step, solutions) ?? (step.reading && subject.halt(step.station, step.reading.modes));
    if (end) return { solutions, arcs, end };
    if (!step.reading && ++blindSteps > subject.mostUnverified) return { solutions, arcs, end: UNVERIFIED };
    length *= Math.max(0.5, Math.min(2, (0.6 * LARGEST_TURN) / turn(visit.station, step.arc.end)));
    visit = step;
  }
  return { solutions, arcs, end: { reason: "limit", message: `it has reached ${subject.mostPoints} points` } };
}

/** Follows a curve both ways, and joins the halves in the direction of the tangent. */
export function followBothWays<S extends System>(
  subject: Subject<S>,
  start: Station<S>,
): { solutions: Solution[]; arcs: Arc<S>[]; ends: [BranchEnd, BranchEnd] } {
  const ahead = follow(subject, start);
  if (ahead.end.reason === "closed") return { ...ahead, ends: [ahead.end, ahead.end] };
  const behind = follow(subject, reversed(start));
  return {
    solutions: [...behind.solutions.slice(1).reverse(), ...ahead.solutions],
    arcs: [...behind.arcs, ...ahead.arcs],
    ends: [behind.end, ahead.end],
  };
}

function attempt<S extends System>(
  subject: Subject<S>,
  from: Visit<S>,
  length: number,
  home: Station<S> | undefined,
): Step<S> | BranchEnd | { retry: number } {
  const shorter = { retry: Math.min(length, room(subject, from.station).distance) / 2 };
  const reached = advance(subject, from.station, length);
  if (!reached) return shorter;
  const closes = home?.z.length === reached.z.length && new Arc(from.station, reached).holds(home.z);
  const arc = new Arc(from.station, closes ? home : reached);
  const station = subject.recentre(arc.end);
  if ("reason" in station) return station;
  const reading = read(subject, station);
  const crossing = from.reading && reading && crossingBetween(from.reading, reading, arc.length);
  // A count that fails only here, as next to a multiple root, must not hide what happens on either side.
  if (from.reading && !reading && arc.length > FINEST_RETRY) return shorter;
  const mayHide = from.reading && reading && mayHideCrossing(from.reading, reading, arc.length);
  if (mayHide && arc.length > FINEST_SEARCH) return shorter;
  const splittable = arc.length > FINEST_SPLIT;
  const jumps = subject.hasSwitches && crossing?.jumps;
  if (crossing && (!crossing.single || jumps) && splittable) return shorter;
  const located = jumps ? [{ station: arc.end, special: SWITCH }] : subject.locate(arc, crossing);
  return located || !splittable ? { station, reading, arc, located, end: closes ? CLOSED : undefined } : shorter;
}

/** One predictor and corrector step. It stops short on a bound, beyond which the model may have no meaning. */
function advance<S extends System>(subject: Subject<S>, from: Station<S>, length: number): Station<S> | undefined {
  const { system, z, tangent } = from;
  const { distance, index, value } = room(subject, from);
  const lands = distance <= length;
  const guess = plus(z, Math.min(length, distance), tangent);
  if (lands) guess[index] = value;
  const across = lands ? unitVector(z.length, index).map((one) => one * Math.sign(tangent[index])) : tangent;
  const reached = correct(system, guess, across);
  if (!reached) return undefined;
  if (lands) reached.z[index] = value;
  const inside = subject.bounds.every(({ index, low, high }) => {
    const at = reached.z.at(index) as number;
    return at >= low && at <= high;
  });
  const swerve = weightedNorm(system.weights, plus(reached.z, -1, guess)) / Math.min(length, distance);
  // What still turns over the shortest steps is a corner, made by a switch in the model.
  const smooth = length < CORNER_STEP ? swerve <= 10 : Math.max(swerve, turn(from, reached)) <= LARGEST_TURN;
  return inside && smooth ? reached : undefined;
}

/** The first bound that the tangent meets. */
function room<S extends System>(
  { bounds }: Subject<S>,
  { z, tangent }: Station<S>,
): { distance: number; index: number; value: number } {
  const meetings = bounds.map((bound) => {
    const index = (bound.index + z.length) % z.length;
    const value = tangent[index] > 0 ? bound.high : bound.low;
    const distance = tangent[index] === 0 ? Number.POSITIVE_INFINITY : (value - z[index]) / tangent[index];
    return { distance, index, value };
  });
  return meetings.reduce((first, next) => (next.distance < first.distance ? next : first));
}

function turn(a: Station, b: Station): number {
  return Math.acos(Math.min(1, weightedDot(a.system.weights, a.tangent, b.tangent)));
}

function read<S extends System>(subject: Subject<S>, station: Station<S>): Reading | undefined {
  const { system, z, tangent } = station;
  const modes = subject.modes(system, z);
  if (!modes) return undefined;
  const nudge = room(subject, station).distance > subject.nudge ? subject.nudge : -subject.nudge;
  const nudged = subject.modes(system, plus(z, nudge, tangent)) ?? [];
  const slopes = modes.map(({ growth }, place) => (nudged[place]?.growth - growth) / nudge);
  return { modes, slopes, noise: subject.noise };
}

function countOf({ reading }: Visit<System>): number {
  return reading ? unstableCount(reading) : Number.NaN;
}

/** Adds a step's points in order, up to the first that ends the branch. */
function record<S extends System>(
  subject: Subject<S>,
  from: Visit<S>,
  step: Step<S>,
  solutions: Solution[],
): BranchEnd | undefined {
  const place = ({ station }: Located<S>): number => step.arc.fractionOf(station.z);
  for (const { station, special, end } of (step.located ?? []).toSorted((a, b) => place(a) - place(b))) {
    const unstable = special ? Math.min(countOf(from), countOf(step)) : countOf(from);
    solutions.push({ ...subject.describe(station), unstable, special });
    if (end) return end;
  }
  solutions.push({ ...subject.describe(step.station), unstable: countOf(step), unresolved: !step.located });
  return step.end;
}
