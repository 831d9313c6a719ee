// exp, log and pow on two lanes. A lane outside the fast range takes the scalar function, whatever its neighbour does.
import { add, div, first, mul, mulAdd, pair, second, splat, sub } from "./vector";

// ln 2 in two parts. The first has 32 significant bits, so its product with an exponent is exact.
const LN2_HIGH: f64 = 2977044471.0 / 4294967296.0;
const LN2_LOW: f64 = 1.9082149292705877e-10;
/** Adding 1.5 × 2⁵² rounds to an integer, and leaves that integer in the low bits. */
const ROUNDER: f64 = 6755399441055744.0;
const LARGEST_FAST_EXPONENT: f64 = 700;
const LARGEST_MULTIPLIED_POWER: f64 = 32;

// biome-ignore format: 1/k! for k = 2 to 13
const EXP_SERIES = memory.data<f64>([
  1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800,
  1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800.0,
]);
// biome-ignore format: 2/(2k + 1) for k = 1 to 12
const ATANH_SERIES = memory.data<f64>([
  2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11, 2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19, 2.0 / 21, 2.0 / 23, 2.0 / 25,
]);

/** @inline */
function cubic(terms: usize, x: v128, x2: v128): v128 {
  const low = mulAdd(v128.load64_splat(terms, 8), x, v128.load64_splat(terms));
  const high = mulAdd(v128.load64_splat(terms, 24), x, v128.load64_splat(terms, 16));
  return mulAdd(high, x2, low);
}

/** Twelve terms by Estrin's scheme, whose short chains the processor overlaps. @inline */
function series(terms: usize, x: v128): v128 {
  const x2 = mul(x, x);
  const x4 = mul(x2, x2);
  return mulAdd(mulAdd(cubic(terms + 64, x, x2), x4, cubic(terms + 32, x, x2)), x4, cubic(terms, x, x2));
}

/** eˣ = 2ᵏ eʳ with |r| ≤ ln 2 / 2 (Cody and Waite). @inline */
function expInRange(x: v128): v128 {
  const shifted = mulAdd(x, splat(Math.LOG2E), splat(ROUNDER));
  const k = sub(shifted, splat(ROUNDER));
  const r = sub(sub(x, mul(k, splat(LN2_HIGH))), mul(k, splat(LN2_LOW)));
  const near1 = add(splat(1), mulAdd(mul(r, r), series(EXP_SERIES, r), r));
  return i64x2.add(near1, i64x2.shl(shifted, 52));
}

/** x = 2ᵏ (1 + f) with 1 + f in [√½, √2), and ln(1 + f) = 2 atanh(s) with s = f / (2 + f). @inline */
function logInRange(x: v128): v128 {
  const exponent = i64x2.shr_s(i64x2.sub(x, splat(Math.SQRT1_2)), 52);
  const f = sub(i64x2.sub(x, i64x2.shl(exponent, 52)), splat(1));
  const k = sub(i64x2.add(exponent, splat(ROUNDER)), splat(ROUNDER));
  const s = div(f, add(f, splat(2)));
  const s2 = mul(s, s);
  // 2s = f − s f, which keeps the leading term exact.
  const correction = mul(s, sub(f, mul(s2, series(ATANH_SERIES, s2))));
  return mulAdd(k, splat(LN2_HIGH), sub(f, sub(correction, mul(k, splat(LN2_LOW)))));
}

/** @inline */
function isPositiveNormal(x: v128): v128 {
  return v128.and(f64x2.ge(x, splat(f64.MIN_NORMAL_VALUE)), f64x2.le(x, splat(f64.MAX_VALUE)));
}

/** @inline */
function isFastExponent(x: v128): v128 {
  return f64x2.le(f64x2.abs(x), splat(LARGEST_FAST_EXPONENT));
}

export function expVector(x: v128): v128 {
  const fast = isFastExponent(x);
  const result = expInRange(x);
  return i64x2.all_true(fast) ? result : v128.bitselect(result, pair(Math.exp(first(x)), Math.exp(second(x))), fast);
}

export function logVector(x: v128): v128 {
  const fast = isPositiveNormal(x);
  const result = logInRange(x);
  return i64x2.all_true(fast) ? result : v128.bitselect(result, pair(Math.log(first(x)), Math.log(second(x))), fast);
}

/** Square and multiply. Hill exponents are mostly small whole numbers, and this is several times faster. @inline */
function wholePower(x: v128, n: i32): v128 {
  let result = n & 1 ? x : splat(1);
  let square = x;
  for (let bits = n >> 1; bits !== 0; bits >>= 1) {
    square = mul(square, square);
    if (bits & 1) result = mul(result, square);
  }
  return result;
}

/** The relative error grows with |y ln x|, as the effect of rounding y itself does. */
export function powVector(x: v128, y: v128): v128 {
  const shifted = add(y, splat(ROUNDER));
  const isWhole = f64x2.eq(sub(shifted, splat(ROUNDER)), y);
  const isSmallWhole = v128.and(isWhole, v128.and(f64x2.ge(y, splat(0)), f64x2.le(y, splat(LARGEST_MULTIPLIED_POWER))));
  const n0 = i32x4.extract_lane(shifted, 0);
  const n1 = i32x4.extract_lane(shifted, 2);
  const wholeLanes = i64x2.bitmask(isSmallWhole);
  if (wholeLanes === 3 && n0 === n1) return wholePower(x, n0);
  const exponent = mul(y, logInRange(x));
  const fast = v128.and(isPositiveNormal(x), isFastExponent(exponent));
  let result = expInRange(exponent);
  if (!i64x2.all_true(fast)) {
    result = v128.bitselect(result, pair(Math.pow(first(x), first(y)), Math.pow(second(x), second(y))), fast);
  }
  if (wholeLanes & 1) result = f64x2.replace_lane(result, 0, first(wholePower(x, n0)));
  if (wholeLanes & 2) result = f64x2.replace_lane(result, 1, second(wholePower(x, n1)));
  return result;
}
