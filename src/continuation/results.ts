// Turns computed paths into the columns, points and warnings of a result.
import type { Model } from "../model/model.js";
import type { Figure } from "./quadrature.js";
import type { Range } from "./ranges.js";
import type { Branch, ContinuationWarning, Path, PointDetails, Solution, SpecialPoint } from "./types.js";

const SAME_PLACE = 1e-6;
const SAME_SOLUTION = 1e-4;

export const NO_EQUILIBRIUM = {
  status: "no-equilibrium",
  message: "found no isolated equilibrium to follow in the range; try near, or other start values",
} as const;

export function byState<T>(model: Model, valueAt: (state: number) => T): Record<string, T> {
  return Object.fromEntries(model.states.map(({ name }, i) => [name, valueAt(i)]));
}

export function branchOf(model: Model, { kind, solutions, ends }: Path): Branch {
  const column = (cell: (solution: Solution) => number | undefined): Float64Array =>
    Float64Array.from(solutions, (solution) => cell(solution) ?? Number.NaN);
  const columns = (key: "state" | "min" | "max"): Record<string, Float64Array> =>
    byState(model, (i) => column((solution) => solution[key]?.[i]));
  return {
    kind,
    x: column(({ free }) => free[0]),
    ...(solutions[0].free.length > 1 && { y: column(({ free }) => free[1]) }),
    state: columns("state"),
    unstable: column(({ unstable }) => unstable),
    ...(kind === "orbit" && { min: columns("min"), max: columns("max"), period: column(({ period }) => period) }),
    ...(kind === "hopf" && { omega: column(({ omega }) => omega), l1: column(({ l1 }) => l1) }),
    ends,
  };
}

/** The special points by rising first parameter. One that lies on two branches is listed once. */
export function pointsOf<Place>(
  model: Model,
  ranges: readonly Range[],
  paths: readonly Path[],
  placeOf: (free: ArrayLike<number>) => Place,
): (SpecialPoint & Place)[] {
  const all = paths.flatMap(({ solutions }, branch) =>
    solutions.flatMap((solution, index) =>
      solution.special ? [{ solution, special: solution.special, branch, index }] : [],
    ),
  );
  const extents = model.states.map((_, i) =>
    paths.reduce(
      (most, { solutions }) => solutions.reduce((size, { state }) => Math.max(size, Math.abs(state[i])), most),
      0,
    ),
  );
  const rhythm = ({ omega, period }: PointDetails): number => omega ?? period ?? 0;
  const coincide = (a: (typeof all)[number], b: (typeof all)[number]): boolean =>
    a.special.type === b.special.type &&
    ranges.every(
      ({ low, high }, k) => Math.abs(a.solution.free[k] - b.solution.free[k]) <= SAME_PLACE * (high - low),
    ) &&
    extents.every((extent, i) => Math.abs(a.solution.state[i] - b.solution.state[i]) <= SAME_SOLUTION * extent) &&
    Math.abs(rhythm(a.special) - rhythm(b.special)) <= SAME_SOLUTION * rhythm(a.special);
  return all
    .filter((point, i) => !all.slice(0, i).some((earlier) => coincide(earlier, point)))
    .sort((a, b) => a.solution.free[0] - b.solution.free[0])
    .map(({ solution, special: { type, ...details }, branch, index }) => {
      return {
        type,
        ...placeOf(solution.free),
        ...details,
        state: byState(model, (i) => solution.state[i]),
        branch,
        index,
      };
    });
}

export function placeText(ranges: readonly Range[], { free }: Pick<Solution, "free">): string {
  return ranges.map(({ name }, k) => `${name} = ${Number(free[k].toPrecision(8))}`).join(", ");
}

/** The `nonnegative` states that go below zero on an orbit, by more than its error. */
export function dipsBelowZero(model: Model, min: Float64Array, max: Float64Array): string[] {
  return model.states
    .filter(({ nonnegative }, i) => nonnegative && min[i] < -1e-6 * Math.abs(max[i]))
    .map(({ name }) => name);
}

/** Everything about the paths that a reader must not overlook. */
export function warningsOf(model: Model, ranges: readonly Range[], paths: readonly Path[]): ContinuationWarning[] {
  return paths.flatMap(({ kind, solutions, ends }, branch) => {
    const subject = `branch ${branch} (${kind})`;
    const warnings: ContinuationWarning[] = [];
    const warnOf = (
      code: ContinuationWarning["code"],
      matches: (solution: Solution) => boolean,
      what: string,
    ): void => {
      const found = solutions.filter(matches);
      const more = found.length > 1 ? ` and ${found.length - 1} more of its points` : "";
      if (found.length > 0)
        warnings.push({ code, message: `${subject}: ${what} at ${placeText(ranges, found[0])}${more}` });
    };
    for (const [side, { reason, message }] of ends.entries()) {
      if (reason !== "stalled" && reason !== "limit") continue;
      const place = placeText(ranges, solutions[side * (solutions.length - 1)]);
      warnings.push({ code: "stopped-early", message: `${subject} stops early at ${place}: ${message}` });
    }
    warnOf(
      "unverified",
      ({ unstable }) => Number.isNaN(unstable),
      "special points may be missing, since the stability could not be verified",
    );
    warnOf("unresolved", ({ unresolved }) => unresolved === true, "a degenerate special point could not be classified");
    const dips = ({ state, min = state, max = state }: Solution): boolean =>
      kind === "orbit" && dipsBelowZero(model, min, max).length > 0;
    warnOf("negative", dips, "a nonnegative state goes below 0 on the orbit");
    return warnings;
  });
}

/** What must stop changing as the quadrature is refined: the special points, and the branches' ends on the ranges. */
export function figuresOf(ranges: readonly Range[], paths: readonly Path[], rtol: number): Figure[] {
  return paths.flatMap(({ kind, solutions, ends }) => {
    const tolerance = kind === "orbit" ? 10 * rtol : 1e-8;
    const finished = ends.flatMap(({ reason }, side) =>
      reason === "range" ? [solutions[side * (solutions.length - 1)]] : [],
    );
    const landmarks = [...solutions.filter(({ special }) => special), ...finished];
    return landmarks.flatMap(({ free, state, unstable, period = 0 }): Figure[] => [
      ...ranges.map(({ low, high }, k): Figure => [free[k], tolerance * (high - low)]),
      [Math.hypot(...state), 100 * tolerance * Math.hypot(...state)],
      [period, 100 * tolerance * period],
      [unstable, 0],
    ]);
  });
}
