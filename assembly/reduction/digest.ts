// What is kept of a run in place of its trajectory.
import { LANES } from "../lanes";
import { Floats } from "../memory";

/** The window after the transient is cut into equal parts, to tell a trend from a settled state. */
export const PARTS = 4;
/** A power of two. Older peaks are forgotten. */
export const KEPT_PEAKS = 512;

@unmanaged
export class Digest {
  /** For the observable, then for each watched state: the low and the high of each part, then of the transient. */
  ranges: Floats;
  startValues: Floats;
  /** A ring of (time, height). */
  peaks: Floats;
  peakCount: i32;
  /** 1 while the observable rises, −1 while it falls, 0 before it has moved. */
  direction: i32;
  /** The most extreme point since the last turn. */
  turnTime: f64;
  turnValue: f64;
  largest: f64;
  // Sums for the line through the logarithm of the tangent's length over time.
  fitCount: f64;
  sumTime: f64;
  sumLog: f64;
  sumTimeTime: f64;
  sumTimeLog: f64;

  @inline range(series: i32, part: i32): Floats {
    return this.ranges.from(2 * (series * (PARTS + 1) + part));
  }

  @inline amplitude(series: i32, part: i32): f64 {
    return this.range(series, part)[1] - this.range(series, part)[0];
  }

  /** `age` 0 is the latest peak. */
  @inline peakTime(age: i32): f64 {
    return this.peaks[2 * ((this.peakCount - 1 - age) & (KEPT_PEAKS - 1))];
  }

  @inline peakHeight(age: i32): f64 {
    return this.peaks[2 * ((this.peakCount - 1 - age) & (KEPT_PEAKS - 1)) + 1];
  }

  low(series: i32, firstPart: i32, endPart: i32): f64 {
    let low = Infinity;
    for (let part = firstPart; part < endPart; part++) low = min(low, this.range(series, part)[0]);
    return low;
  }

  high(series: i32, firstPart: i32, endPart: i32): f64 {
    let high = -Infinity;
    for (let part = firstPart; part < endPart; part++) high = max(high, this.range(series, part)[1]);
    return high;
  }
}

const DIGEST_BYTES: usize = 96;
const DIGESTS = memory.data(LANES * i32(DIGEST_BYTES), 16);

/** @inline */
export function digestOf(lane: i32): Digest {
  if (offsetof<Digest>() > DIGEST_BYTES) ERROR("a digest outgrew its slot");
  return changetype<Digest>(DIGESTS + usize(lane) * DIGEST_BYTES);
}
