import { complex, imaginary, real, timesI } from "../linear-algebra/complex";
import { mul, mulAdd, pair, splat } from "../math/vector";

export const TURN: f64 = 2 * Math.PI;

// π/2 in two parts. The first has 33 significant bits, so its product with the quarter turns is exact.
const QUARTER_HIGH: f64 = 6746518852.0 / 4294967296.0;
const QUARTER_LOW: f64 = 6.077100506506192e-11;
const LARGEST_FAST_ANGLE: f64 = 1e6;

// biome-ignore format: the Taylor coefficients of cos x and of sin x / x in x², side by side
const SERIES = memory.data<f64>([
  -1.0 / 2, -1.0 / 6, 1.0 / 24, 1.0 / 120, -1.0 / 720, -1.0 / 5040, 1.0 / 40320, 1.0 / 362880,
  -1.0 / 3628800, -1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800.0,
  -1.0 / 87178291200.0, -1.0 / 1307674368000.0, 1.0 / 20922789888000.0, 1.0 / 355687428096000.0,
], 16);

/** @inline */
function twoTerms(terms: usize, x: v128): v128 {
  return mulAdd(v128.load(terms, 16), x, v128.load(terms));
}

/** e^(i angle), with the cosine and the sine computed together. @inline */
export function rotation(angle: f64): v128 {
  if (!(abs(angle) < LARGEST_FAST_ANGLE)) return complex(Math.cos(angle), Math.sin(angle));
  const quarters = nearest(angle * (2 / Math.PI));
  const rest = angle - quarters * QUARTER_HIGH - quarters * QUARTER_LOW;
  const x = splat(rest * rest);
  const x2 = mul(x, x);
  const low = mulAdd(twoTerms(SERIES + 32, x), x2, twoTerms(SERIES, x));
  const high = mulAdd(twoTerms(SERIES + 96, x), x2, twoTerms(SERIES + 64, x));
  const leading = pair(1, rest);
  let result = mulAdd(mulAdd(high, mul(x2, x2), low), mul(x, leading), leading);
  if (i32(quarters) & 1) result = timesI(result);
  return i32(quarters) & 2 ? f64x2.neg(result) : result;
}

/** In (−π, π]: a negative zero counts as above the real axis. @inline */
export function argument(z: v128): f64 {
  return Math.atan2(imaginary(z) + 0, real(z));
}
