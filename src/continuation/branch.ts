import { InputError } from "../model/errors.js";
import type { Model } from "../model/model.js";
import { refuseUnknownOptions } from "../model/options.js";
import { type ResultHeader, resultHeader } from "../model/record.js";
import { equilibriaAlong } from "./equilibrium-paths.js";
import { orbitPaths } from "./orbit-paths.js";
import { checkTolerance } from "./orbit-system.js";
import { withSettledQuadrature } from "./quadrature.js";
import { type ParameterRange, rangeSetting, readRanges } from "./ranges.js";
import { branchOf, figuresOf, NO_EQUILIBRIUM, pointsOf, warningsOf } from "./results.js";
import type { ContinuationResult, SpecialPoint } from "./types.js";
import { type Near, Workbench } from "./workbench.js";

export interface BranchOptions {
  /** The parameter to vary. */
  readonly x: ParameterRange;
  /** Follow the periodic orbits of the Hopf points too. Default: false. */
  readonly orbits?: boolean;
  /** Start from the equilibrium nearest to these values of some states. */
  readonly near?: Near;
  /** The error allowed in an orbit, as a part of each state's swing. Default: 1e-6. */
  readonly rtol?: number;
}

export interface BranchPoint extends SpecialPoint {
  /** Of the parameter. */
  readonly value: number;
}

export type BranchResult = ResultHeader<"branch", BranchOptions> & ContinuationResult<BranchPoint>;

/** Follows equilibria, and on request periodic orbits, as one parameter varies, and finds their bifurcations. */
export function branch(model: Model, options: BranchOptions): BranchResult {
  refuseUnknownOptions("branch", options ?? {}, ["x", "orbits", "near", "rtol"]);
  const ranges = readRanges(model, [options?.x]);
  const { orbits = false, near } = options;
  if (typeof orbits !== "boolean") throw new InputError(`orbits must be true or false, not ${String(orbits)}`);
  const rtol = checkTolerance(options.rtol);

  const { paths, warnings } = withSettledQuadrature(
    model,
    (nodes) => {
      const bench = new Workbench(model, ranges, nodes, near);
      const { setting, ...equilibria } = equilibriaAlong(bench, ranges[0]);
      const cycles = orbits ? orbitPaths(setting, equilibria.paths, rtol) : { paths: [], warnings: [] };
      return {
        paths: [...equilibria.paths, ...cycles.paths],
        warnings: [...bench.familyWarnings(), ...equilibria.warnings, ...cycles.warnings],
      };
    },
    (found) => figuresOf(ranges, found.paths, rtol),
  );
  return {
    ...resultHeader("branch", model, { x: rangeSetting(ranges[0]), orbits, rtol, ...(near && { near }) }),
    ...(paths.length > 0 ? { status: "ok" } : NO_EQUILIBRIUM),
    points: pointsOf(model, ranges, paths, (free) => ({ value: free[0] })),
    branches: paths.map((path) => branchOf(model, path)),
    warnings: [...warningsOf(model, ranges, paths), ...warnings],
  };
}
