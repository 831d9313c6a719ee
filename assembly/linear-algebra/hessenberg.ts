// Similarity transforms that prepare a row-major square matrix for the QR algorithm.
import { Floats } from "../memory";
import { dot, fillRow, subtractMultiple } from "./rows";

const BALANCING_SWEEPS = 100;

/**
 * Evens out the size of each row and its column (Osborne's iteration), by powers of two, so without rounding.
 * Entry (i, j) ends up multiplied by `scales[j] / scales[i]`.
 */
export function balance(matrix: Floats, size: i32, scales: Floats): void {
  fillRow(scales, 1, size);
  let changed = true;
  for (let sweep = 0; changed && sweep < BALANCING_SWEEPS; sweep++) {
    changed = false;
    for (let i = 0; i < size; i++) {
      const factor = balancingFactor(matrix, size, i);
      if (factor === 1) continue;
      changed = true;
      scales[i] = scales[i] * factor;
      for (let j = 0; j < size; j++) {
        matrix[i * size + j] = matrix[i * size + j] / factor;
        matrix[j * size + i] = matrix[j * size + i] * factor;
      }
    }
  }
}

function balancingFactor(matrix: Floats, size: i32, index: i32): f64 {
  let row: f64 = 0;
  let column: f64 = 0;
  for (let j = 0; j < size; j++) {
    if (j === index) continue;
    row += abs(matrix[index * size + j]);
    column += abs(matrix[j * size + index]);
  }
  const ratio = row / column;
  if (!(ratio > 0 && ratio < Infinity)) return 1;
  const factor = powerOfTwoBelow(sqrt(2 * ratio));
  return column * factor + row / factor < 0.9 * (column + row) ? factor : 1;
}

/** The largest power of two that does not exceed a positive normal number. @inline */
export function powerOfTwoBelow(x: f64): f64 {
  return reinterpret<f64>(reinterpret<u64>(x) & (u64(0x7ff) << 52));
}

/** Zeroes everything below the subdiagonal with Householder reflections. The last two arguments are scratch rows. */
export function reduceToHessenberg(matrix: Floats, size: i32, reflector: Floats, combination: Floats): void {
  for (let column = 0; column + 2 < size; column++) {
    const top = column + 1;
    const length = size - top;
    let below: f64 = 0;
    for (let i = 1; i < length; i++) below += abs(matrix[(top + i) * size + column]);
    if (below === 0) continue;

    const scale = below + abs(matrix[top * size + column]);
    for (let i = 0; i < length; i++) reflector[i] = matrix[(top + i) * size + column] / scale;
    const norm = copysign(sqrt(dot(reflector, reflector, length)), reflector[0]);
    reflector[0] = reflector[0] + norm;
    const weight = 1 / (norm * reflector[0]);

    fillRow(combination, 0, length);
    for (let i = 0; i < length; i++) {
      subtractMultiple(combination, matrix.from((top + i) * size + top), -reflector[i], length);
    }
    for (let i = 0; i < length; i++) {
      subtractMultiple(matrix.from((top + i) * size + top), combination, weight * reflector[i], length);
      matrix[(top + i) * size + column] = i === 0 ? -norm * scale : 0;
    }
    for (let i = 0; i < size; i++) {
      const row = matrix.from(i * size + top);
      subtractMultiple(row, reflector, weight * dot(row, reflector, length), length);
    }
  }
}
