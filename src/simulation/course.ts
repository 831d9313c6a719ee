import { interpolate, turningTime } from "./traced-step.js";

const MOST_ROWS = 100_000;
const MOST_NUMBERS = 4_000_000;

/**
 * Collects the points of a run's steps as columns: the time, then the observables. A jump gives two rows of one time,
 * and a series' highest and lowest turns get rows of their own. Past a limit every other row is dropped, again and
 * again, so memory does not grow with the length of the run.
 */
export class Course {
  /** Row after row. Its pages are touched only as they fill. */
  private readonly numbers: Float64Array;
  private rows = 0;
  private readonly last: Float64Array;
  private readonly lows: Float64Array;
  private readonly highs: Float64Array;
  private stride = 1;
  private seen = 0;

  constructor(
    private readonly width: number,
    private readonly atol: number,
  ) {
    this.numbers = new Float64Array(width * Math.min(MOST_ROWS, Math.floor(MOST_NUMBERS / width)));
    this.last = new Float64Array(width).fill(Number.NaN);
    this.lows = new Float64Array(width).fill(Number.POSITIVE_INFINITY);
    this.highs = new Float64Array(width).fill(Number.NEGATIVE_INFINITY);
  }

  /** Takes the points before `until`. */
  see(points: Float64Array, until: number): void {
    const { width } = this;
    const turns = this.recordTurns(points);
    const end = points.subarray(points.length - width);
    const fresh = this.jumpsTo(points) ? points : points.subarray(width);
    const hasRoom = this.rows * width + fresh.length < this.numbers.length;
    if (turns.length === 0 && this.stride === 1 && end[0] < until && hasRoom) {
      this.numbers.set(fresh, this.rows * width);
      this.rows += fresh.length / width;
    } else {
      const rows = Array.from({ length: fresh.length / width }, (_, k) => fresh.subarray(k * width, (k + 1) * width));
      for (const time of turns)
        rows.push(end.map((_, column) => (column === 0 ? time : interpolate(points, column, time))));
      for (const row of rows.sort((a, b) => a[0] - b[0])) if (row[0] < until) this.add(row);
    }
    this.last.set(end);
  }

  /** The columns, ending with the row `final` or, without one, where the run stopped. */
  finish(final: ArrayLike<number> | undefined): Float64Array[] {
    const { numbers, width } = this;
    const needsEnd = final !== undefined || this.last[0] > numbers[(this.rows - 1) * width];
    if (needsEnd) numbers.set(final ?? this.last, width * this.rows++);
    return Array.from({ length: width }, (_, i) => {
      const column = new Float64Array(this.rows);
      for (let row = 0; row < column.length; row++) column[row] = numbers[row * width + i];
      return column;
    });
  }

  /** The times at which a series turns higher or lower than it has before. */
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
    return times.length > 1 ? [...new Set(times)] : times;
  }

  private jumpsTo(points: Float64Array): boolean {
    for (let i = 0; i < this.width; i++) {
      if (Math.abs(points[i] - this.last[i]) > this.atol + 1e-9 * Math.abs(points[i])) return true;
    }
    return this.rows === 0;
  }

  private add(row: Float64Array): void {
    const { numbers, width } = this;
    if (this.seen++ % this.stride !== 0) return;
    numbers.set(row, width * this.rows++);
    if (this.rows * width < numbers.length) return;
    this.rows = Math.ceil(this.rows / 2);
    for (let kept = 1; kept < this.rows; kept++)
      numbers.copyWithin(kept * width, 2 * kept * width, (2 * kept + 1) * width);
    this.stride *= 2;
  }
}
