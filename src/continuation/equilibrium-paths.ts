// All the branches of equilibria that a map of the range would show, and those that cross them.

import { plus } from "../model/vectors.js";
import { type Arc, correct } from "./curve.js";
import { EquilibriumSubject, isVertical } from "./equilibrium-subject.js";
import { followBothWays } from "./follow.js";
import type { Range } from "./ranges.js";
import { MOST_UNSTABLE, type RestStation } from "./rest-subject.js";
import { RestSystem } from "./rest-system.js";
import { placeText } from "./results.js";
import { type Seed, Setting, survey } from "./setting.js";
import type { Junction } from "./threshold.js";
import type { ContinuationWarning, Path, Solution } from "./types.js";
import { scaled, unitVector, weightedNorm } from "./vectors.js";
import type { Workbench } from "./workbench.js";

const MOST_BRANCHES = 40;
const SEEDS = 15;
/** How far from a crossing its other branch is picked up, in arclength. */
const SIDESTEP = 1.3e-3;

/** `fixed` holds the other parameters. Beside the ends of the range, `seedCount` values are searched for equilibria. */
export function equilibriaAlong(
  bench: Workbench,
  range: Range,
  fixed = bench.parameters,
  seedCount = SEEDS,
): { setting: Setting; samples: Seed[]; paths: Path[]; warnings: ContinuationWarning[] } {
  const { seeds, samples } = survey(bench, range, fixed, seedCount);
  const setting = new Setting(bench, [range], samples, fixed);
  const warnings: ContinuationWarning[] = [];
  const subject = new EquilibriumSubject(setting);
  const paths: Path[] = [];
  const arcs: Arc<RestSystem>[] = [];
  const usable = seeds.filter((seed) => isTractable(setting, seed));
  const waiting = (usable.length > 0 ? usable : seeds.slice(0, 1)).map((seed) => startAt(setting, seed));
  const skipped = seeds.find((seed) => !usable.includes(seed));
  if (skipped) {
    const place = placeText([range], skipped);
    const message = `the equilibrium at ${place} was not searched from: its unstable roots are too many, or cannot be verified`;
    warnings.push({ code: "unverified", message });
  }
  while (waiting.length > 0) {
    const start = waiting.shift();
    if (!start || arcs.some((arc) => arc.holds(start.z))) continue;
    if (paths.length === MOST_BRANCHES) {
      warnings.push({
        code: "too-many",
        message: `only the first ${MOST_BRANCHES} branches of equilibria were followed`,
      });
      break;
    }
    const { solutions, ends, arcs: taken } = followBothWays(subject, start);
    const kinds = new Set(solutions.map(({ state }) => setting.kindOf(state)));
    arcs.push(...taken);
    if (solutions.length > 1) paths.push({ kind: kinds.has("endemic") ? "endemic" : [...kinds][0], solutions, ends });
    waiting.push(...subject.junctions.splice(0).flatMap((point) => startsBeside(setting, point)));
  }
  return {
    setting,
    samples,
    warnings,
    paths: paths.map((path) => withoutBystanders(path, paths, bench.near !== undefined)),
  };
}

function isTractable(setting: Setting, { state, free }: Seed): boolean {
  const parameters = setting.parametersAt(free);
  return setting.bench.roots.at(parameters, state, 1).unstableRoots <= MOST_UNSTABLE;
}

function startAt(setting: Setting, { state, free }: Seed): RestStation | undefined {
  const z = Float64Array.from([...state, ...free]);
  const start = correct(new RestSystem(setting, "equilibrium", z), z, unitVector(z.length, z.length - 1));
  if (!start || isVertical(start) || setting.hasZeroRoot(state, free)) return undefined;
  start.z.set(free, state.length);
  return start;
}

function startsBeside(setting: Setting, { z, tangents }: Junction): RestStation[] {
  const system = new RestSystem(setting, "equilibrium", z);
  const [{ low, high }] = setting.ranges;
  return tangents
    .flatMap((tangent) => [1, -1].map((sign) => scaled(tangent, sign / weightedNorm(system.weights, tangent))))
    .flatMap((direction) => correct(system, plus(z, SIDESTEP, direction), direction) ?? [])
    .filter((start) => {
      const [value] = system.freeOf(start.z);
      return value >= low && value <= high && setting.negativeState(system.stateOf(start.z)) < 0 && !isVertical(start);
    });
}

/**
 * An equilibrium that has lost its place to another at a threshold, as the disease-free one does above R0 = 1, has Hopf
 * points of no consequence, often by the dozen. They are left out, unless the user chose that equilibrium.
 */
function withoutBystanders(path: Path, paths: readonly Path[], firstIsChosen: boolean): Path {
  if (firstIsChosen && path === paths[0]) return path;
  const isDisplaced = ({ free, unstable }: Solution): boolean => {
    const spanning = (other: Path): Solution[] =>
      other.solutions.filter(
        (solution, i) => (solution.free[0] - free[0]) * (other.solutions[i + 1]?.free[0] - free[0]) <= 0,
      );
    return paths.some((other) => {
      if (other === path || unstable === 0) return false;
      if (path.kind === "disease-free") return other.kind === "endemic" && spanning(other).length > 0;
      return unstable % 2 === 1 && spanning(other).some((solution) => solution.unstable % 2 === 0);
    });
  };
  const solutions = path.solutions.map((solution) =>
    solution.special?.type === "hopf" && isDisplaced(solution) ? { ...solution, special: undefined } : solution,
  );
  return { ...path, solutions };
}
