// Branches of periodic orbits, and their period-doubling, fold and torus points.

import { plus } from "../model/vectors.js";
import type { Crossing, Mode } from "./crossings.js";
import { Arc, inSystem } from "./curve.js";
import { type Bound, type Located, locateCrossing, type Subject } from "./follow.js";
import { floquetMultipliers, isVerified, MULTIPLIER_NOISE, modesOf } from "./multipliers.js";
import { adapted, type OrbitStation, OrbitSystem, onMesh, parameterOf, periodOf } from "./orbit-system.js";
import type { Range } from "./ranges.js";
import type { BranchEnd, PointDetails, Solution } from "./types.js";

const LONGEST_STEP = 0.06;
const WATCHED_MULTIPLIERS = 4;
/** The period is taken to diverge when the parameter moves this little for each relative rise of it. */
const STANDSTILL = 1e-4;
const MOST_HALVINGS = 2;
/** In arclength. */
const NEIGHBOURHOOD = 3e-4;
const LARGEST_SWING = 1e4;
/** A sweep over one period magnifies rounding errors by the largest multiplier. */
const LARGEST_MULTIPLIER = 1e9;
/** Each crossing costs more to locate than the last, and tells less. */
const MOST_GAINED_UNSTABLE = 12;

const TOO_UNSTABLE: BranchEnd = {
  reason: "limit",
  message: "the orbits are too unstable to follow: a multiplier passes 1e9",
};

const TOO_MANY_UNSTABLE: BranchEnd = {
  reason: "limit",
  message: `the orbits are too unstable to follow: over ${MOST_GAINED_UNSTABLE} more multipliers have left the unit circle`,
};

const NO_MESH: Readonly<Record<"too-fine" | "lost", BranchEnd>> = {
  "too-fine": { reason: "limit", message: "the orbit needs a finer mesh than there is room for; try a larger rtol" },
  lost: { reason: "stalled", message: "Newton's method fails on a new mesh" },
};

function parameterSpeed({ system, tangent }: OrbitStation): number {
  return parameterOf(tangent) / system.family.parameterUnit;
}

export class OrbitSubject implements Subject<OrbitSystem> {
  readonly bounds: Bound[];
  readonly mostPoints: number = 500;
  readonly mostUnverified = 12;
  readonly hasSwitches = false;
  readonly noise = MULTIPLIER_NOISE;
  readonly nudge = 1e-4;
  private fewestUnstable = Number.POSITIVE_INFINITY;

  /** `first` is the small orbit that the branch starts from. */
  constructor(
    private readonly range: Range,
    private readonly first: OrbitStation,
  ) {
    this.bounds = [{ index: -1, low: range.low, high: range.high }];
  }

  /** Short enough not to step through an equilibrium, beyond which the branch repeats itself. */
  longestStep({ system, z }: OrbitStation): number {
    return Math.min(LONGEST_STEP, (0.25 * system.size(z)) / Math.sqrt(system.mesh.stateCount));
  }

  recentre(reached: OrbitStation): OrbitStation | BranchEnd {
    const { system, z, tangent } = reached;
    const { family, mesh, units } = system;
    if (system.size(z) < 0.7 * this.first.system.size(this.first.z)) {
      return { reason: "hopf", message: "the orbits shrink to an equilibrium" };
    }
    if (family.floors.some((floor, i) => units[i] > LARGEST_SWING * floor)) {
      return { reason: "unbounded", message: "the orbits grow without bound" };
    }
    const lengthening = periodOf(tangent) / periodOf(z);
    if (
      periodOf(z) > 2 * periodOf(this.first.z) &&
      lengthening > 0.5 &&
      Math.abs(parameterSpeed(reached)) < STANDSTILL
    ) {
      return { reason: "infinite-period", message: "the period grows without bound, as near a homoclinic orbit" };
    }
    const onBound = parameterOf(z) === this.range.low || parameterOf(z) === this.range.high;
    const station = adapted(inSystem(new OrbitSystem(family, mesh, z), reached), onBound);
    return typeof station === "string" ? NO_MESH[station] : station;
  }

  halt(_: OrbitStation, modes: readonly Mode[]): BranchEnd | undefined {
    const unstable = modes.filter(({ growth }) => growth > this.noise).length;
    this.fewestUnstable = Math.min(this.fewestUnstable, unstable);
    if (unstable - this.fewestUnstable > MOST_GAINED_UNSTABLE) return TOO_MANY_UNSTABLE;
    return modes[0]?.growth > Math.log(LARGEST_MULTIPLIER) ? TOO_UNSTABLE : undefined;
  }

  modes(system: OrbitSystem, z: Float64Array): Mode[] | undefined {
    const multipliers = floquetMultipliers(system, z, WATCHED_MULTIPLIERS);
    return isVerified(multipliers) ? modesOf(multipliers) : undefined;
  }

  /** The point is found again on finer meshes until it stays put, which shows its error. */
  locate(arc: Arc<OrbitSystem>, crossing: Crossing | undefined): Located<OrbitSystem>[] | undefined {
    if (!crossing) return [];
    const { rtol, parameterUnit } = arc.start.system.family;
    const isFold = crossing.frequency === 0 && parameterSpeed(arc.start) * parameterSpeed(arc.end) < 0;
    const search = (within: Arc<OrbitSystem>): { station: OrbitStation; modes?: Mode[] } | undefined => {
      const station = isFold ? within.findZero(parameterSpeed) : undefined;
      return isFold ? station && { station } : locateCrossing(this, within, crossing);
    };
    let found = search(arc);
    if (!found) return undefined;
    let error = Number.NaN;
    for (let round = 0; round < MOST_HALVINGS && !(error <= rtol * parameterUnit); round++) {
      const around = finerArcAround(found.station);
      const finer = around && search(around);
      if (!finer) break;
      error = Math.abs(parameterOf(finer.station.z) - parameterOf(found.station.z));
      found = finer;
    }
    const { station, modes } = found;
    const special = modes ? describeCrossing(modes[crossing.rank].frequency) : describeFold(arc.start, this.range.name);
    // Points of one step are put in order on the mesh of its start.
    const place = inSystem(arc.start.system, station);
    return [{ station: place, special: { ...special, period: periodOf(station.z), error } }];
  }

  describe({ system: { mesh }, z }: OrbitStation): Omit<Solution, "unstable"> {
    const [min, max] = [mesh.extremes(z, -1), mesh.extremes(z, 1)];
    return { free: [parameterOf(z)], state: mesh.means(z), min, max, period: periodOf(z) };
  }

  diagnose({ system: { outcome } }: OrbitStation): BranchEnd {
    if (outcome === "negative-delay")
      return { reason: "stalled", message: "a delay would be negative along the orbit" };
    if (outcome === "long-history") return { reason: "limit", message: "the delay spans too many periods" };
    return { reason: "stalled", message: "Newton's method fails however short the step" };
  }
}

/** Only looks where a branch leads, which is far quicker without the multipliers, and gives up sooner. */
export class OrbitScout extends OrbitSubject {
  override readonly mostPoints = 120;

  override modes(): Mode[] {
    return [];
  }
}

/** A short stretch of the branch about a point, on a mesh of half the width. */
function finerArcAround(station: OrbitStation): Arc<OrbitSystem> | undefined {
  const mesh = station.system.mesh.halved();
  const [start, end] = [-NEIGHBOURHOOD, NEIGHBOURHOOD].map((distance) =>
    onMesh({ ...station, z: plus(station.z, distance, station.tangent) }, mesh, false),
  );
  return start && end && new Arc(start, end);
}

function describeFold(before: OrbitStation, name: string): PointDetails {
  const side = parameterSpeed(before) > 0 ? "higher" : "lower";
  return {
    type: "fold-of-cycles",
    description: `Fold of cycles: two orbits meet, and neither exists at ${side} ${name}.`,
  };
}

function describeCrossing(angle: number): PointDetails {
  if (angle === Math.PI) {
    const description = "Period doubling: a multiplier crosses −1, and orbits of twice the period branch off.";
    return { type: "period-doubling", description };
  }
  if (angle === 0) {
    return {
      type: "branching-of-cycles",
      description: "A multiplier crosses 1, and another branch of orbits meets this one.",
    };
  }
  return { type: "torus", angle, description: "Torus point: a complex pair of multipliers crosses the unit circle." };
}
