// Branches of periodic orbits that start at Hopf points.
import { inSystem } from "./curve.js";
import { follow } from "./follow.js";
import { approachesTo, collocationFor, firstOrbit, hopfPointsOn } from "./hopf-orbits.js";
import { OrbitSubject } from "./orbit-subject.js";
import { OrbitSystem } from "./orbit-system.js";
import { validRange } from "./ranges.js";
import { placeText } from "./results.js";
import type { Setting } from "./setting.js";
import type { BranchEnd, ContinuationWarning, Path, Solution } from "./types.js";

const MOST_ORBIT_BRANCHES = 12;

const BIRTH: BranchEnd = { reason: "hopf", message: "the orbits are born at a Hopf point" };

export function orbitPaths(
  setting: Setting,
  equilibria: readonly Path[],
  rtol: number,
): { paths: Path[]; warnings: ContinuationWarning[] } {
  const [paths, warnings]: [Path[], ContinuationWarning[]] = [[], []];
  const waiting = hopfPointsOn(equilibria);
  if (equilibria[0]?.solutions.every(({ unstable }) => unstable > 1)) {
    const entering = enteringOrbits(setting, rtol);
    const message =
      "the equilibrium is unstable throughout, and the orbits from where it loses stability were not found; widen the range";
    if (entering) paths.push(entering);
    else warnings.push({ code: "stopped-early", message });
  }
  const collocation = collocationFor(setting.bench, setting.ranges);
  while (waiting.length > 0 && paths.length < MOST_ORBIT_BRANCHES) {
    const hopf = waiting.shift() as Solution;
    const first = firstOrbit(setting, collocation, hopf, setting.ranges[0], rtol);
    if (!first) {
      const message = `no branch of orbits could be started at the Hopf point at ${placeText(setting.ranges, hopf)}`;
      warnings.push({ code: "stopped-early", message });
      continue;
    }
    const walk = follow(new OrbitSubject(setting.ranges[0], first), first);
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

/** The orbits that are born where the equilibrium loses stability, when that is outside the range. */
function enteringOrbits({ bench, ranges: [range] }: Setting, rtol: number): Path | undefined {
  const { name, low, high } = range;
  const reach = 4 * Math.max(high - low, Math.abs(low), Math.abs(high));
  const below = validRange(bench.model, name, low > 0 ? low / 50 : low - reach, low);
  const above = validRange(bench.model, name, high, high + reach);
  for (const [outside, edge] of [
    [below, low],
    [above, high],
  ] as const) {
    const arrival = outside && approachesTo(bench, outside, edge, true)[0]?.(rtol);
    if (!arrival) continue;
    const { hopf, first, station } = arrival;
    const family = { ...station.system.family, parameterUnit: high - low };
    const start = inSystem(new OrbitSystem(family, station.system.mesh, station.z), station);
    const { solutions, end } = follow(new OrbitSubject(range, first), start);
    const message = `it comes from the Hopf point at ${placeText([range], hopf)}`;
    return { kind: "orbit", solutions, ends: [{ reason: "range", message }, end] };
  }
  return undefined;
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
