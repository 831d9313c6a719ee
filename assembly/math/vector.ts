// Short names for arithmetic on two doubles, so that formulas stay readable.

/** @inline */
export function splat(x: f64): v128 {
  return f64x2.splat(x);
}

/** @inline */
export function pair(first: f64, second: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(first), 1, second);
}

/** @inline */
export function first(x: v128): f64 {
  return f64x2.extract_lane(x, 0);
}

/** @inline */
export function second(x: v128): f64 {
  return f64x2.extract_lane(x, 1);
}

/** @inline */
export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

/** @inline */
export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

/** @inline */
export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** @inline */
export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

/** a × b + c, rounded twice: a fused instruction would give other bits on other machines. @inline */
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}
