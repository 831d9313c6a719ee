// Floquet multipliers: the eigenvalues of the monodromy operator, by Arnoldi's method.
import { eigenvalues } from "../linear-algebra/eigenvalues";
import { dot } from "../linear-algebra/rows";
import { Floats } from "../memory";
import { historySize, loadHistory, path, readLaterHistory } from "./history";
import { basisVector, hessenbergColumn, MOST_VECTORS, orthonormalize } from "./krylov";
import { scratchFloats } from "./scratch";
import { sweep } from "./sweep";

/** A new direction that is this small a part of its image is rounding error: the space is invariant. */
const BREAKDOWN: f64 = 1e-14;

/**
 * Grows the space from `built` vectors to `wanted`, and writes its Ritz values. Returns their number, which is less
 * than `wanted` when the space is the whole history, or 0 on failure.
 */
export function approximateMultipliers(built: i32, wanted: i32, re: Floats, im: Floats): i32 {
  const count = min(wanted, min(historySize, MOST_VECTORS));
  if (built === 0) startAfresh(0);
  for (let k = built; k < count; k++) {
    const column = hessenbergColumn(k);
    loadHistory(basisVector(k));
    sweep(path, 0, 0, 0);
    readLaterHistory(basisVector(k + 1));
    orthonormalize(k + 1, historySize, column);
    if (column[k + 1] > BREAKDOWN * sqrt(dot(column, column, k + 1))) continue;
    column[k + 1] = 0;
    startAfresh(k + 1);
  }
  const matrix = scratchFloats(count * count);
  for (let row = 0; row < count; row++) {
    for (let k = 0; k < count; k++) matrix[row * count + k] = row <= k + 1 ? hessenbergColumn(k)[row] : 0;
  }
  return eigenvalues(matrix, count, re, im) ? count : 0;
}

/** A fixed vector with no pattern, from a linear congruential sequence. */
function startAfresh(index: i32): void {
  const vector = basisVector(index);
  let seed = u32(index + 1) * 2654435761;
  for (let i = 0; i < historySize; i++) {
    seed = seed * 1664525 + 1013904223;
    vector[i] = f64(i32(seed));
  }
  orthonormalize(index, historySize, scratchFloats(index + 1));
}
