// Points on a curve of solutions, by Keller's pseudo-arclength method. Every kind of solution comes through here.

import { plus } from "../model/vectors.js";
import { scaled, weightedDot, weightedNorm } from "./vectors.js";

/** N equations in N + 1 unknowns, in a form that holds near one point of their curve. */
export interface System {
  /** Of the inner product that measures arclength: the inverse squares of the unknowns' natural sizes. */
  readonly weights: Float64Array;
  /** Newton's method has converged when its step is shorter than this. */
  readonly tolerance: number;
  /** Linearizes at `z`, and returns Newton's step with `normal` · step = 0. */
  newtonStep(z: Float64Array, normal: Float64Array): Float64Array | undefined;
  /** A null vector of the last linearization, with `normal` · vector > 0. */
  nullVector(normal: Float64Array): Float64Array | undefined;
  /** Writes a vector of another system of the same curve in this one's unknowns. Needed only where they differ. */
  convert?(vector: Float64Array, from: this): Float64Array;
}

/** A solution, with its unit tangent. */
export interface Station<S extends System = System> {
  readonly system: S;
  readonly z: Float64Array;
  readonly tangent: Float64Array;
}

const NEWTON_STEPS = 12;
/** An ill-conditioned system may level off this many times above its tolerance. */
const ROUNDING_ALLOWANCE = 100;
const ZERO_SEARCH_STEPS = 60;

/** Newton's method. It gives up once the steps stop shrinking, which they may do `patience` times. */
export function converge(
  { weights, tolerance }: Pick<System, "weights" | "tolerance">,
  guess: Float64Array,
  stepFrom: (z: Float64Array) => Float64Array | undefined,
  patience = 0,
): Float64Array | undefined {
  let z = guess;
  let previous = Number.POSITIVE_INFINITY;
  let setbacks = 0;
  for (let count = 0; count < NEWTON_STEPS + 2 * patience; count++) {
    const step = stepFrom(z);
    const size = step ? weightedNorm(weights, step) : Number.NaN;
    if (!step || !Number.isFinite(size)) return undefined;
    z = plus(z, 1, step);
    if (size <= tolerance || (size >= previous && size <= ROUNDING_ALLOWANCE * tolerance)) return z;
    if (size >= previous && ++setbacks > patience) return undefined;
    previous = size;
  }
  return undefined;
}

/** The solution on the hyperplane through `guess` that is orthogonal to `across`. Its tangent points to that side. */
export function correct<S extends System>(
  system: S,
  guess: Float64Array,
  across: Float64Array,
  patience = 0,
): Station<S> | undefined {
  const normal = across.map((value, i) => value * system.weights[i]);
  const z = converge(system, guess, (near) => system.newtonStep(near, normal), patience);
  const direction = z && system.nullVector(normal);
  return z && direction && stationOf(system, z, direction);
}

export function stationOf<S extends System>(system: S, z: Float64Array, direction: Float64Array): Station<S> {
  return { system, z, tangent: scaled(direction, 1 / weightedNorm(system.weights, direction)) };
}

export function reversed<S extends System>(station: Station<S>): Station<S> {
  return { ...station, tangent: scaled(station.tangent, -1) };
}

/** The same point in another system's unknowns, not corrected. */
export function inSystem<S extends System>(system: S, station: Station<S>): Station<S> {
  const convert = (vector: Float64Array): Float64Array => system.convert?.(vector, station.system) ?? vector;
  return system === station.system ? station : stationOf(system, convert(station.z), convert(station.tangent));
}

/** The stretch of a curve between two nearby points. A fraction along it is measured on the chord. */
export class Arc<S extends System> {
  readonly length: number;
  readonly end: Station<S>;
  private readonly chord: Float64Array;

  constructor(
    readonly start: Station<S>,
    end: Station<S>,
  ) {
    this.end = inSystem(start.system, end);
    this.chord = plus(this.end.z, -1, start.z);
    this.length = weightedNorm(start.system.weights, this.chord);
  }

  /** The cubic through both ends with their tangents. */
  interpolate(fraction: number): Float64Array {
    const { start, end, length } = this;
    const rest = 1 - fraction;
    const along = plus(start.z, fraction * fraction * (1 + 2 * rest), this.chord);
    return plus(
      plus(along, length * fraction * rest * rest, start.tangent),
      -length * fraction * fraction * rest,
      end.tangent,
    );
  }

  at(fraction: number): Station<S> | undefined {
    const rough = this.interpolate(fraction);
    return correct(this.start.system, plus(rough, fraction - this.fractionOf(rough), this.chord), this.chord);
  }

  fractionOf(z: Float64Array): number {
    return weightedDot(this.start.system.weights, plus(z, -1, this.start.z), this.chord) / this.length ** 2;
  }

  /** Whether a solution lies on this stretch, and not only near it. */
  holds(z: Float64Array): boolean {
    const fraction = this.fractionOf(z);
    if (!(fraction > -1e-6 && fraction < 1 + 1e-6)) return false;
    const distanceTo = (other: Float64Array): number => weightedNorm(this.start.system.weights, plus(z, -1, other));
    const rough = this.interpolate(fraction);
    if (distanceTo(rough) > 0.1 * this.length + 1e-7) return false;
    return distanceTo(this.at(fraction)?.z ?? rough) < 1e-7;
  }

  /**
   * Where a test function is zero, by Anderson and Björck's regula falsi. It must change sign between the ends, or be all but zero
   * at one. A jump or a pole is no zero.
   */
  findZero(test: (station: Station<S>) => number): Station<S> | undefined {
    let [far, near] = [0, 1];
    let [farValue, nearValue] = [test(this.start), test(this.end)];
    const brackets = farValue * nearValue <= 0;
    const small = 0.01 * Math.abs(nearValue - farValue);
    for (let count = 0; count < ZERO_SEARCH_STEPS; count++) {
      const next = near - (nearValue * (near - far)) / (nearValue - farValue);
      if (!brackets && !(next > -1 && next < 2)) return undefined;
      const station = this.at(next);
      const value = station ? test(station) : Number.NaN;
      if (Number.isNaN(value)) return undefined;
      const settled = value === 0 || Math.abs(next - near) * this.length < this.start.system.tolerance;
      if (settled) return Math.abs(value) <= small ? station : undefined;
      if (brackets && value * nearValue > 0) farValue *= value / nearValue < 1 ? 1 - value / nearValue : 0.5;
      else [far, farValue] = [near, nearValue];
      [near, nearValue] = [next, value];
    }
    return undefined;
  }
}
