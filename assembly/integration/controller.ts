// Gustafsson's proportional-integral step control (Hairer and Wanner, "Solving Ordinary Differential Equations II",
// section IV.2): growth = safety × error^−0.17 × lastError^0.04. Three digits are plenty, so the powers are taken
// with a rough logarithm and exponential that work on a double's bits.
import { add, mulAdd, splat, sub } from "../math/vector";
import { control, ERROR, GROWTH, LAST_LOG_ERROR } from "./rows";

// The errors here are squares, which halves the exponents.
const PROPORTIONAL: f64 = -0.17 / 2;
const INTEGRAL: f64 = 0.04 / 2;
const LOG2_SAFETY: f64 = -0.152;
const LOG2_LEAST_GROWTH: f64 = -2.32;
const LOG2_MOST_GROWTH: f64 = 3.32;
/** The square of 1e-4, below which the last error is not believed. */
export const LEAST_LOG_ERROR: f64 = -26.6;

/** A double's bits, read as a fixed-point number, are its logarithm to within 0.09. @inline */
function roughLog2(x: v128): v128 {
  const twoTo52 = splat(4503599627370496.0);
  const leadingBits = sub(v128.or(i64x2.shr_u(x, 20), twoTo52), twoTo52);
  return mulAdd(leadingBits, splat(1.0 / 4294967296.0), splat(-1022.96));
}

/** A parabola for the fraction, and the whole part added to the exponent. @inline */
function roughExp2(x: v128): v128 {
  const rounder = splat(6755399441055744.0);
  const shifted = add(x, rounder);
  const fraction = sub(x, sub(shifted, rounder));
  return i64x2.add(
    mulAdd(mulAdd(fraction, splat(0.2426), splat(Math.SQRT1_2)), fraction, splat(1)),
    i64x2.shl(shifted, 52),
  );
}

export function chooseGrowth(width: usize): void {
  for (let lanes = control; lanes < control + width; lanes += 16) {
    const error = v128.load(lanes, ERROR);
    const logError = roughLog2(error);
    const lastLogError = v128.load(lanes, LAST_LOG_ERROR);
    const wanted = mulAdd(logError, splat(PROPORTIONAL), mulAdd(lastLogError, splat(INTEGRAL), splat(LOG2_SAFETY)));
    const limited = f64x2.pmin(f64x2.pmax(wanted, splat(LOG2_LEAST_GROWTH)), splat(LOG2_MOST_GROWTH));
    v128.store(lanes, roughExp2(limited), GROWTH);
    const remembered = f64x2.pmax(logError, splat(LEAST_LOG_ERROR));
    v128.store(lanes, v128.bitselect(remembered, lastLogError, f64x2.le(error, splat(1))), LAST_LOG_ERROR);
  }
}
