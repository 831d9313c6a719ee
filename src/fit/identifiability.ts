// Sorts the parameters that are not determined into groups, and says in words what is wrong with each.
import { type Coordinate, slopeAt, valueAt } from "./coordinates.js";
import type { Information } from "./information.js";
import type { Cause, Undetermined } from "./result.js";
import type { Probe } from "./structure.js";

/** The connected parts of a graph. */
function groupsOf(members: readonly number[], areLinked: (a: number, b: number) => boolean): number[][] {
  let groups: number[][] = [];
  for (const member of members) {
    const linked = groups.filter((group) => group.some((other) => areLinked(member, other)));
    groups = [...groups.filter((group) => !linked.includes(group)), [...linked.flat(), member].sort((a, b) => a - b)];
  }
  return groups.sort((a, b) => a[0] - b[0]);
}

function undeterminedAxes(information: Information, count: number): number[] {
  return Array.from({ length: count }, (_, i) => i).filter((i) => !information.determines(information.axis(i)));
}

function inWords(names: readonly string[]): string {
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}` : names[0];
}

/** The numbers scaled to small whole ones, the first positive, if they are in such a ratio. */
function wholeRatio(numbers: readonly number[]): number[] | undefined {
  const unit = Math.min(...numbers.map(Math.abs)) * Math.sign(numbers[0]);
  const ratios = numbers.map((number) => number / unit);
  const isSmallWhole = (ratio: number): boolean => Math.abs(ratio) < 4.5 && Math.abs(ratio - Math.round(ratio)) < 1e-4;
  return ratios.every(isSmallWhole) ? ratios.map(Math.round) : undefined;
}

const CORRELATED = 0.95;

export class Diagnosis {
  constructor(
    private readonly names: readonly string[],
    private readonly coordinates: readonly Coordinate[],
  ) {}

  /** `unseen` are undetermined in the fit's own information; `loose` are seen, but their intervals are too wide. */
  findings(atFit: Information, probes: readonly Probe[], loose: readonly number[]): Undetermined[] {
    const unseen = undeterminedAxes(atFit, this.names.length);
    const richest = probes.reduce((a, b) => (b.information.rank > a.information.rank ? b : a), probes[0]);
    const isNeverSeen = (i: number): boolean =>
      probes.length > 0 && probes.every(({ information }) => !information.determines(information.axis(i)));
    const structural = [...this.names.keys()].filter(isNeverSeen);
    const rest = (members: readonly number[]): number[] => members.filter((i) => !structural.includes(i));
    const covariance = (i: number, j: number): number => atFit.covariance(atFit.axis(i), atFit.axis(j));
    const moveTogether = (i: number, j: number): boolean =>
      covariance(i, j) ** 2 > CORRELATED ** 2 * covariance(i, i) * covariance(j, j);
    return [
      ...groupsOf(structural, (i, j) => richest.information.tradeOff(i, j)).map((group) =>
        this.structural(group, richest),
      ),
      ...groupsOf(rest(unseen), (i, j) => atFit.tradeOff(i, j)).map((group) =>
        this.practical(
          group,
          "has no effect of its own at the fitted values",
          "cannot be told apart at the fitted values",
        ),
      ),
      ...groupsOf(rest(loose), moveTogether).map((group) =>
        this.practical(
          group,
          "is too loosely bounded by these data",
          "trade off, and these data bound them too loosely",
        ),
      ),
    ];
  }

  private finding(group: readonly number[], cause: Cause, fault: string, combination: string | null): Undetermined {
    const parameters = group.map((i) => this.names[i]);
    return { parameters, cause, combination, message: `${inWords(parameters)} ${fault}` };
  }

  private practical(group: readonly number[], ofOne: string, ofSeveral: string): Undetermined {
    return this.finding(group, "practical", group.length === 1 ? ofOne : ofSeveral, null);
  }

  private structural(group: readonly number[], probe: Probe): Undetermined {
    if (group.length === 1) {
      return this.finding(group, "structural", "has no effect of its own on what is observed", null);
    }
    const rank = probe.information.rankWithin(group);
    const combination = rank === 1 ? this.formOf(group, probe) : null;
    const through = combination ?? (rank === 1 ? "one combination" : `${rank} combinations`);
    return this.finding(group, "structural", `act on what is observed only through ${through}`, combination);
  }

  /** Recognises a product or a sum by its gradient. At random values a chance match is most unlikely. */
  private formOf(group: readonly number[], { point, information }: Probe): string | null {
    const { coordinates, names } = this;
    const gradient = information
      .combination(group)
      .map((slope, k) => slope / slopeAt(coordinates[group[k]], point[group[k]]));
    const powers = wholeRatio(gradient.map((slope, k) => slope * valueAt(coordinates[group[k]], point[group[k]])));
    const factor = (power: number, k: number): string =>
      `${k === 0 ? "" : power > 0 ? "*" : "/"}${names[group[k]]}${Math.abs(power) > 1 ? `^${Math.abs(power)}` : ""}`;
    const term = (multiple: number, k: number): string =>
      `${k === 0 ? "" : multiple > 0 ? " + " : " - "}${Math.abs(multiple) > 1 ? `${Math.abs(multiple)}*` : ""}${names[group[k]]}`;
    return (powers?.map(factor) ?? wholeRatio(gradient)?.map(term))?.join("") ?? null;
  }
}
