// The small orbits beside a Hopf point, and the way from there to a given value of the parameter.
import { Collocation } from "../engine/collocation.js";
import { plus } from "../model/vectors.js";
import { correct } from "./curve.js";
import { equilibriaAlong } from "./equilibrium-paths.js";
import { follow } from "./follow.js";
import { Mesh } from "./mesh.js";
import { type NormalForm, normalForm, unfolding } from "./normal-form.js";
import { OrbitScout } from "./orbit-subject.js";
import { adapted, DEGREE, type OrbitStation, OrbitSystem, parameterOf, unitFloors } from "./orbit-system.js";
import { radauPoints } from "./radau.js";
import type { Range } from "./ranges.js";
import type { Setting } from "./setting.js";
import type { Path, Solution } from "./types.js";
import { moduli, modulus } from "./vectors.js";
import type { Workbench } from "./workbench.js";

/** The first orbit's amplitude, as a part of the amplitude at which the normal form stops being a guide. */
const FIRST_AMPLITUDES = [0.03, 0.003, 0.0003];

export interface Arrival {
  readonly hopf: Solution;
  /** The small orbit beside it. */
  readonly first: OrbitStation;
  readonly station: OrbitStation;
}

export function collocationFor(bench: Workbench, ranges: readonly Range[]): Collocation {
  const collocation = new Collocation(bench.derivativesIn(ranges).program, radauPoints(DEGREE));
  collocation.setParameters(bench.parameters);
  return collocation;
}

/** Hopf points at which stability is lost come first, since their orbits are the ones that are seen. */
export function hopfPointsOn(paths: readonly Path[]): Solution[] {
  const points = paths.flatMap(({ solutions }) => solutions.filter(({ special }) => special?.type === "hopf"));
  return points.sort((a, b) => a.unstable - b.unstable || a.free[0] - b.free[0]);
}

/**
 * For each Hopf point in a range, the likeliest first, a function that follows its orbits until they reach a value.
 * `onlyFirst` leaves out the points of an equilibrium that is unstable already.
 */
export function approachesTo(
  bench: Workbench,
  range: Range,
  value: number,
  onlyFirst: boolean,
): ((rtol: number) => Arrival | undefined)[] {
  const { setting, paths } = equilibriaAlong(bench, range);
  const distance = ({ free }: Solution): number => Math.abs(free[0] - value);
  return hopfPointsOn(paths)
    .filter(({ unstable }) => !onlyFirst || unstable === 0)
    .sort((a, b) => a.unstable - b.unstable || distance(a) - distance(b))
    .map((hopf) => (rtol) => {
      const side = hopf.free[0] < value ? { ...range, high: value } : { ...range, low: value };
      const first = firstOrbit(setting, collocationFor(bench, [range]), hopf, side, rtol);
      const station = first && follow(new OrbitScout(side, first), first).arcs.at(-1)?.end;
      return first && station && parameterOf(station.z) === value ? { hopf, first, station } : undefined;
    });
}

/** A small orbit beside a Hopf point, within a range that may be part of the setting's. */
export function firstOrbit(
  setting: Setting,
  collocation: Collocation,
  hopf: Solution,
  range: Range,
  rtol: number,
): OrbitStation | undefined {
  const point = setting.pointAt(hopf.state, hopf.free);
  const form = hopf.special?.c1 && normalForm(setting, point, hopf.special.omega as number);
  if (!form) return undefined;
  const { mu2, t2 } = unfolding(setting, point, form);
  const stateUnits = setting.stateUnits(hopf.state);
  const parameterUnit = setting.ranges[0].high - setting.ranges[0].low;
  const reach = Math.min(reachOf(form, stateUnits), Math.sqrt(parameterUnit / Math.abs(mu2)));
  const floors = unitFloors(
    moduli(form.q).map((size) => 4 * reach * size),
    stateUnits,
  );
  const mesh = Mesh.uniform(8, collocation.degree, hopf.state.length);
  const waveAt = (phase: number): Float64Array => {
    return form.q.re.map(
      (re, i) => 2 * (re * Math.cos(2 * Math.PI * phase) - form.q.im[i] * Math.sin(2 * Math.PI * phase)),
    );
  };
  const wave = mesh.sample(waveAt, [0, 0]);
  const room = mu2 > 0 ? range.high - hopf.free[0] : hopf.free[0] - range.low;
  for (const fraction of FIRST_AMPLITUDES) {
    const amplitude = Math.min(fraction * reach, 0.5 * Math.sqrt(room / Math.abs(mu2)));
    const tail = [((2 * Math.PI) / form.omega) * (1 + t2 * amplitude ** 2), hopf.free[0] + mu2 * amplitude ** 2];
    const guess = plus(
      mesh.sample(() => hopf.state, tail),
      amplitude,
      wave,
    );
    const solved = correct(new OrbitSystem({ collocation, floors, parameterUnit, rtol }, mesh, guess), guess, wave, 1);
    const station = solved && adapted(solved, false);
    if (typeof station === "object" && parameterOf(station.z) > range.low && parameterOf(station.z) < range.high)
      return station;
  }
  return undefined;
}

/** The amplitude |z| at which the states, the frequency or the shape of the orbit have changed by their own size. */
function reachOf({ q, h20, h11, c1, omega }: NormalForm, units: Float64Array): number {
  const [first, ...second] = [q, h20, h11].map((vector) =>
    Math.max(...moduli(vector).map((size, i) => size / units[i])),
  );
  return Math.min(0.5 / first, first / Math.max(...second), Math.sqrt(omega / modulus(c1)));
}
