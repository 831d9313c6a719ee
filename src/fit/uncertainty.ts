// Standard errors and intervals about the best fit.
import { clamp } from "./algebra.js";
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
    this.rise = (quantile ** 2 * best.objective) / independent;
    this.percentileCoverage = studentCoverage(quantile, Number.POSITIVE_INFINITY);
  }

  /** Of the interval of a function of the coordinates, given by its gradient. */
  halfWidth(gradient: ArrayLike<number>): number {
    return Math.sqrt(this.rise * this.information.covariance(gradient));
  }

  /** By the delta method. Nothing is claimed for a function that the observations do not determine. */
  estimate(value: number, gradient: ArrayLike<number>, bounds: Range = UNBOUNDED): Estimate {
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
