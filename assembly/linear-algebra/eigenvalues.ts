// Eigenvalues of a real matrix by Francis's implicit double-shift QR algorithm (Golub and Van Loan, Matrix
// Computations, section 7.5).
import { Floats } from "../memory";
import { balance, reduceToHessenberg } from "./hessenberg";

const SWEEPS_PER_EIGENVALUE = 120;
const SWEEPS_BETWEEN_ODD_SHIFTS = 10;

/**
 * Writes the eigenvalues of a row-major matrix, in no particular order, and destroys the matrix. A complex pair is
 * adjacent, with the positive imaginary part first. Returns false when an entry is not finite or the iteration stalls.
 */
export function eigenvalues(matrix: Floats, size: i32, re: Floats, im: Floats): bool {
  for (let i = 0; i < size * size; i++) if (!isFinite(matrix[i])) return false;
  balance(matrix, size, re);
  reduceToHessenberg(matrix, size, re, im);
  let largest: f64 = 0;
  for (let i = 0; i < size * size; i++) largest = max(largest, abs(matrix[i]));

  let sweeps = 0;
  let last = size - 1;
  while (last >= 0) {
    // A window that will not split by the local test, as at a defective eigenvalue, may split by the norm.
    const floor = sweeps > 3 * SWEEPS_BETWEEN_ODD_SHIFTS ? largest : 0;
    const first = startOfWindow(matrix, size, last, floor);
    if (first >= last - 1) {
      readOff(matrix.from(first * size + first), size, last - first + 1, re.from(first), im.from(first));
      last = first - 1;
      sweeps = 0;
    } else {
      if (++sweeps > SWEEPS_PER_EIGENVALUE) return false;
      sweep(matrix.from(first * size + first), size, last - first + 1, sweeps % SWEEPS_BETWEEN_ODD_SHIFTS === 0);
    }
  }
  return true;
}

/** The first row of the trailing window whose subdiagonal has no negligible entry. */
function startOfWindow(matrix: Floats, size: i32, last: i32, floor: f64): i32 {
  for (let row = last; row > 0; row--) {
    const diagonal = row * size + row;
    const neighbours = max(floor, abs(matrix[diagonal]) + abs(matrix[diagonal - size - 1]));
    if (abs(matrix[diagonal - 1]) <= f64.EPSILON * neighbours) {
      matrix[diagonal - 1] = 0;
      return row;
    }
  }
  return 0;
}

/** The eigenvalues of a window of one or two rows. */
function readOff(window: Floats, stride: i32, rows: i32, re: Floats, im: Floats): void {
  re[0] = window[0];
  im[0] = 0;
  if (rows === 1) return;
  const corner = window[stride + 1];
  const halfGap = (window[0] - corner) / 2;
  const coupling = window[1] * window[stride];
  const discriminant = halfGap * halfGap + coupling;
  if (discriminant < 0) {
    re[0] = corner + halfGap;
    re[1] = re[0];
    im[0] = sqrt(-discriminant);
    im[1] = -im[0];
    return;
  }
  // The larger offset has no cancellation, and the product of the two gives the other.
  const offset = halfGap + copysign(sqrt(discriminant), halfGap);
  re[0] = corner + offset;
  re[1] = offset === 0 ? corner : corner - coupling / offset;
  im[1] = 0;
}

/** One QR step with two shifts: starts a bulge at the top of the window and chases it off the bottom. */
function sweep(window: Floats, stride: i32, rows: i32, oddShifts: bool): void {
  const corner = window.from((rows - 2) * (stride + 1));
  // The shifts are the roots of (z − a)(z − b) − coupling. Odd ones break the cycles that the usual ones can fall into.
  const kick = abs(corner[stride]) + abs(corner[-1]);
  const a = oddShifts ? corner[stride + 1] + 0.7 * kick : corner[0];
  const b = oddShifts ? a : corner[stride + 1];
  const coupling = oddShifts ? -0.45 * kick * kick : corner[1] * corner[stride];

  const fromA = window[0] - a;
  const x = (fromA * (window[0] - b) - coupling) / window[stride] + window[1];
  reflect(window, stride, rows, 0, x, fromA + (window[stride + 1] - b), window[2 * stride + 1]);
  for (let top = 1; top < rows - 1; top++) {
    const bulge = window.from(top * stride + top - 1);
    reflect(window, stride, rows, top, bulge[0], bulge[stride], top + 2 < rows ? bulge[2 * stride] : 0);
  }
}

/** Applies to both sides the reflection of rows `top` to `top + 2` that maps (x, y, z) to the first axis. */
function reflect(window: Floats, stride: i32, rows: i32, top: i32, x: f64, y: f64, z: f64): void {
  const scale = abs(x) + abs(y) + abs(z);
  if (scale === 0) return;
  const norm = copysign(scale * sqrt(square(x / scale) + square(y / scale) + square(z / scale)), x);
  // The reflection is I − weight (1, v, w)(1, v, w)ᵀ.
  const weight = (x + norm) / norm;
  const v = y / (x + norm);
  const w = z / (x + norm);
  const hasThird = top + 2 < rows;
  const upper = window.from(top * stride);
  const middle = upper.from(stride);
  const lower = middle.from(stride);
  if (top > 0) {
    upper[top - 1] = -norm;
    middle[top - 1] = 0;
    if (hasThird) lower[top - 1] = 0;
  }
  for (let j = top; j < rows; j++) {
    const amount = weight * (upper[j] + v * middle[j] + (hasThird ? w * lower[j] : 0));
    upper[j] = upper[j] - amount;
    middle[j] = middle[j] - amount * v;
    if (hasThird) lower[j] = lower[j] - amount * w;
  }
  for (let i = min(rows - 1, top + 3); i >= 0; i--) {
    const row = window.from(i * stride + top);
    const amount = weight * (row[0] + v * row[1] + (hasThird ? w * row[2] : 0));
    row[0] = row[0] - amount;
    row[1] = row[1] - amount * v;
    if (hasThird) row[2] = row[2] - amount * w;
  }
}

/** @inline */
function square(x: f64): f64 {
  return x * x;
}
