// Finds the bifurcation curves of a box: each special point on its edges, or on a line across it, starts one.
import { type Arc, correct } from "./curve.js";
import { CurveSubject } from "./curve-subject.js";
import { equilibriaAlong } from "./equilibrium-paths.js";
import { followBothWays } from "./follow.js";
import { type Range, spread, withFree } from "./ranges.js";
import type { RestStation } from "./rest-subject.js";
import { RestSystem } from "./rest-system.js";
import { placeText, warningsOf } from "./results.js";
import { type Seed, Setting } from "./setting.js";
import type { ContinuationWarning, Path, Solution } from "./types.js";
import { unitVector } from "./vectors.js";
import type { Workbench } from "./workbench.js";

const MOST_CURVES = 200;
const SEEDS_ON_A_LINE = 3;

const KINDS = new Map<string | undefined, "hopf" | "fold" | "threshold">([
  ["hopf", "hopf"],
  ["fold", "fold"],
  ["transcritical", "threshold"],
]);

/** A special point that was found along one axis, with both its parameters. */
interface Start extends Solution {
  readonly axis: number;
}

interface Search {
  readonly starts: Start[];
  readonly samples: Seed[];
  readonly warnings: ContinuationWarning[];
}

export function curvePaths(
  bench: Workbench,
  ranges: readonly Range[],
  lines: number,
): { paths: Path[]; warnings: ContinuationWarning[]; hasEquilibria: boolean } {
  const { starts, samples, warnings } = searchLines(bench, ranges, lines);
  const setting = new Setting(bench, ranges, samples);
  const subject = new CurveSubject(setting);
  const paths: Path[] = [];
  const arcs: Arc<RestSystem>[] = [];
  for (const start of starts) {
    const kind = KINDS.get(start.special?.type);
    if (!kind) continue;
    const station = stationAt(setting, kind, start);
    if (!station) {
      warnings.push({
        code: "stopped-early",
        message: `no ${kind} curve could be started at ${placeText(ranges, start)}`,
      });
    } else if (!arcs.some((arc) => arc.start.system.condition === kind && arc.holds(station.z))) {
      if (paths.length === MOST_CURVES) {
        warnings.push({
          code: "too-many",
          message: `only the first ${MOST_CURVES} curves were followed; make the box smaller`,
        });
        break;
      }
      const { solutions, ends, arcs: taken } = followBothWays(subject, station);
      arcs.push(...taken);
      if (solutions.length > 1) paths.push({ kind, solutions, ends });
    }
  }
  const firstOfEachKind = warnings.filter(({ code }, i) => warnings.findIndex((other) => other.code === code) === i);
  return { paths, warnings: firstOfEachKind, hasEquilibria: samples.length > 0 };
}

function searchLines(bench: Workbench, ranges: readonly Range[], lines: number): Search {
  const search: Search = { starts: [], samples: [], warnings: [] };
  for (const [axis, range] of ranges.entries()) {
    const other = ranges[1 - axis];
    // A model is often degenerate on an edge, as where a rate is zero, so the edges come last.
    for (const level of spread(other, lines).reverse()) {
      const fixed = withFree(bench.parameters, [other], [level]);
      const { paths, samples, warnings } = equilibriaAlong(bench, range, fixed, SEEDS_ON_A_LINE);
      const placed = (solution: Solution): Start => ({
        ...solution,
        axis,
        free: [level].toSpliced(axis, 0, solution.free[0]),
      });
      search.starts.push(...paths.flatMap(({ solutions }) => solutions.filter(({ special }) => special).map(placed)));
      if (paths.length > 0) search.samples.push(...samples);
      for (const { code, message } of [...warningsOf(bench.model, [range], paths), ...warnings]) {
        search.warnings.push({
          code,
          message: `in the search along ${other.name} = ${Number(level.toPrecision(8))}, ${message}`,
        });
      }
    }
  }
  return search;
}

export function stationAt(
  setting: Setting,
  kind: "hopf" | "fold" | "threshold",
  start: Start,
): RestStation | undefined {
  const extra = { hopf: [start.special?.omega as number], fold: [], threshold: [0] }[kind];
  const z = Float64Array.from([...start.state, ...extra, ...Array.from(start.free)]);
  const held = z.length - 1 - start.axis;
  const system = new RestSystem(setting, kind, z, { across: unitVector(2, start.axis) });
  const station = correct(system, z, unitVector(z.length, held));
  station?.z.set([z[held]], held);
  return station;
}
