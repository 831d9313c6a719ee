// Periodic, continuous piecewise polynomials of the phase, laid out as in assembly/orbits/profile.ts.
import { gaussLegendre } from "../model/gauss-legendre.js";
import { plus } from "../model/vectors.js";

const FEWEST_INTERVALS = 8;
/** No part of the orbit gets less than this share of the mean density of intervals. */
const DENSITY_FLOOR = 0.3;
const TROUGH_ALLOWANCE = 10;
const PEAKS_TO_POLISH = 4;

export class Mesh {
  readonly intervalCount: number;
  readonly nodeCount: number;

  constructor(
    /** From 0 to 1. */
    readonly edges: Float64Array,
    readonly degree: number,
    readonly stateCount: number,
  ) {
    this.intervalCount = edges.length - 1;
    this.nodeCount = this.intervalCount * degree;
  }

  static uniform(intervals: number, degree: number, stateCount: number): Mesh {
    return new Mesh(
      Float64Array.from({ length: intervals + 1 }, (_, i) => i / intervals),
      degree,
      stateCount,
    );
  }

  halved(): Mesh {
    const { edges } = this;
    const finer = Float64Array.from(
      { length: 2 * edges.length - 1 },
      (_, i) => (edges[i >> 1] + edges[(i + 1) >> 1]) / 2,
    );
    return new Mesh(finer, this.degree, this.stateCount);
  }

  phaseOf(node: number): number {
    const interval = Math.min(Math.floor(node / this.degree), this.intervalCount - 1);
    return this.edges[interval] + (node / this.degree - interval) * this.widthOf(interval);
  }

  /** Each node's weight in the trapezoidal rule. */
  shares(): Float64Array {
    const spacing = (node: number): number => this.widthOf(Math.floor(node / this.degree)) / this.degree;
    const { nodeCount } = this;
    return Float64Array.from(
      { length: nodeCount },
      (_, node) => (spacing(node) + spacing((node + nodeCount - 1) % nodeCount)) / 2,
    );
  }

  /** The values at the nodes, followed by `tail`. */
  sample(statesAt: (phase: number) => ArrayLike<number>, tail: ArrayLike<number>): Float64Array {
    const values = new Float64Array(this.nodeCount * this.stateCount + tail.length);
    for (let node = 0; node < this.nodeCount; node++) values.set(statesAt(this.phaseOf(node)), node * this.stateCount);
    values.set(tail, this.nodeCount * this.stateCount);
    return values;
  }

  statesAt(values: Float64Array, anyPhase: number): Float64Array {
    const { edges, degree, stateCount } = this;
    const phase = anyPhase - Math.floor(anyPhase);
    const interval = lastAtOrBelow(edges, phase);
    const position = (degree * (phase - edges[interval])) / this.widthOf(interval);
    const states = new Float64Array(stateCount);
    for (let node = 0; node <= degree; node++) {
      let weight = 1;
      for (let other = 0; other <= degree; other++) if (other !== node) weight *= (position - other) / (node - other);
      const first = ((interval * degree + node) % this.nodeCount) * stateCount;
      for (let state = 0; state < stateCount; state++) states[state] += weight * values[first + state];
    }
    return states;
  }

  /** By Gauss's rule on each interval, so exact for the polynomials. */
  means(values: Float64Array): Float64Array {
    const { nodes, weights } = gaussLegendre(Math.ceil((this.degree + 1) / 2));
    let total: Float64Array = new Float64Array(this.stateCount);
    for (let interval = 0; interval < this.intervalCount; interval++) {
      const width = this.widthOf(interval);
      for (const [k, node] of nodes.entries()) {
        total = plus(total, width * weights[k], this.statesAt(values, this.edges[interval] + node * width));
      }
    }
    return total;
  }

  /** The least and the greatest value of each state among the nodes. */
  roughRange(values: Float64Array): { min: Float64Array; max: Float64Array } {
    const [min, max] = [values.slice(0, this.stateCount), values.slice(0, this.stateCount)];
    for (let i = 0; i < this.nodeCount * this.stateCount; i++) {
      const state = i % this.stateCount;
      min[state] = Math.min(min[state], values[i]);
      max[state] = Math.max(max[state], values[i]);
    }
    return { min, max };
  }

  /** The greatest value of each state for a `sign` of 1, and the least for −1, between the nodes too. */
  extremes(values: Float64Array, sign: 1 | -1): Float64Array {
    const { nodeCount, stateCount } = this;
    return Float64Array.from({ length: stateCount }, (_, state) => {
      const height = (node: number): number => sign * values[((node + nodeCount) % nodeCount) * stateCount + state];
      const peaks = Array.from({ length: nodeCount }, (_, node) => node)
        .filter((node) => height(node) >= height(node - 1) && height(node) >= height(node + 1))
        .sort((a, b) => height(b) - height(a))
        .slice(0, PEAKS_TO_POLISH);
      const summits = peaks.map((node) => {
        const before = node === 0 ? this.phaseOf(nodeCount - 1) - 1 : this.phaseOf(node - 1);
        return summit((phase) => sign * this.statesAt(values, phase)[state], before, this.phaseOf(node + 1));
      });
      return sign * Math.max(...summits);
    });
  }

  /**
   * Each interval's error in the `units` of the states, from the jumps of the highest derivative (de Boor, 1973). It
   * is of order `degree` + 1 in the width. A state that keeps its sign is measured against its own size in a trough,
   * since the depth of the trough decides when the next peak comes.
   */
  errors(values: Float64Array, units: Float64Array): Float64Array {
    const { degree, stateCount, intervalCount } = this;
    const highest = Array.from({ length: intervalCount }, (_, interval) => this.highestDerivatives(values, interval));
    const { min, max } = this.roughRange(values);
    const unitAround = (edge: number, state: number): number => {
      if (!keepsSign(min[state], max[state], units[state])) return units[state];
      const sizeAt = (offset: number): number =>
        Math.abs(values[((edge + offset + intervalCount) % intervalCount) * degree * stateCount + state]);
      return Math.min(units[state], TROUGH_ALLOWANCE * Math.max(sizeAt(-1), sizeAt(0), sizeAt(1)));
    };
    const nextDerivative = highest.map((here, interval) => {
      const next = (interval + 1) % intervalCount;
      let largest = 0;
      for (let state = 0; state < stateCount; state++) {
        largest = Math.max(largest, Math.abs(highest[next][state] - here[state]) / unitAround(next, state));
      }
      return (2 * largest) / (this.widthOf(interval) + this.widthOf(next));
    });
    let constant = 1;
    for (let k = 1; k <= degree; k++) constant /= 4 * k;
    return Float64Array.from(nextDerivative, (after, interval) => {
      return (
        constant * Math.max(after, nextDerivative.at(interval - 1) as number) * this.widthOf(interval) ** (degree + 1)
      );
    });
  }

  /** How many intervals each of the present ones should become, for every error to be `target`. */
  demand(errors: Float64Array, target: number): Float64Array {
    const pieces = errors.map((error) => (error / target) ** (1 / (this.degree + 1)));
    const floor = Math.max(FEWEST_INTERVALS, DENSITY_FLOOR * pieces.reduce((total, count) => total + count));
    return pieces.map((count, interval) => Math.max(count, floor * this.widthOf(interval)));
  }

  /** A mesh of `intervals` that shares out a demand evenly. */
  redistributed(demand: Float64Array, intervals: number): Mesh {
    const reached = new Float64Array(demand.length + 1);
    for (const [i, count] of demand.entries()) reached[i + 1] = reached[i] + count;
    const edges = Float64Array.from({ length: intervals + 1 }, (_, k) => {
      const level = (k / intervals) * reached[demand.length];
      const interval = lastAtOrBelow(reached, level);
      return k === intervals
        ? 1
        : this.edges[interval] + ((level - reached[interval]) / demand[interval]) * this.widthOf(interval);
    });
    return new Mesh(edges, this.degree, this.stateCount);
  }

  private widthOf(interval: number): number {
    return this.edges[interval + 1] - this.edges[interval];
  }

  private highestDerivatives(values: Float64Array, interval: number): Float64Array {
    const { degree, stateCount } = this;
    const derivatives = new Float64Array(stateCount);
    let weight = (degree / this.widthOf(interval)) ** degree;
    for (let node = 0; node <= degree; node++) {
      const first = ((interval * degree + node) % this.nodeCount) * stateCount;
      for (let state = 0; state < stateCount; state++) derivatives[state] += weight * values[first + state];
      weight *= -(degree - node) / (node + 1);
    }
    return derivatives;
  }
}

/** A state that is all but zero throughout has no troughs to speak of. assembly/orbits/history.ts has the same rule. */
function keepsSign(min: number, max: number, unit: number): boolean {
  return (min > 0 || max < 0) && Math.max(max, -min) > 1e-3 * unit;
}

/** Among all but the last of some rising numbers. */
function lastAtOrBelow(rising: Float64Array, value: number): number {
  let [low, high] = [0, rising.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (rising[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

/** The height of a smooth peak between two phases, by parabolas through ever closer points. */
function summit(height: (phase: number) => number, before: number, after: number): number {
  let [centre, reach] = [(before + after) / 2, (after - before) / 2];
  let best = Number.NEGATIVE_INFINITY;
  for (let round = 0; round < 4; round++, reach /= 8) {
    const [left, middle, right] = [-reach, 0, reach].map((offset) => height(centre + offset));
    best = Math.max(best, left, middle, right);
    const bend = 2 * middle - left - right;
    if (bend > 0) centre += reach * Math.max(-1, Math.min(1, (right - left) / (2 * bend)));
  }
  return Math.max(best, height(centre));
}
