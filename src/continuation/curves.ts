import type { Model } from "../model/model.js";
import { checkNumber, refuseUnknownOptions } from "../model/options.js";
import { type ResultHeader, resultHeader } from "../model/record.js";
import { curvePaths } from "./curve-paths.js";
import { withSettledQuadrature } from "./quadrature.js";
import { type ParameterRange, rangeSetting, readRanges } from "./ranges.js";
import { branchOf, figuresOf, NO_EQUILIBRIUM, pointsOf, warningsOf } from "./results.js";
import type { ContinuationResult, SpecialPoint } from "./types.js";
import { type Near, Workbench } from "./workbench.js";

export interface CurvesOptions {
  readonly x: ParameterRange;
  readonly y: ParameterRange;
  /** Follow the equilibrium nearest to these values of some states. */
  readonly near?: Near;
  /** How many lines across the box, in each direction, are searched for curves beside its edges. Default: 7. */
  readonly lines?: number;
}

export interface CurvePoint extends SpecialPoint {
  readonly x: number;
  readonly y: number;
}

export type CurvesResult = ResultHeader<"curves", CurvesOptions> & ContinuationResult<CurvePoint>;

/** Follows the Hopf, fold and threshold points of equilibria through a box of two parameters. */
export function curves(model: Model, options: CurvesOptions): CurvesResult {
  refuseUnknownOptions("curves", options ?? {}, ["x", "y", "near", "lines"]);
  const ranges = readRanges(model, [options?.x, options?.y]);
  const lines = checkNumber("lines", options.lines ?? 7, { integer: true, min: 0, max: 1000 });
  const { near } = options;

  const { paths, warnings, hasEquilibria } = withSettledQuadrature(
    model,
    (nodes) => {
      const bench = new Workbench(model, ranges, nodes, near);
      const found = curvePaths(bench, ranges, lines);
      return { ...found, warnings: [...bench.familyWarnings(), ...found.warnings] };
    },
    (found) => figuresOf(ranges, found.paths, 0),
  );
  const [x, y] = ranges.map(rangeSetting);
  return {
    ...resultHeader("curves", model, { x, y, lines, ...(near && { near }) }),
    ...(hasEquilibria ? { status: "ok" } : NO_EQUILIBRIUM),
    points: pointsOf(model, ranges, paths, (free) => ({ x: free[0], y: free[1] })),
    branches: paths.map((path) => branchOf(model, path)),
    warnings: [...warningsOf(model, ranges, paths), ...warnings],
  };
}
