// What the commands branch, curves and orbit share.
import type { Branch, ContinuationResult, SpecialPoint } from "../continuation/types.js";
import type { Cell, Column, Table } from "../io/table.js";
import { SHOWN_STATES } from "../plot/shown-states.js";
import { flag } from "./flags.js";
import { alignColumns, counted, formatNumber } from "./format.js";
import { note } from "./terminal.js";

const LISTED = 30;

export const NEAR_FLAG = flag.values("follow the equilibrium nearest to these values of states");
export const SHOW_FLAGS = { show: flag.list("x,y", `the states to draw (default: the first ${SHOWN_STATES})`, String) };

/** Errors are measured against each state's swing, so an absolute tolerance has no part to play. */
export function relativeTolerance({ rtol, atol }: { readonly rtol?: number; readonly atol?: number }): {
  rtol?: number;
} {
  if (atol !== undefined) note("warning: --atol has no effect here; the error of an orbit is relative to its swing");
  return { rtol };
}

/** The first of some items, each on its lines, and how many more there are. */
export function listed(items: readonly string[]): string[] {
  return items.length > LISTED
    ? [...items.slice(0, LISTED), `  … and ${items.length - LISTED} more; see --json`]
    : [...items];
}

/** The special points, each with its meaning, then the branches, each with its ends. */
export function summaryOf<Point extends SpecialPoint>(
  heading: string,
  { points, branches }: ContinuationResult<Point>,
  names: readonly string[],
): string {
  const placeOf = ({ x, y }: Branch, index: number, digits: number): string =>
    names.map((name, k) => `${name} = ${formatNumber((k === 0 ? x : y)?.[index], digits)}`).join(", ");
  const pointLines = points.map((point) => {
    const figures = (["omega", "secondOmega", "l1", "mu2", "beta2", "t2", "period", "angle"] as const)
      .filter((key) => point[key] !== undefined)
      .map((key) => `${key} = ${formatNumber(point[key])}`);
    const lines = [point.description, ...(figures.length > 0 ? [figures.join(", ")] : [])];
    const place = placeOf(branches[point.branch], point.index, point.period === undefined ? 10 : 8);
    return [`  ${point.type} at ${place}, on branch ${point.branch}`, ...lines].join("\n      ");
  });
  const branchLines = branches.map((branch, number) => {
    const ends = branch.ends.map(({ message }, side) => [
      side ? "to" : "from",
      `${placeOf(branch, side * (branch.x.length - 1), 6)}:`,
      message,
    ]);
    return `  ${number}: ${branch.kind}, ${counted(branch.x.length, "point")}${stabilityText(branch)}\n${alignColumns(ends, "      ")}`;
  });
  const found =
    points.length > 0 ? [`${counted(points.length, "special point")}:`, ...listed(pointLines)] : ["No special points."];
  const followed =
    branches.length > 0
      ? [`${counted(branches.length, "branch", "branches")}:`, ...listed(branchLines)]
      : ["No branches."];
  return [heading, "", ...found, "", ...followed].join("\n");
}

function stabilityText({ y, unstable }: Branch): string {
  if (y || unstable.some(Number.isNaN)) return "";
  const segments = unstable.subarray(1).map((count, i) => count + unstable[i]);
  if (segments.every((count) => count === 0)) return ", stable";
  return segments.includes(0) ? ", stable in part" : ", unstable";
}

/** One row for each point of each branch. Columns that no branch has are left out. */
export function branchTable({ branches, points }: ContinuationResult<SpecialPoint>, names: readonly string[]): Table {
  const column = (name: string, cellsOf: (branch: Branch, number: number) => ArrayLike<Cell> | undefined): Column[] => {
    const parts = branches.map(cellsOf);
    if (branches.length > 0 && parts.every((cells) => cells === undefined)) return [];
    return [{ name, values: branches.flatMap(({ x }, number) => Array.from(x, (_, i) => parts[number]?.[i] ?? null)) }];
  };
  const typesOn = ({ x }: Branch, number: number): Cell[] =>
    Array.from(x, (_, i) => points.find(({ branch, index }) => branch === number && index === i)?.type);
  const states = Object.keys(branches[0]?.state ?? {});
  return [
    column("branch", ({ x }, number) => x.map(() => number)),
    column("kind", ({ x, kind }) => Array.from(x, () => kind)),
    ...names.map((name, k) => column(name, ({ x, y }) => (k === 0 ? x : y))),
    column("unstable", ({ unstable }) => unstable),
    column("point", typesOn),
    ...(["period", "omega", "l1"] as const).map((key) => column(key, (branch) => branch[key])),
    ...states.map((name) => column(name, ({ state }) => state[name])),
    ...states.flatMap((name) =>
      (["min", "max"] as const).map((key) => column(`${key}_${name}`, (branch) => branch[key]?.[name])),
    ),
  ].flat();
}
