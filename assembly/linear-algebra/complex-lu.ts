// Gaussian elimination with partial pivoting on a complex row-major square matrix, laid out as in lu.ts.
import { sub } from "../math/vector";
import { Floats, Integers } from "../memory";
import { Complexes, complex, over, reciprocal, taxicab, times } from "./complex";
import { swapRows } from "./rows";

/** Overwrites the matrix with L and U. Returns false, with the work half done, when a pivot is zero or not finite. */
export function factorComplexLu(matrix: Complexes, size: i32, pivots: Integers): bool {
  for (let k = 0; k < size; k++) {
    let best = k;
    let largest = taxicab(matrix[k * size + k]);
    for (let i = k + 1; i < size; i++) {
      const candidate = taxicab(matrix[i * size + k]);
      if (candidate > largest) {
        largest = candidate;
        best = i;
      }
    }
    if (!(largest > 0 && largest < Infinity)) return false;
    pivots[k] = best;
    const pivotRow = matrix.from(k * size);
    if (best !== k) swapRows(Floats.at(pivotRow.address), Floats.at(matrix.from(best * size).address), 2 * size);
    const inverse = reciprocal(pivotRow[k]);
    for (let i = k + 1; i < size; i++) {
      const row = matrix.from(i * size);
      if (!v128.any_true(row[k])) continue;
      const factor = times(row[k], inverse);
      row[k] = factor;
      for (let j = k + 1; j < size; j++) row[j] = sub(row[j], times(pivotRow[j], factor));
    }
  }
  return true;
}

/** Overwrites b with the solution of A x = b. */
export function solveComplexLu(factors: Complexes, size: i32, pivots: Integers, b: Complexes): void {
  for (let i = 0; i < size; i++) {
    let value = b[pivots[i]];
    b[pivots[i]] = b[i];
    for (let k = 0; k < i; k++) value = sub(value, times(factors[i * size + k], b[k]));
    b[i] = value;
  }
  for (let i = size - 1; i >= 0; i--) {
    let value = b[i];
    for (let k = i + 1; k < size; k++) value = sub(value, times(factors[i * size + k], b[k]));
    b[i] = over(value, factors[i * size + i]);
  }
}

export function complexDeterminant(factors: Complexes, size: i32, pivots: Integers): v128 {
  let product = complex(1, 0);
  for (let i = 0; i < size; i++) {
    product = times(product, factors[i * size + i]);
    if (pivots[i] !== i) product = f64x2.neg(product);
  }
  return product;
}
