// Operations on runs of doubles. Matrices are row-major everywhere, so these are the inner loops of the factorizations.
import { first, mul, mulAdd, second, splat, sub } from "../math/vector";
import { Floats } from "../memory";

/** target −= factor × source. @inline */
export function subtractMultiple(target: Floats, source: Floats, factor: f64, length: i32): void {
  const factors = splat(factor);
  let i = 0;
  for (; i + 1 < length; i += 2) {
    const address = target.from(i).address;
    v128.store(address, sub(v128.load(address), mul(factors, v128.load(source.from(i).address))));
  }
  if (i < length) target[i] = target[i] - factor * source[i];
}

/** @inline */
export function dot(a: Floats, b: Floats, length: i32): f64 {
  let sums = splat(0);
  let i = 0;
  for (; i + 1 < length; i += 2) sums = mulAdd(v128.load(a.from(i).address), v128.load(b.from(i).address), sums);
  const sum = first(sums) + second(sums);
  return i < length ? sum + a[i] * b[i] : sum;
}

/** @inline */
export function swapRows(a: Floats, b: Floats, length: i32): void {
  for (let i = 0; i < length; i++) {
    const kept = a[i];
    a[i] = b[i];
    b[i] = kept;
  }
}

/** For short runs a loop beats `memory.copy`, which V8 hands to a C function. @inline */
export function copyRow(target: Floats, source: Floats, length: i32): void {
  for (let i = 0; i < length; i++) target[i] = source[i];
}

/** @inline */
export function fillRow(target: Floats, value: f64, length: i32): void {
  for (let i = 0; i < length; i++) target[i] = value;
}
