// A complex number is one vector: the real part, then the imaginary part. `add` and `sub` of math/vector apply as they
// are.
import { div, first, mul, mulAdd, pair, second, splat } from "../math/vector";
import { allocate } from "../memory";

/** @inline */
export function complex(re: f64, im: f64): v128 {
  return pair(re, im);
}

/** @inline */
export function real(z: v128): f64 {
  return first(z);
}

/** @inline */
export function imaginary(z: v128): f64 {
  return second(z);
}

/** @inline */
export function scaled(z: v128, factor: f64): v128 {
  return mul(z, splat(factor));
}

/** @inline */
export function conjugate(z: v128): v128 {
  return v128.xor(z, f64x2(0, -0.0));
}

/** @inline */
export function timesI(z: v128): v128 {
  return v128.xor(v128.shuffle<f64>(z, z, 1, 0), f64x2(-0.0, 0));
}

/** @inline */
export function times(a: v128, b: v128): v128 {
  return mulAdd(v128.shuffle<f64>(a, a, 0, 0), b, mul(v128.shuffle<f64>(a, a, 1, 1), timesI(b)));
}

/** @inline */
export function squaredModulus(z: v128): f64 {
  const squares = mul(z, z);
  return first(squares) + second(squares);
}

/** Overflows past 1e154; scale first where that can happen. @inline */
export function modulus(z: v128): f64 {
  return sqrt(squaredModulus(z));
}

/** |re| + |im|: between the modulus and √2 times it, and cheaper. @inline */
export function taxicab(z: v128): f64 {
  const sizes = f64x2.abs(z);
  return first(sizes) + second(sizes);
}

/** Scales first, so that it neither overflows nor underflows. @inline */
export function reciprocal(z: v128): v128 {
  const size = taxicab(z);
  const unit = div(z, splat(size));
  return div(conjugate(unit), splat(squaredModulus(unit) * size));
}

/** @inline */
export function over(a: v128, b: v128): v128 {
  return times(a, reciprocal(b));
}

/** A block of complex numbers, indexed with no bounds check. As doubles it reads re, im, re, im, … */
@unmanaged
export class Complexes {
  @inline static at(address: usize): Complexes {
    return changetype<Complexes>(address);
  }

  @inline static allocate(length: i32): Complexes {
    return Complexes.at(allocate(usize(length) << 4));
  }

  @inline get address(): usize {
    return changetype<usize>(this);
  }

  /** The same block from an element on. */
  @inline from(index: i32): Complexes {
    return Complexes.at(this.address + (usize(index) << 4));
  }

  @inline @operator("[]") read(index: i32): v128 {
    return v128.load(this.address + (usize(index) << 4));
  }

  @inline @operator("[]=") write(index: i32, value: v128): void {
    v128.store(this.address + (usize(index) << 4), value);
  }

  [key: number]: v128;
}
