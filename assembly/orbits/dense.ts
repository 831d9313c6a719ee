// The small systems of equilibrium continuation. Rows are scaled first, since rates differ by many orders of magnitude.
import { Complexes } from "../linear-algebra/complex";
import { factorComplexLu, solveComplexLu } from "../linear-algebra/complex-lu";
import { powerOfTwoBelow } from "../linear-algebra/hessenberg";
import { factorLu, solveLu } from "../linear-algebra/lu";
import { Floats, Integers } from "../memory";

/** Overwrites `count` consecutive right-hand sides with their solutions, and destroys the matrix. */
export function solveRealSystem(matrix: Floats, size: i32, pivots: Integers, sides: Floats, count: i32): bool {
  scaleRows(matrix, size, sides, count, 1);
  if (!factorLu(matrix, size, pivots)) return false;
  for (let k = 0; k < count; k++) solveLu(matrix, size, pivots, sides.from(k * size));
  return true;
}

export function solveComplexSystem(matrix: Complexes, size: i32, pivots: Integers, sides: Complexes, count: i32): bool {
  scaleRows(Floats.at(matrix.address), size, Floats.at(sides.address), count, 2);
  if (!factorComplexLu(matrix, size, pivots)) return false;
  for (let k = 0; k < count; k++) solveComplexLu(matrix, size, pivots, sides.from(k * size));
  return true;
}

/** An entry is `width` doubles wide. */
function scaleRows(matrix: Floats, size: i32, sides: Floats, count: i32, width: i32): void {
  const length = size * width;
  for (let i = 0; i < size; i++) {
    const row = matrix.from(i * length);
    let largest = f64.MIN_NORMAL_VALUE;
    for (let j = 0; j < length; j++) largest = max(largest, abs(row[j]));
    const factor = 1 / powerOfTwoBelow(largest);
    for (let j = 0; j < length; j++) row[j] = row[j] * factor;
    for (let k = 0; k < count; k++) {
      const entry = sides.from(k * length + i * width);
      for (let part = 0; part < width; part++) entry[part] = entry[part] * factor;
    }
  }
}
