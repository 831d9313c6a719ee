import { TRACE_POINTS } from "../engine/tracer.js";

const MOST_ROWS = 100_000;
const MOST_NUMBERS = 4_000_000;

/**
 * Collects the points of a run's steps as rows of time and observables. A jump gives two rows of one time. Past a
 * limit every other row is dropped, again and again, so memory does not grow with the length of the run.
 */
export class Course {
  private numbers: number[] = [];
  private last: Float64Array | undefined;
  private stride = 1;
  private seen = 0;

  constructor(
    private readonly width: number,
    private readonly atol: number,
  ) {}

  /** Takes the points before `until`. */
  see(points: Float64Array, until: number): void {
    for (let k = 0; k < TRACE_POINTS; k++) {
      const row = points.subarray(k * this.width, (k + 1) * this.width);
      if (row[0] < until && (k > 0 || this.jumpsTo(row))) this.add(row);
    }
    this.last = points.slice(-this.width);
  }

  /** All rows, one after another, ending with `final` or, without one, where the run stopped. */
  finish(final: readonly number[] | undefined): number[] {
    const end = final ?? [...(this.last ?? [])];
    const hasEnd = !final && this.numbers.at(-this.width) === end[0];
    return hasEnd ? this.numbers : this.numbers.concat(end);
  }

  private jumpsTo(row: Float64Array): boolean {
    const { last, atol } = this;
    return !last || row.some((value, i) => Math.abs(value - last[i]) > atol + 1e-9 * Math.abs(value));
  }

  private add(row: Float64Array): void {
    if (this.seen++ % this.stride !== 0) return;
    for (const value of row) this.numbers.push(value);
    if (this.numbers.length < Math.min(MOST_NUMBERS, MOST_ROWS * this.width)) return;
    this.numbers = this.numbers.filter((_, i) => Math.floor(i / this.width) % 2 === 0);
    this.stride *= 2;
  }
}
