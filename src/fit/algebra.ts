// The little linear algebra that a fit needs. A matrix is a list of its columns.
import { dot, plus } from "../model/vectors.js";

export type Columns = readonly Float64Array[];

export const norm = (a: ArrayLike<number>): number => Math.sqrt(dot(a, a));

export const minus = (a: Float64Array, b: ArrayLike<number>): Float64Array => plus(a, -1, b);

export function joined(parts: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

/** Undoes `joined`. */
export function parted(whole: Float64Array, lengths: readonly number[]): Float64Array[] {
  let end = 0;
  return lengths.map((length) => {
    end += length;
    return whole.slice(end - length, end);
  });
}

export const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

/** Solves a symmetric, positive definite system by Cholesky's method, in place of `matrix`. NaN if it is not definite. */
export function solveDefinite(matrix: number[][], right: readonly number[]): number[] {
  const x = [...right];
  for (let i = 0; i < x.length; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = matrix[i][j];
      for (let k = 0; k < j; k++) rest -= matrix[i][k] * matrix[j][k];
      matrix[i][j] = i === j ? Math.sqrt(rest) : rest / matrix[j][j];
    }
    for (let k = 0; k < i; k++) x[i] -= matrix[i][k] * x[k];
    x[i] /= matrix[i][i];
  }
  for (let i = x.length - 1; i >= 0; i--) {
    for (let k = i + 1; k < x.length; k++) x[i] -= matrix[k][i] * x[k];
    x[i] /= matrix[i][i];
  }
  return x;
}

export interface SingularPair {
  readonly value: number;
  /** The right singular vector. */
  readonly vector: Float64Array;
}

const MOST_SWEEPS = 60;

/**
 * By one-sided Jacobi rotations, which keep small singular values accurate when the columns differ widely in size
 * (Demmel and Veselić, SIAM J. Matrix Anal. Appl. 13, 1992).
 */
export function singularPairs(matrix: Columns): SingularPair[] {
  const columns = matrix.map((column) => column.slice());
  const vectors = matrix.map((_, j) => Float64Array.from(matrix, (_, i) => Number(i === j)));
  for (let sweep = 0, rotated = true; rotated && sweep < MOST_SWEEPS; sweep++) {
    rotated = false;
    for (let i = 0; i < columns.length; i++) {
      for (let j = 0; j < i; j++) {
        const [a, b, overlap] = [norm(columns[i]), norm(columns[j]), dot(columns[i], columns[j])];
        if (!(Math.abs(overlap) > 1e-14 * a * b)) continue;
        const angle = Math.atan((2 * overlap) / (a * a - b * b)) / 2;
        rotate(columns[i], columns[j], angle);
        rotate(vectors[i], vectors[j], angle);
        rotated = true;
      }
    }
  }
  return columns.map((column, i) => ({ value: norm(column), vector: vectors[i] }));
}

function rotate(a: Float64Array, b: Float64Array, angle: number): void {
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  for (let k = 0; k < a.length; k++) {
    const first = a[k];
    a[k] = cosine * first + sine * b[k];
    b[k] = cosine * b[k] - sine * first;
  }
}
