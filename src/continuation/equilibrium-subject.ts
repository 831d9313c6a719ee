// Branches of equilibria in one parameter, and their Hopf, fold and transcritical points.
import type { Crossing } from "./crossings.js";
import type { Arc } from "./curve.js";
import { type Located, locateCrossing } from "./follow.js";
import { describeHopf } from "./normal-form.js";
import { type RestStation, RestSubject } from "./rest-subject.js";
import type { RestSystem } from "./rest-system.js";
import { findJunction, type Junction } from "./threshold.js";
import type { BranchEnd, PointDetails } from "./types.js";

/** A branch whose parameter changes by less than this part of its range, per arclength, is taken to be vertical. */
const VERTICAL = 1e-9;
const SAME_ROOT = 1e-6;

const THRESHOLD: BranchEnd = { reason: "threshold", message: "it meets another branch, and is negative beyond it" };

/** The change of the parameter along the tangent, as a part of its range. */
export function parameterSpeed({ system, tangent }: RestStation): number {
  return tangent[tangent.length - 1] / system.units[tangent.length - 1];
}

export function isVertical(station: RestStation): boolean {
  return Math.abs(parameterSpeed(station)) < VERTICAL;
}

export class EquilibriumSubject extends RestSubject {
  /** The crossings that have been met, and whose other branches are yet to be followed. */
  readonly junctions: Junction[] = [];

  locate(arc: Arc<RestSystem>, crossing: Crossing | undefined): Located<RestSystem>[] | undefined {
    const turns =
      parameterSpeed(arc.start) * parameterSpeed(arc.end) < 0 && !(isVertical(arc.start) && isVertical(arc.end));
    const throughZero = crossing?.frequency === 0;
    const found: (Located<RestSystem> | undefined)[] = [];
    if (crossing && !throughZero) found.push(this.hopf(arc, crossing));
    if (turns && throughZero) found.push(this.fold(arc));
    else if (turns || throughZero) found.push(this.junction(arc));
    if (!this.isAllowed(arc.end) && !found.some((located) => located?.end)) found.push(this.exitFrom(arc));
    return found.every((located) => located !== undefined) ? found : undefined;
  }

  private hopf(arc: Arc<RestSystem>, crossing: Crossing): Located<RestSystem> | undefined {
    const { station, modes } = locateCrossing(this, arc, crossing) ?? {};
    if (!station || !modes) return undefined;
    const omega = modes[crossing.rank].frequency;
    if (omega === 0) return undefined;
    const sharing = modes.filter(({ growth, frequency }) => Math.hypot(growth, frequency - omega) < SAME_ROOT * omega);
    const company = { simple: sharing.length <= 2, otherwiseStable: crossing.rank === 0 };
    return { station, special: describeHopf(this.setting, station.system.pointAt(station.z), omega, company) };
  }

  private fold(arc: Arc<RestSystem>): Located<RestSystem> | undefined {
    const station = arc.findZero(parameterSpeed);
    const side = parameterSpeed(arc.start) > 0 ? "higher" : "lower";
    const description = `Fold: two equilibria meet, and neither exists at ${side} ${this.setting.ranges[0].name}.`;
    return station && { station, special: { type: "fold", description } };
  }

  private junction(arc: Arc<RestSystem>): Located<RestSystem> | undefined {
    const point = findJunction(arc);
    if (!point) return undefined;
    const station = { ...arc.start, z: point.z };
    if (this.isAllowed(station)) this.junctions.push(point);
    const end = this.isAllowed(station) && !this.isAllowed(arc.end) ? THRESHOLD : undefined;
    return { station, special: this.describeJunction(station, point.pitchfork), end };
  }

  private describeJunction({ system, z }: RestStation, pitchfork: boolean): PointDetails {
    const epidemic = this.setting.kindOf(system.stateOf(z)) === "disease-free";
    const what = epidemic
      ? "Threshold: the endemic equilibrium meets the disease-free one"
      : "Two branches of equilibria cross";
    const how = pitchfork ? `, one of them at right angles to ${this.setting.ranges[0].name} as in a pitchfork` : "";
    return { type: "transcritical", pitchfork, description: `${what}${how}.` };
  }
}
