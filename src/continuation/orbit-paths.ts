// Branches of periodic orbits that start at Hopf points.
import { Collocation } from "../engine/collocation.js";
import { correct } from "./curve.js";
import { follow, type Walk } from "./follow.js";
import { Mesh } from "./mesh.js";
import { type NormalForm, normalForm, unfolding } from "./normal-form.js";
import { OrbitSubject } from "./orbit-subject.js";
import { adapted, DEGREE, type OrbitStation, OrbitSystem, parameterOf, unitFloors } from "./orbit-system.js";
import { radauPoints } from "./radau.js";
import type { Range } from "./ranges.js";
import { placeText } from "./results.js";
import type { Setting } from "./setting.js";
import type { BranchEnd, ContinuationWarning, Path, Solution } from "./types.js";
import { moduli, modulus, plus } from "./vectors.js";
import type { Workbench } from "./workbench.js";

const MOST_ORBIT_BRANCHES = 12;
/** The first orbit's amplitude, as a part of the amplitude at which the normal form stops being a guide. */
const FIRST_AMPLITUDES = [0.03, 0.003, 0.0003];

const BIRTH: BranchEnd = { reason: "hopf", message: "the orbits are born at a Hopf point" };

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

export function orbitPaths(
  setting: Setting,
  equilibria: readonly Path[],
  rtol: number,
): { paths: Path[]; warnings: ContinuationWarning[] } {
  const [paths, warnings]: [Path[], ContinuationWarning[]] = [[], []];
  const waiting = hopfPointsOn(equilibria);
  const collocation = collocationFor(setting.bench, setting.ranges);
  while (waiting.length > 0 && paths.length < MOST_ORBIT_BRANCHES) {
    const hopf = waiting.shift() as Solution;
    const walk = orbitsFrom(setting, collocation, hopf, setting.ranges[0], rtol);
    if (!walk) {
      const message = `no branch of orbits could be started at the Hopf point at ${placeText(setting.ranges, hopf)}`;
      warnings.push({ code: "stopped-early", message });
      continue;
    }
    const last = walk.solutions[walk.solutions.length - 1];
    const arrival = walk.end.reason === "hopf" ? waiting.findIndex((other) => isBeside(setting, last, other)) : -1;
    const closing = arrival < 0 ? [] : [asOrbit(waiting.splice(arrival, 1)[0], last)];
    paths.push({
      kind: "orbit",
      solutions: [asOrbit(hopf, walk.solutions[0]), ...walk.solutions, ...closing],
      ends: [BIRTH, walk.end],
    });
  }
  if (waiting.length > 0) {
    const message = `orbits were followed from ${MOST_ORBIT_BRANCHES} Hopf points, and ${waiting.length} more were left; narrow the range`;
    warnings.push({ code: "too-many", message });
  }
  return { paths, warnings };
}

/** Follows the orbits of a Hopf point within a range, which may be part of the setting's. */
export function orbitsFrom(
  setting: Setting,
  collocation: Collocation,
  hopf: Solution,
  range: Range,
  rtol: number,
): Walk<OrbitSystem> | undefined {
  const first = firstOrbit(setting, collocation, hopf, range, rtol);
  return first && follow(new OrbitSubject(range, first), first);
}

function firstOrbit(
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

/** A Hopf point as an orbit of no amplitude, with the stability of its neighbour. */
function asOrbit({ free, state, special }: Solution, { unstable }: Solution): Solution {
  return { free, state, min: state, max: state, period: (2 * Math.PI) / (special?.omega as number), unstable };
}

function isBeside(setting: Setting, orbit: Solution, hopf: Solution): boolean {
  const [{ low, high }] = setting.ranges;
  const units = setting.stateUnits(hopf.state);
  const gaps = [
    (orbit.free[0] - hopf.free[0]) / (high - low),
    (asOrbit(hopf, orbit).period as number) / (orbit.period as number) - 1,
    ...units.map((unit, i) => (orbit.state[i] - hopf.state[i]) / unit),
  ];
  return gaps.every((gap) => Math.abs(gap) < 0.02);
}
