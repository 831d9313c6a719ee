// Gaussian elimination that reveals the rank. A pivot counts as zero when it has cancelled, not when it is small, so
// the rank does not depend on how rows and columns are scaled.
import { add, mul, mulAdd, splat } from "../math/vector";
import { Floats, Integers } from "../memory";
import { swapComplexRows } from "./complex-lu";
import { swapRows } from "./rows";
import { hasCancelled, TrackedNumbers, tracked, trackedValue } from "./tracked";

/** In `pivotRows`, a column that depends on those before it. */
export const FREE = -1;

/**
 * a + factor × b, with the largest of the magnitudes: added up over many eliminations they would grow exponentially.
 * @inline
 */
function eliminated(a: v128, factor: v128, b: v128): v128 {
  const factorValue = splat(trackedValue(factor));
  const product = mul(factorValue, b);
  const fromFactor = mul(factor, splat(trackedValue(b)));
  const size = f64x2.pmax(a, f64x2.pmax(f64x2.abs(product), f64x2.abs(fromFactor)));
  return v128.shuffle<f64>(add(a, product), size, 0, 3);
}

/**
 * Brings [A | b], with `columns + 1` numbers a row, to echelon form. `weights` scale the rows for the choice of pivots,
 * and are permuted with them. A column is free when its entries are down to the fraction `cancelled` of their
 * magnitudes. Returns the sign of the determinant, or 0 when a column is free.
 */
export function reduceToEchelon(
  matrix: TrackedNumbers,
  rows: i32,
  columns: i32,
  weights: Floats,
  pivotRows: Integers,
  cancelled: f64,
): i32 {
  const width = columns + 1;
  let sign = 1;
  let rank = 0;
  for (let column = 0; column < columns; column++) {
    let best = FREE;
    let largest: f64 = -1;
    for (let i = rank; i < rows; i++) {
      const entry = matrix[i * width + column];
      const size = abs(trackedValue(entry)) * weights[i];
      if (size > largest && !hasCancelled(entry, cancelled)) {
        largest = size;
        best = i;
      }
    }
    if (best === FREE) {
      pivotRows[column] = FREE;
      sign = 0;
      continue;
    }
    const pivotRow = matrix.from(rank * width);
    if (best !== rank) {
      swapComplexRows(pivotRow, matrix.from(best * width), width);
      swapRows(weights.from(rank), weights.from(best), 1);
      sign = -sign;
    }
    const inverse = 1 / trackedValue(pivotRow[column]);
    if (inverse < 0) sign = -sign;
    pivotRows[column] = rank++;
    for (let i = rank; i < rows; i++) {
      const row = matrix.from(i * width);
      if (hasCancelled(row[column], 4 * f64.EPSILON)) continue;
      const factor = mul(row[column], splat(-inverse));
      for (let j = column + 1; j < width; j++) row[j] = eliminated(row[j], factor, pivotRow[j]);
    }
  }
  return sign;
}

/** Solves the echelon form for the unknowns that have a pivot. The free ones keep the values that `x` holds. */
export function backSubstitute(
  matrix: TrackedNumbers,
  columns: i32,
  pivotRows: Integers,
  x: Floats,
  cancelled: f64,
): void {
  for (let column = columns - 1; column >= 0; column--) {
    if (pivotRows[column] === FREE) continue;
    const row = matrix.from(pivotRows[column] * (columns + 1));
    let rest = row[columns];
    for (let j = column + 1; j < columns; j++) rest = mulAdd(tracked(-x[j]), row[j], rest);
    x[column] = hasCancelled(rest, cancelled) ? 0 : trackedValue(rest) / trackedValue(row[column]);
  }
}
