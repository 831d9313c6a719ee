// Gaussian elimination with partial pivoting, P A = L U, on a row-major square matrix.
import { Floats, Integers } from "../memory";
import { dot, subtractMultiple, swapRows } from "./rows";

/**
 * Overwrites the matrix with L (below the diagonal) and U. Step k swapped rows k and `pivots[k]`. Returns false, with
 * the work half done, when a pivot is zero or not finite.
 */
export function factorLu(matrix: Floats, size: i32, pivots: Integers): bool {
  for (let k = 0; k < size; k++) {
    let best = k;
    let largest = abs(matrix[k * size + k]);
    for (let i = k + 1; i < size; i++) {
      const candidate = abs(matrix[i * size + k]);
      if (candidate > largest) {
        largest = candidate;
        best = i;
      }
    }
    if (!(largest > 0 && largest < Infinity)) return false;
    pivots[k] = best;
    const pivotRow = matrix.from(k * size);
    if (best !== k) swapRows(pivotRow, matrix.from(best * size), size);
    const inverse = 1 / pivotRow[k];
    for (let i = k + 1; i < size; i++) {
      const row = matrix.from(i * size);
      if (row[k] === 0) continue;
      const factor = row[k] * inverse;
      row[k] = factor;
      subtractMultiple(row.from(k + 1), pivotRow.from(k + 1), factor, size - k - 1);
    }
  }
  return true;
}

/** Overwrites b with the solution of A x = b. */
export function solveLu(factors: Floats, size: i32, pivots: Integers, b: Floats): void {
  for (let i = 0; i < size; i++) {
    const value = b[pivots[i]];
    b[pivots[i]] = b[i];
    b[i] = value - dot(factors.from(i * size), b, i);
  }
  for (let i = size - 1; i >= 0; i--) {
    const fromDiagonal = factors.from(i * size + i);
    b[i] = (b[i] - dot(fromDiagonal.from(1), b.from(i + 1), size - i - 1)) / fromDiagonal[0];
  }
}

/** Overwrites B, which is row-major with `columns` columns, with the solution of A X = B. */
export function solveLuColumns(factors: Floats, size: i32, pivots: Integers, b: Floats, columns: i32): void {
  for (let i = 0; i < size; i++) {
    const row = b.from(i * columns);
    if (pivots[i] !== i) swapRows(row, b.from(pivots[i] * columns), columns);
    for (let k = 0; k < i; k++) {
      const factor = factors[i * size + k];
      if (factor !== 0) subtractMultiple(row, b.from(k * columns), factor, columns);
    }
  }
  for (let i = size - 1; i >= 0; i--) {
    const row = b.from(i * columns);
    for (let k = i + 1; k < size; k++) {
      const factor = factors[i * size + k];
      if (factor !== 0) subtractMultiple(row, b.from(k * columns), factor, columns);
    }
    const inverse = 1 / factors[i * size + i];
    for (let j = 0; j < columns; j++) row[j] = row[j] * inverse;
  }
}

/** The sign of det A: 1 or −1. */
export function determinantSign(factors: Floats, size: i32, pivots: Integers): i32 {
  let sign = 1;
  for (let i = 0; i < size; i++) if (factors[i * size + i] < 0 !== (pivots[i] !== i)) sign = -sign;
  return sign;
}
