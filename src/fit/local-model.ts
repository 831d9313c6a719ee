// The objective as a quadratic about one point, and its damped minimum within the bounds.
// The short vectors here are plain arrays, which cost far less to make than typed ones.

import { dot } from "../model/vectors.js";
import { type Columns, clamp, solveDefinite } from "./algebra.js";
import { type Range, unitOf } from "./coordinates.js";

/** In units of `unitOf`. A wilder trial is seldom accepted, and is often stiff and so slow to run. */
const LONGEST_STEP = 2;
const LEAST_DAMPING = 1e-15;
export const FIRST_DAMPING = 1e-4;

export class LocalModel {
  /** JᵀJ */
  private readonly gram: number[][];
  /** Jᵀr, for the residuals r at the point. */
  private readonly pull: number[];
  private readonly units: number[];
  /** Dampings are relative to this, the largest curvature. */
  private readonly stiffness: number;

  constructor(
    private readonly point: Float64Array,
    residuals: Float64Array,
    private readonly jacobian: Columns,
    private readonly ranges: readonly Range[],
  ) {
    this.gram = jacobian.map(() => []);
    for (let i = 0; i < jacobian.length; i++) {
      for (let j = 0; j <= i; j++) this.gram[i][j] = this.gram[j][i] = dot(jacobian[i], jacobian[j]);
    }
    this.pull = jacobian.map((column) => dot(column, residuals));
    this.units = ranges.map(unitOf);
    this.stiffness = Math.max(...this.units.map((unit, i) => this.gram[i][i] * unit * unit));
  }

  /** The damped step. A coordinate that would leave its range stops at the end of it, and the rest adapt. */
  step(damping: number, pull: readonly number[] = this.pull): number[] {
    const { point, ranges, gram, units, stiffness } = this;
    const step = pull.map(() => 0);
    const isPinned = (i: number): boolean => (pull[i] > 0 ? point[i] >= ranges[i].high : point[i] <= ranges[i].low);
    const moving = stiffness > 0 ? pull.map((_, i) => i).filter((i) => !isPinned(i)) : [];
    while (moving.length > 0) {
      const matrix = moving.map((i) => moving.map((j) => gram[i][j]));
      for (const [k, i] of moving.entries()) {
        matrix[k][k] += (damping * stiffness) / (units[i] * units[i]);
        step[i] = 0;
      }
      const wanted = solveDefinite(
        matrix,
        moving.map((i) => pull[i] - this.gramTimes(step, i)),
      );
      let [firstBlocked, leastShare] = [-1, 1];
      for (const [k, i] of moving.entries()) {
        step[i] = clamp(wanted[k], ranges[i].low - point[i], ranges[i].high - point[i]);
        if (step[i] / wanted[k] < leastShare) [firstBlocked, leastShare] = [k, step[i] / wanted[k]];
      }
      if (firstBlocked < 0) break;
      moving.splice(firstBlocked, 1);
    }
    return step;
  }

  /** The step again, allowing for how far the residuals that it left are from the linear model's. */
  correctedStep(damping: number, step: readonly number[], residuals: Float64Array): number[] {
    return this.step(
      damping,
      this.jacobian.map((column, i) => dot(column, residuals) + this.gramTimes(step, i)),
    );
  }

  /** Where a step leads, landing exactly on a bound that it reaches; undefined if it is too long. */
  destination(step: readonly number[]): Float64Array | undefined {
    if (!this.isWithinReach(step)) return undefined;
    return this.point.map((position, i) => {
      const { low, high } = this.ranges[i];
      return step[i] <= low - position ? low : step[i] >= high - position ? high : position + step[i];
    });
  }

  expectedGain(damping: number): number {
    const step = this.step(damping);
    return step.reduce((gain, length, i) => gain + length * (2 * this.pull[i] - this.gramTimes(step, i)), 0);
  }

  /** The least damping whose step is not too long, and at which no parameter follows the `noise` in its derivative. */
  boldestDamping(noise: number): number {
    let damping = clamp(noise ** 2 / this.stiffness || 0, LEAST_DAMPING, FIRST_DAMPING);
    for (let raise = 0; raise < 40 && !this.isWithinReach(this.step(damping)); raise++) damping *= 5;
    return damping;
  }

  private isWithinReach(step: readonly number[]): boolean {
    return step.every((length, i) => Math.abs(length) <= LONGEST_STEP * this.units[i]);
  }

  private gramTimes(step: readonly number[], row: number): number {
    return this.gram[row].reduce((sum, entry, j) => sum + entry * step[j], 0);
  }
}
