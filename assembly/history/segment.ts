// The dense output of one step: a quartic in θ = (t − start) × inverseLength for each column, a column being a state
// that is read with a delay. Columns go in pairs, so that one vector evaluates two of them.
//
//   | start | end | inverseLength | next | a0 a0 | a1 a1 | a2 a2 | a3 a3 | a4 a4 | a0 a0 | …
//   '-------------- header --------------'--------- columns 0 and 1 -------------'-- 2 and 3 …
import { mulAdd } from "../math/vector";

export const TERMS = 5;
export const HEADER_BYTES: usize = 32;
export const PAIR_BYTES: usize = 80;

@unmanaged
export class Segment {
  start: f64;
  /** Before `start` + 1 / `inverseLength` when an event cut the step short. */
  end: f64;
  inverseLength: f64;
  /** The slot after this one in its ring. */
  next: Segment;

  @inline static at(address: usize): Segment {
    return changetype<Segment>(address);
  }

  @inline get address(): usize {
    return changetype<usize>(this);
  }

  @inline fraction(time: f64): f64 {
    return (time - this.start) * this.inverseLength;
  }

  /** The address of a column's a0; its other terms follow 16 bytes apart. */
  @inline column(column: i32): usize {
    return this.address + HEADER_BYTES + usize(column >> 1) * PAIR_BYTES + (usize(column & 1) << 3);
  }

  copyFrom(source: Segment, bytes: usize): void {
    const next = this.next;
    memory.copy(this.address, source.address, bytes);
    this.next = next;
  }

  setColumn(column: i32, a0: f64, a1: f64, a2: f64, a3: f64, a4: f64): void {
    const terms = this.column(column);
    store<f64>(terms, a0);
    store<f64>(terms, a1, 16);
    store<f64>(terms, a2, 32);
    store<f64>(terms, a3, 48);
    store<f64>(terms, a4, 64);
  }

  value(column: i32, time: f64): f64 {
    const terms = this.column(column);
    const theta = this.fraction(time);
    const high = load<f64>(terms, 32) + theta * (load<f64>(terms, 48) + theta * load<f64>(terms, 64));
    return load<f64>(terms) + theta * (load<f64>(terms, 16) + theta * high);
  }
}

/** Two columns at once, with the same roundings as `Segment.value`. @inline */
export function pairValue(terms: usize, theta: v128): v128 {
  const high = mulAdd(theta, mulAdd(theta, v128.load(terms, 64), v128.load(terms, 48)), v128.load(terms, 32));
  return mulAdd(theta, mulAdd(theta, high, v128.load(terms, 16)), v128.load(terms));
}

export function segmentBytes(columns: i32): usize {
  return HEADER_BYTES + usize((columns + 1) >> 1) * PAIR_BYTES;
}
