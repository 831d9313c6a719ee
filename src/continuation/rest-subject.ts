// What branches of equilibria and curves of their bifurcations have in common.
import { type Crossing, type Mode, unstableCount } from "./crossings.js";
import { type Arc, inSystem, type Station } from "./curve.js";
import type { Bound, Located, Subject } from "./follow.js";
import { type Frame, RestSystem } from "./rest-system.js";
import type { Setting } from "./setting.js";
import type { BranchEnd, Solution } from "./types.js";

export type RestStation = Station<RestSystem>;

const LONGEST_STEP = 0.03;
export const MOST_UNSTABLE = 250;
const MOST_UNSTABLE_DISPLACED = 24;
const CLOSE_ENOUGH = 1e-5;

export abstract class RestSubject implements Subject<RestSystem> {
  readonly bounds: Bound[];
  readonly mostPoints = 10_000;
  readonly mostUnverified = 200;
  readonly hasSwitches: boolean;
  /** The root finder reports a real part of exactly zero for a root on the axis. */
  readonly noise = 0;
  readonly nudge = 1e-6;

  constructor(protected readonly setting: Setting) {
    this.hasSwitches = setting.bench.isAtSwitch !== undefined;
    this.bounds = setting.ranges.map(({ low, high }, k) => ({ index: k - setting.ranges.length, low, high }));
  }

  abstract locate(arc: Arc<RestSystem>, crossing: Crossing | undefined): Located<RestSystem>[] | undefined;

  longestStep(): number {
    return LONGEST_STEP;
  }

  recentre(station: RestStation): RestStation | BranchEnd {
    const { system, z } = station;
    const runaway = this.setting.runawayState(system.stateOf(z));
    if (runaway >= 0) return { reason: "unbounded", message: `${this.nameOf(runaway)} grows without bound` };
    return inSystem(new RestSystem(this.setting, system.condition, z, this.frameAt(station)), station);
  }

  modes(system: RestSystem, z: Float64Array): Mode[] | undefined {
    return this.setting.modesAt(system.stateOf(z), system.freeOf(z));
  }

  describe({ system, z }: RestStation): Omit<Solution, "unstable"> {
    return { free: system.freeOf(z), state: this.setting.tidy(system.stateOf(z)) };
  }

  halt({ system, z }: RestStation, modes: readonly Mode[]): BranchEnd | undefined {
    const unstable = unstableCount({ modes, noise: this.noise });
    if (unstable > MOST_UNSTABLE)
      return { reason: "limit", message: `it has more than ${MOST_UNSTABLE} unstable roots` };
    if (unstable <= MOST_UNSTABLE_DISPLACED || !this.setting.isDisplaced(system.stateOf(z), system.freeOf(z)))
      return undefined;
    return { reason: "displaced", message: "it is very unstable, and another equilibrium has taken its place" };
  }

  diagnose(station: RestStation): BranchEnd {
    // Some rates, such as a fractional power, have no value below zero.
    const { system, z, tangent } = station;
    const ahead = system.stateOf(z).map((value, i) => value + CLOSE_ENOUGH * tangent[i]);
    if (this.setting.negativeState(ahead) >= 0) return this.negativeEnd(ahead);
    const message = "Newton's method fails however short the step: the model may have a switch, or no value, there";
    return { reason: "stalled", message };
  }

  protected frameAt({ system }: RestStation): Frame {
    return system.frame;
  }

  protected isAllowed({ system, z }: RestStation): boolean {
    return this.setting.negativeState(system.stateOf(z)) < 0;
  }

  /** Where a stretch leaves the region in which the `nonnegative` and `infected` states are not negative. */
  protected exitFrom(arc: Arc<RestSystem>): Located<RestSystem> | undefined {
    const beyond = arc.end.system.stateOf(arc.end.z);
    const falling = this.setting.negativeState(beyond);
    // A curve may be singular where it leaves, so that only short steps can close in on the place.
    const station = arc.findZero(({ z }) => z[falling]) ?? (arc.length < CLOSE_ENOUGH ? arc.start : undefined);
    return station && { station, end: this.negativeEnd(beyond) };
  }

  private negativeEnd(beyond: Float64Array): BranchEnd {
    return { reason: "negative", message: `${this.nameOf(this.setting.negativeState(beyond))} would turn negative` };
  }

  private nameOf(state: number): string {
    return this.setting.bench.model.states[state].name;
  }
}
