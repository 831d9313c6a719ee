import type { IntegratorSettings } from "../../engine/integrator.js";
import { constantDelays, dynamics } from "../../model/delays.js";
import { InputError } from "../../model/errors.js";
import { evaluator } from "../../model/evaluate.js";
import type { Expr } from "../../model/expression.js";
import { type Model, parameterValues } from "../../model/model.js";
import { checkNumber, refuseUnknownOptions } from "../../model/options.js";
import { parseExpression } from "../../model/parse.js";
import { type ResultHeader, resultHeader } from "../../model/record.js";
import { checkTransient, longRunJob, statesBehind } from "../../simulation/long-run.js";
import { type CheckedSettings, checkSettings, checkUntil, INTEGRATOR_OPTIONS } from "../../simulation/settings.js";
import type { Axis } from "../axis.js";
import { GRID_OPTIONS, type Grid, type GridOptions, makeGrid, pointCount, setPoint } from "../grid.js";
import { type GridResult, type GridSweep, runGridSweep } from "../grid-sweep.js";
import { type DiagramColumns, type DiagramJob, diagramColumns, kernel } from "../kernels/diagram.js";
import { RUN_OPTIONS, type RunOptions } from "../run.js";

export interface DiagramOptions extends GridOptions, IntegratorSettings, RunOptions {
  /** Where each run ends. */
  readonly until: number;
  /** The time before which a run is ignored. Default: half way. */
  readonly transient?: number;
  /** The expression to reduce. Default: the first state. */
  readonly observe?: string;
  /** The most peaks to keep for a point. Default: 64, or 8 with more than one axis. */
  readonly peaks?: number;
  /** Fills the `lyapunov` column with the largest Lyapunov exponent. */
  readonly lyapunov?: boolean;
  /** Starts each run from the end of the last, along `x` and back. The result gains an axis `direction` after `x`. */
  readonly carry?: boolean;
}

export interface DiagramSettings extends CheckedSettings {
  readonly until: number;
  readonly transient: number;
  readonly observe: string;
  readonly peaks: number;
  readonly lyapunov: boolean;
  readonly carry: boolean;
}

export type DiagramHeader = ResultHeader<"diagram", DiagramSettings>;
export type DiagramResult = GridResult<DiagramHeader, DiagramColumns>;

const OWN_OPTIONS = ["until", "transient", "observe", "peaks", "lyapunov", "carry"];
const MOST_PEAKS = 512;
const LONGEST_CARRIED_AXIS = 100_000;
const DIRECTION: Axis = { name: "direction", scale: "list", values: Float64Array.of(1, -1) };

/** Integrates at every point of a grid, and reports what each run settles into. */
export async function diagram(model: Model, options: DiagramOptions): Promise<DiagramResult> {
  return runGridSweep(planDiagram(model, options), options);
}

export function planDiagram(
  model: Model,
  options: DiagramOptions,
): GridSweep<DiagramHeader, DiagramColumns, DiagramJob> {
  refuseUnknownOptions("diagram", options, [...GRID_OPTIONS, ...INTEGRATOR_OPTIONS, ...RUN_OPTIONS, ...OWN_OPTIONS]);
  const grid = makeGrid(model, options);
  const settings = checkSettings(options);
  const until = checkUntil(model, options.until, settings);
  const transient = checkTransient(options.transient, settings.from, until);
  const { observe = model.states[0].name, lyapunov = false, carry = false } = options;
  const peaks = checkNumber("peaks", options.peaks ?? (grid.axes.length > 1 ? 8 : 64), {
    integer: true,
    min: 1,
    max: MOST_PEAKS,
  });
  const observable = parseExpression(model, observe, "observe");
  const [x, ...others] = grid.axes;
  if (carry && x.values.length > LONGEST_CARRIED_AXIS) {
    throw new InputError(`with carry, x may have at most ${LONGEST_CARRIED_AXIS} values, not ${x.values.length}`);
  }
  const chain = carry
    ? { length: 2 * x.values.length, longestDelay: longestDelay(model, observable, grid) }
    : undefined;
  const reduction = { start: transient, until, watched: statesBehind(model, observable), peaks, chain };
  const job = longRunJob(model, observable, lyapunov, settings, reduction);
  const axes = carry ? [x, DIRECTION, ...others] : grid.axes;
  const points = pointCount(axes);
  return {
    header: resultHeader("diagram", model, { ...settings, until, transient, observe, peaks, lyapunov, carry }),
    axes,
    kernel,
    job: { ...job, grid, parameters: parameterValues(model), reportsLyapunov: lyapunov },
    columns: diagramColumns(peaks),
    points,
    tileSize: tileSize(points, chain?.length),
    secondsPerPoint: 1e-3,
  };
}

/** Several runs for each lane, so that few lanes idle at a tile's end; but small sweeps still get several tiles. */
function tileSize(points: number, chainLength: number | undefined): number {
  if (chainLength === undefined) return Math.min(128, 16 * Math.ceil(points / 128));
  return chainLength * Math.min(16, 2 * Math.ceil(points / chainLength / 16));
}

/** A carried history must be long enough for the next value's delays too. */
function longestDelay(model: Model, observable: Expr, grid: Grid): number {
  const delaysAt = evaluator(constantDelays([...dynamics(model), observable]));
  const parameters = parameterValues(model);
  let longest = 0;
  for (let point = 0; point < grid.points; point++) {
    setPoint(grid, point, parameters);
    longest = Math.max(longest, ...delaysAt({ parameters }).filter(Number.isFinite));
  }
  return longest;
}
