import { TRACE_POINTS } from "../engine/tracer.js";
import { interpolate, turningTime } from "./traced-step.js";

const MOST_ROWS = 100_000;
const MOST_NUMBERS = 4_000_000;

/**
 * Collects the points of a run's steps as columns: the time, then the observables. A jump gives two rows of one time,
 * and a series' highest and lowest turns get rows of their own. Past a limit every other row is dropped, again and
 * again, so memory does not grow with the length of the run.
 */
export class Course {
  private columns: number[][];
  private readonly last: Float64Array;
  private readonly lows: Float64Array;
  private readonly highs: Float64Array;
  private stride = 1;
  private seen = 0;

  constructor(
    private readonly width: number,
    private readonly atol: number,
  ) {
    this.columns = Array.from({ length: width }, () => []);
    this.last = new Float64Array(width).fill(Number.NaN);
    this.lows = new Float64Array(width).fill(Number.POSITIVE_INFINITY);
    this.highs = new Float64Array(width).fill(Number.NEGATIVE_INFINITY);
  }

  /** Takes the points before `until`. */
  see(points: Float64Array, until: number): void {
    const { width } = this;
    const turns = this.recordTurns(points);
    for (let k = this.jumpsTo(points) ? 0 : 1; k < TRACE_POINTS; k++) {
      while (turns[0] < Math.min(points[k * width], until)) {
        const time = turns.shift() as number;
        const row = this.last.map((_, column) => (column === 0 ? time : interpolate(points, column, time)));
        this.add(row, 0);
      }
      if (points[k * width] < until) this.add(points, k * width);
    }
    for (let i = 0; i < width; i++) this.last[i] = points[points.length - width + i];
  }

  /** The columns, ending with the row `final` or, without one, where the run stopped. */
  finish(final: ArrayLike<number> | undefined): Float64Array[] {
    const end = final ?? this.last;
    const needsEnd = final !== undefined || end[0] > (this.columns[0].at(-1) as number);
    return this.columns.map((column, i) => new Float64Array(needsEnd ? column.concat(end[i]) : column));
  }

  /** The rising times at which a series turns higher or lower than it has before. */
  private recordTurns(points: Float64Array): number[] {
    const times: number[] = [];
    for (let column = 1; column < this.width; column++) {
      const time = turningTime(points, column);
      if (Number.isNaN(time)) continue;
      const value = interpolate(points, column, time);
      if (value < this.lows[column] || value > this.highs[column]) times.push(time);
      this.lows[column] = Math.min(this.lows[column], value);
      this.highs[column] = Math.max(this.highs[column], value);
    }
    return times.length > 1 ? [...new Set(times)].sort((a, b) => a - b) : times;
  }

  private jumpsTo(points: Float64Array): boolean {
    for (let i = 0; i < this.width; i++) {
      if (Math.abs(points[i] - this.last[i]) > this.atol + 1e-9 * Math.abs(points[i])) return true;
    }
    return this.seen === 0;
  }

  private add(numbers: Float64Array, offset: number): void {
    if (this.seen++ % this.stride !== 0) return;
    for (let i = 0; i < this.width; i++) this.columns[i].push(numbers[offset + i]);
    if (this.columns[0].length < Math.min(MOST_ROWS, MOST_NUMBERS / this.width)) return;
    this.columns = this.columns.map((column) => column.filter((_, row) => row % 2 === 0));
    this.stride *= 2;
  }
}
