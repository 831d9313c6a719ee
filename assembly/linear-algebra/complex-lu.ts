// Gaussian elimination with partial pivoting on a complex row-major square matrix, laid out as in lu.ts.
import { sub } from "../math/vector";
import { Floats, Integers } from "../memory";
import { Complexes, complex, over, reciprocal, taxicab, times } from "./complex";
import { swapRows } from "./rows";

/** target −= factor × source. @inline */
function subtractComplexMultiple(target: Complexes, source: Complexes, factor: v128, length: i32): void {
  if (taxicab(factor) === 0) return;
  for (let j = 0; j < length; j++) target[j] = sub(target[j], times(factor, source[j]));
}

/** @inline */
export function swapComplexRows(a: Complexes, b: Complexes, length: i32): void {
  swapRows(Floats.at(a.address), Floats.at(b.address), 2 * length);
}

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
    if (best !== k) swapComplexRows(pivotRow, matrix.from(best * size), size);
    const inverse = reciprocal(pivotRow[k]);
    for (let i = k + 1; i < size; i++) {
      const row = matrix.from(i * size);
      row[k] = times(row[k], inverse);
      subtractComplexMultiple(row.from(k + 1), pivotRow.from(k + 1), row[k], size - k - 1);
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

/** Writes A⁻¹. Zeros in the factors cost nothing, so a banded matrix takes O(n²). */
export function invertComplexLu(factors: Complexes, size: i32, pivots: Integers, inverse: Complexes): void {
  memory.fill(inverse.address, 0, usize(size * size) << 4);
  for (let i = 0; i < size; i++) inverse[i * size + i] = complex(1, 0);
  for (let i = 0; i < size; i++) {
    const row = inverse.from(i * size);
    if (pivots[i] !== i) swapComplexRows(row, inverse.from(pivots[i] * size), size);
    for (let k = 0; k < i; k++) subtractComplexMultiple(row, inverse.from(k * size), factors[i * size + k], size);
  }
  for (let i = size - 1; i >= 0; i--) {
    const row = inverse.from(i * size);
    for (let k = i + 1; k < size; k++)
      subtractComplexMultiple(row, inverse.from(k * size), factors[i * size + k], size);
    const scale = reciprocal(factors[i * size + i]);
    for (let j = 0; j < size; j++) row[j] = times(row[j], scale);
  }
}
