// A tracked number is a vector of a value and its magnitude: what the same sums and products would give if no term
// cancelled another. Its rounding error is a few ε times the magnitude, whatever the units of the states.
import { add, first, mul, pair, second } from "../math/vector";

export { Complexes as TrackedNumbers } from "./complex";

/** @inline */
export function tracked(value: f64): v128 {
  return pair(value, abs(value));
}

/** @inline */
export function trackedValue(x: v128): f64 {
  return first(x);
}

/** @inline */
export function magnitude(x: v128): f64 {
  return second(x);
}

/** Whether the value is what is left of terms that cancel, to within the given fraction of their size. @inline */
export function hasCancelled(x: v128, fraction: f64): bool {
  return abs(first(x)) <= fraction * second(x);
}

/** @inline */
export function negated(x: v128): v128 {
  return mul(x, pair(-1, 1));
}

/** Each factor's magnitude counts once, which is tighter than the plain product where both have cancelled. @inline */
export function trackedProduct(a: v128, b: v128): v128 {
  const product = mul(f64x2.replace_lane(a, 1, abs(first(a))), b);
  return add(product, pair(0, second(a) * abs(first(b))));
}
