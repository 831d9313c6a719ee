import { InputError } from "../model/errors.js";
import type { Model } from "../model/model.js";
import { parameterIndex } from "../model/names.js";
import { type Axis, type AxisInput, toAxis } from "./axis.js";
import { SWEEP_LIMITS } from "./limits.js";

export interface GridOptions {
  /** The axis that varies fastest. */
  readonly x: AxisInput;
  readonly y?: AxisInput;
  /** Further axes, each slower than the one before. */
  readonly axis?: readonly AxisInput[];
}

export const GRID_OPTIONS = ["x", "y", "axis"] as const;

/** Every combination of the axes' values, numbered with the first axis fastest. */
export interface Grid {
  readonly axes: readonly Axis[];
  /** For each axis, the index of its parameter in the model. */
  readonly parameters: readonly number[];
  readonly points: number;
}

export function makeGrid(model: Model, { x, y, axis = [] }: GridOptions): Grid {
  if (x === undefined) throw new InputError("x is required, as in tau=0:10:100");
  const inputs = [x, y ?? [], axis].flat();
  if (inputs.length > SWEEP_LIMITS.axes)
    throw new InputError(`the grid has ${inputs.length} axes; the limit is ${SWEEP_LIMITS.axes}`);
  const given = inputs.map(toAxis);
  const parameters = given.map(({ name }) => parameterIndex(model, name));
  const axes = given.map((item, i) => ({ ...item, name: model.parameters[parameters[i]].name }));
  const repeated = axes.find((_, i) => parameters.indexOf(parameters[i]) < i);
  if (repeated) throw new InputError(`${repeated.name} is on two axes`);
  return { axes, parameters, points: pointCount(axes) };
}

export function pointCount(axes: readonly Axis[]): number {
  const points = axes.reduce((product, { values }) => product * values.length, 1);
  if (points > SWEEP_LIMITS.points)
    throw new InputError(`the grid has ${points} points; the limit is ${SWEEP_LIMITS.points}`);
  return points;
}

/** Writes the axes' values at a point into a vector of all the model's parameters, which starts at `offset`. */
export function setPoint({ axes, parameters }: Grid, point: number, target: Float64Array, offset = 0): void {
  let rest = point;
  for (let a = 0; a < axes.length; a++) {
    const { values } = axes[a];
    target[offset + parameters[a]] = values[rest % values.length];
    rest = Math.floor(rest / values.length);
  }
}

/** The value of the axis number `index` at each of a run of points. */
export function coordinates(axes: readonly Axis[], index: number, start: number, count: number): Float64Array {
  const stride = pointCount(axes.slice(0, index));
  const { values } = axes[index];
  return new Float64Array(count).map((_, i) => values[Math.floor((start + i) / stride) % values.length]);
}
