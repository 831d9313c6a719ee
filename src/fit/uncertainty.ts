// Standard errors and intervals about the best fit.
import { clamp, norm } from "./algebra.js";
import { type Coordinate, holdsZero, type Range, slopeAt, valueAt } from "./coordinates.js";
import type { Information } from "./information.js";
import type { Trial } from "./levenberg-marquardt.js";
import type { Estimate } from "./result.js";
import {
  type Interval,
  percentileInterval,
  standardDeviation,
  studentCoverage,
  studentQuantile,
} from "./statistics.js";

const UNBOUNDED: Range = { low: Number.NEGATIVE_INFINITY, high: Number.POSITIVE_INFINITY };

/** Even for exact data, an interval is no tighter than this relative error of the runs allows. */
const RUN_ERROR = 1e-10;
/** A search can stall this near a bound, as a share of the coordinate's range, when the objective is flat there. */
const AT_BOUND = 1e-7;

export class Uncertainty {
  /** s²: the objective for each degree of freedom. */
  readonly variance: number;
  /** The rise of the objective at the ends of an interval. */
  readonly rise: number;
  /** Turns a bootstrap's percentiles into ones that allow for s² being an estimate (Hesterberg, Am. Stat. 69, 2015). */
  private readonly percentileCoverage: number;

  /** Averages over `average` rows hold no more than one independent value in each such window. */
  constructor(
    readonly best: Trial,
    readonly information: Information,
    private readonly coordinates: readonly Coordinate[],
    average: number,
  ) {
    const [rows, free] = [best.prediction.length, coordinates.length];
    const independent = Math.max(1, Math.round(rows / average) - free);
    const quantile = studentQuantile(independent);
    this.variance = best.objective / (rows - free);
    this.rise = (quantile ** 2 * Math.max(best.objective, (RUN_ERROR * norm(best.prediction)) ** 2)) / independent;
    this.percentileCoverage = studentCoverage(quantile, Number.POSITIVE_INFINITY);
  }

  /** Of the interval of a function of the coordinates, given by its gradient. */
  halfWidth(gradient: ArrayLike<number>): number {
    return Math.sqrt(this.rise * this.information.covariance(gradient));
  }

  /** By the delta method. Nothing is claimed for a function that the observations do not determine. */
  private estimate(value: number, gradient: ArrayLike<number>, bounds: Range = UNBOUNDED): Estimate {
    if (!this.information.determines(gradient)) {
      return { value, standardError: Number.NaN, interval: null, identifiable: false };
    }
    const standardError = Math.sqrt(this.variance * this.information.covariance(gradient));
    const [low, high] = [value - this.halfWidth(gradient), value + this.halfWidth(gradient)];
    if (isTooWide([low, high], value, bounds)) return { value, standardError, interval: null, identifiable: false };
    const interval = [clamp(low, bounds.low, bounds.high), clamp(high, bounds.low, bounds.high)] as const;
    return { value, standardError, interval, identifiable: true };
  }

  parameter(index: number): Estimate {
    const [coordinate, position] = [this.coordinates[index], this.best.point[index]];
    const gradient = this.information.axis(index).map((unit) => unit * slopeAt(coordinate, position));
    return this.estimate(valueAt(coordinate, position), gradient, coordinate.bounds);
  }

  atBound(index: number): "lower" | "upper" | null {
    const [position, { low, high }] = [this.best.point[index], this.coordinates[index]];
    const margin = AT_BOUND * (high - low);
    return position <= low + margin ? "lower" : position >= high - margin ? "upper" : null;
  }

  /** Of a function of the parameters. It has no interval if those at their bounds account for a tenth of its width. */
  derived(value: number, gradient: readonly number[]): Estimate {
    const estimate = this.estimate(value, gradient);
    const pinned = gradient.map((slope, i) => (this.atBound(i) ? slope : 0));
    if (!estimate.identifiable || this.halfWidth(pinned) <= this.halfWidth(gradient) / 10) return estimate;
    return { ...estimate, standardError: Number.NaN, interval: null };
  }

  correlation(): Float64Array[] {
    const { information } = this;
    const axes = this.coordinates.map((_, i) => information.axis(i));
    const spreads = axes.map((axis) =>
      information.determines(axis) ? Math.sqrt(information.covariance(axis)) : Number.NaN,
    );
    return axes.map((a, i) =>
      Float64Array.from(axes, (b, j) => clamp(information.covariance(a, b) / spreads[i] / spreads[j], -1, 1)),
    );
  }

  /** Undefined if more than a tenth of the samples are missing: the rest would be a biased few. */
  percentiles(samples: Float64Array): Interval | undefined {
    const present = samples.filter(Number.isFinite);
    return present.length < 0.9 * samples.length ? undefined : percentileInterval(present, this.percentileCoverage);
  }

  /** Resampled fits stay where they start along a flat direction, and pile up at a bound, so they share the verdict. */
  withBootstrap<E extends Estimate>(estimate: E, samples: Float64Array | undefined): E {
    if (!samples) return estimate;
    const interval = (estimate.interval && this.percentiles(samples)) ?? null;
    const standardError = interval ? standardDeviation(samples.filter(Number.isFinite)) : Number.NaN;
    return { ...estimate, bootstrap: { standardError, interval, samples } };
  }
}

/**
 * Practical non-identifiability: the interval covers all of the bounds, or reaches further than the value's own size.
 * A value that may be 0 has no size of its own, and is given a tenth of its range.
 */
export function isTooWide([low, high]: Interval, value: number, bounds: Range): boolean {
  const ofRange = holdsZero(bounds) && bounds !== UNBOUNDED ? (bounds.high - bounds.low) / 10 : 0;
  return (low <= bounds.low && high >= bounds.high) || !((high - low) / 2 <= Math.max(Math.abs(value), ofRange));
}
