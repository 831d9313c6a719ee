// The `analyze` operation. It lives among the sweeps because its R0 curves take a grid; it needs no pool.
import { DelayAnalysis, type DelayFindings, type DelayOptions } from "../../analysis/delay-analysis.js";
import { type Equilibrium, EquilibriumFinder, FAMILY_MESSAGE } from "../../analysis/equilibria.js";
import { type R0Curve, r0Curves } from "../../analysis/r0-curves.js";
import { ReproductionNumber } from "../../analysis/reproduction-number.js";
import { MOST_ROOTS, RootFinder, type Spectrum, STATUS_MESSAGES } from "../../analysis/roots.js";
import { hasTotalInTransit } from "../../continuation/conservation.js";
import { checkDelays } from "../../model/delays.js";
import { InputError } from "../../model/errors.js";
import { type Model, parameterValues } from "../../model/model.js";
import { checkNumber, refuseUnknownOptions } from "../../model/options.js";
import { type ResultHeader, resultHeader } from "../../model/record.js";
import { type Axis, type AxisInput, compactAxis } from "../axis.js";
import { type Grid, makeGrid } from "../grid.js";

export const ANALYZE_LIMITS = { curves: 50, curvePoints: 100_000, detailedEquilibria: 8 } as const;

export interface AnalyzeOptions extends DelayOptions {
  /** How many of the rightmost roots to list for each equilibrium. Default: 6. */
  readonly roots?: number;
  /** State values; the equilibrium nearest to them is listed first. */
  readonly near?: Readonly<Record<string, number>>;
  /** A parameter along which R0 is computed. */
  readonly x?: AxisInput;
  /** A second parameter, with one curve of R0 for each of its values. */
  readonly y?: AxisInput;
}

export interface AnalyzedEquilibrium extends DelayFindings {
  readonly kind: Equilibrium["kind"];
  readonly state: Readonly<Record<string, number>>;
  /** False for one of a continuous family, as where a total is conserved. */
  readonly isolated: boolean;
  /** `ok` if the roots were verified; otherwise `stable` and `unstableRoots` are null. */
  readonly status: Spectrum["status"];
  readonly stable: boolean | null;
  /** Counts both roots of a pair. */
  readonly unstableRoots: number | null;
  /** By falling real part, one of each conjugate pair, repeated by multiplicity. */
  readonly roots: Spectrum["roots"];
}

export interface R0Curves {
  readonly x: Axis;
  readonly y: Axis | null;
  readonly curves: readonly R0Curve[];
}

export interface AnalyzeResult extends ResultHeader<"analyze", AnalyzeOptions> {
  /** Null in a model with no `infection` line; NaN where it is undefined. */
  readonly r0: number | null;
  /** ∂ log R0 / ∂ log p, by parameter. */
  readonly sensitivity: Readonly<Record<string, number>> | null;
  readonly r0Curves: R0Curves | null;
  readonly equilibria: readonly AnalyzedEquilibrium[];
  /** Which findings do not apply to this model, and why. */
  readonly notes: readonly string[];
  /** Findings that failed, or that may mislead. */
  readonly warnings: readonly { readonly code: "r0" | "roots" | "family"; readonly message: string }[];
}

const NO_FINDINGS: DelayFindings = { characteristic: null, routhHurwitz: null, criticalDelay: null };

/** The equilibria of a model with their rightmost roots and critical delays, and R0 with its sensitivities. */
export function analyze(model: Model, options: AnalyzeOptions = {}): AnalyzeResult {
  refuseUnknownOptions("analyze", options, ["roots", "near", "delay", "maxDelay", "x", "y"]);
  const count = checkNumber("roots", options.roots ?? 6, { integer: true, min: 1, max: MOST_ROOTS });
  if (options.maxDelay !== undefined) checkNumber("maxDelay", options.maxDelay, { above: 0 });
  const isEpidemic = model.states.some(({ infection }) => infection);
  const grid = curveGrid(model, options, isEpidemic);
  checkDelays(model);

  const parameters = parameterValues(model);
  const finder = new EquilibriumFinder(model, { near: options.near });
  const delays = new DelayAnalysis(model, finder, options);
  const rootFinder = new RootFinder(model);
  const { detailedEquilibria } = ANALYZE_LIMITS;
  const warnings: AnalyzeResult["warnings"][number][] = [];
  const equilibria = finder.all(parameters).map((equilibrium, i): AnalyzedEquilibrium => {
    const { status, stable, unstableRoots, roots, truncated } = rootFinder.at(parameters, equilibrium.state, count);
    const verified = status === "ok";
    const fault = verified ? `only the first ${roots.length} roots could be verified` : STATUS_MESSAGES[status];
    if (truncated || !verified) warnings.push({ code: "roots", message: `equilibrium ${i + 1}: ${fault}` });
    return {
      kind: equilibrium.kind,
      state: byName(model.states, equilibrium.state),
      isolated: equilibrium.isolated,
      status,
      stable: verified ? stable : null,
      unstableRoots: verified ? unstableRoots : null,
      roots,
      ...(verified && i < detailedEquilibria ? delays.of(equilibrium) : NO_FINDINGS),
    };
  });

  const [first] = equilibria;
  if (first?.isolated === false && hasTotalInTransit(model, Object.values(first.state))) {
    warnings.push({ code: "family", message: FAMILY_MESSAGE });
  }

  const notes = [...delays.notes];
  if (equilibria.length > detailedEquilibria) {
    notes.push(
      `Only the first ${detailedEquilibria} equilibria are examined along the delay; --near puts another first.`,
    );
  }
  if (!isEpidemic && model.states.some(({ infected }) => infected))
    notes.push("No R0: the model has no infection line.");
  const number = isEpidemic ? new ReproductionNumber(model, finder) : undefined;
  const doubt = number?.doubt(parameters);
  if (doubt) warnings.push({ code: "r0", message: doubt });
  const [x, y] = grid?.axes.map(compactAxis) ?? [];
  return {
    ...resultHeader("analyze", model, { ...options, roots: count, x, y }),
    r0: number?.at(parameters) ?? null,
    sensitivity: number ? byName(model.parameters, number.sensitivities()) : null,
    r0Curves: number && grid ? curvesOver(grid, number, parameters) : null,
    equilibria,
    notes,
    warnings,
  };
}

function byName(items: readonly { readonly name: string }[], values: ArrayLike<number>): Record<string, number> {
  return Object.fromEntries(items.map(({ name }, i) => [name, values[i]]));
}

function curveGrid(model: Model, { x, y }: AnalyzeOptions, isEpidemic: boolean): Grid | undefined {
  if (x === undefined && y === undefined) return undefined;
  if (!isEpidemic) throw new InputError(`x and y draw R0, and ${model.name} has none: it has no infection line`);
  const grid = makeGrid(model, { x: x as AxisInput, y });
  checkNumber("the number of values of y", grid.axes[1]?.values.length ?? 1, { max: ANALYZE_LIMITS.curves });
  checkNumber("the number of points of x and y", grid.points, { max: ANALYZE_LIMITS.curvePoints });
  return grid;
}

function curvesOver({ axes, parameters }: Grid, number: ReproductionNumber, base: Float64Array): R0Curves {
  const [x, y] = axes.map(({ values }, i) => ({ index: parameters[i], values }));
  return { x: axes[0], y: axes[1] ?? null, curves: r0Curves(number, base, x, y) };
}
