// What the observations say about the parameters, in the linear approximation.

import { dot } from "../model/vectors.js";
import { type SingularPair, singularPairs } from "./algebra.js";
import type { MeasuredJacobian } from "./measured-jacobian.js";

/** Each column is measured in units of its own error, so a singular value below this cannot be told from 0. */
const NOISE_LEVEL = 10;

/** The Fisher information JᵀWJ for unit variance, split into the directions that it sees and those that it does not. */
export class Information {
  private readonly errors: readonly number[];
  private readonly seen: SingularPair[];
  private readonly unseen: SingularPair[];

  constructor({ columns, errors }: MeasuredJacobian) {
    this.errors = errors;
    const pairs = singularPairs(columns.map((column, j) => column.map((entry) => entry / errors[j])));
    this.seen = pairs.filter(({ value }) => value > NOISE_LEVEL);
    this.unseen = pairs.filter(({ value }) => value <= NOISE_LEVEL);
  }

  get rank(): number {
    return this.seen.length;
  }

  /** The gradient of one coordinate. */
  axis(index: number): number[] {
    return this.errors.map((_, j) => Number(j === index));
  }

  private components(gradient: ArrayLike<number>, pairs: readonly SingularPair[]): number[] {
    const scaled = this.errors.map((error, j) => gradient[j] / error);
    return pairs.map(({ value, vector }) => dot(scaled, vector) / Math.max(value, NOISE_LEVEL));
  }

  /** Of two functions of the coordinates, given by their gradients. It has a meaning only if both are determined. */
  covariance(a: ArrayLike<number>, b: ArrayLike<number> = a): number {
    return dot(this.components(a, this.seen), this.components(b, this.seen));
  }

  /** A function is determined unless it leans on an unseen direction by more than the Jacobian's error can explain. */
  determines(gradient: ArrayLike<number>): boolean {
    const leaning = this.components(gradient, this.unseen);
    return dot(leaning, leaning) <= this.covariance(gradient);
  }

  /** Whether two undetermined coordinates can move together unseen. */
  tradeOff(i: number, j: number): boolean {
    const [a, b] = [i, j].map((index) => this.components(this.axis(index), this.unseen));
    const [noiseA, noiseB] = [i, j].map((index) => this.covariance(this.axis(index)));
    return dot(a, b) ** 2 > dot(a, a) * noiseB + dot(b, b) * noiseA + 1e-20 * dot(a, a) * dot(b, b);
  }

  /** How many combinations of a group of undetermined coordinates are determined. */
  rankWithin(group: readonly number[]): number {
    return Math.round(group.reduce((sum, i) => sum + this.projection(i, i), 0));
  }

  /** The gradient of the one combination of a group that is determined, up to a factor. */
  combination(group: readonly number[]): number[] {
    const lead = group.reduce((a, b) => (this.projection(b, b) > this.projection(a, a) ? b : a));
    return group.map((i) => this.projection(lead, i) * this.errors[i]);
  }

  private projection(i: number, j: number): number {
    return this.seen.reduce((sum, { vector }) => sum + vector[i] * vector[j], 0);
  }
}
