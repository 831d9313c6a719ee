// Solves the linearized periodic problem. The sweep eliminates all unknowns but the history, the period and the
// parameter, and GMRES (Saad and Schultz, 1986) finds those from periodicity and two more conditions.
import { dot, fillRow, subtractMultiple } from "../linear-algebra/rows";
import { Floats } from "../memory";
import { historySize, loadHistory, path, readLaterHistory } from "./history";
import { basisVector, hessenbergColumn, MOST_VECTORS, normalize, orthonormalize } from "./krylov";
import { stateCount } from "./problem";
import { nodeCount, units, unknowns } from "./profile";
import { scratchFloats } from "./scratch";
import { sweep } from "./sweep";

const TOLERANCE: f64 = 1e-12;

let phaseRow: Floats = Floats.at(0);
let normalRow: Floats = Floats.at(0);

/**
 * Writes Newton's step, which has no component along `normal`, or else a tangent of the branch, which has a positive
 * one. Neither shifts the phase.
 */
export function solveOrbit(normal: Floats, forTangent: bool, result: Floats): bool {
  const size = historySize + 2;
  const length = nodeCount * stateCount;
  const residualWeight = forTangent ? 0.0 : 1.0;
  const reduced = scratchFloats(size);
  const side = basisVector(0);
  prepareConditions(normal);
  fillRow(reduced, 0, size);
  applyConditions(reduced, -residualWeight, side);
  if (forTangent) side[size - 1] = 1;
  if (!gmres(size, reduced)) return false;

  loadHistory(reduced);
  sweep(path, residualWeight, reduced[size - 2], reduced[size - 1]);
  for (let i = 0; i < length; i++) result[i] = path[i] * units[i % stateCount];
  for (let i = 0; i < 2; i++) result[length + i] = reduced[historySize + i] * units[stateCount + i];
  return true;
}

/** The phase condition is ∫ x′ · δx ds = 0, with central differences for x′ ds. */
function prepareConditions(normal: Floats): void {
  const length = nodeCount * stateCount;
  phaseRow = scratchFloats(length);
  normalRow = scratchFloats(length + 2);
  for (let i = 0; i < length; i++) {
    const unit = units[i % stateCount];
    phaseRow[i] = (unknowns[(i + stateCount) % length] - unknowns[(i + length - stateCount) % length]) / unit;
    normalRow[i] = normal[i] * unit;
  }
  for (let i = 0; i < 2; i++) normalRow[length + i] = normal[length + i] * units[stateCount + i];
  normalize(phaseRow, length);
  normalize(normalRow, length + 2);
}

/** Sweeps from a history and two changes, and writes what the result lacks of periodicity, phase and arclength. */
function applyConditions(reduced: Floats, residualWeight: f64, defects: Floats): void {
  const length = nodeCount * stateCount;
  const changes = reduced.from(historySize);
  loadHistory(reduced);
  sweep(path, residualWeight, changes[0], changes[1]);
  readLaterHistory(defects);
  for (let i = 0; i < historySize; i++) defects[i] = reduced[i] - defects[i];
  defects[historySize] = dot(phaseRow, path, length);
  defects[historySize + 1] = dot(normalRow, path, length) + dot(normalRow.from(length), changes, 2);
}

/** The right-hand side is basis vector 0, and `solution` is zero on entry. */
function gmres(size: i32, solution: Floats): bool {
  const most = min(size, MOST_VECTORS);
  const cosines = scratchFloats(most);
  const sines = scratchFloats(most);
  const rotated = scratchFloats(most + 1);
  rotated[0] = normalize(basisVector(0), size);
  const target = TOLERANCE * rotated[0];
  let count = 0;
  for (; count < most && abs(rotated[count]) > target; count++) {
    const column = hessenbergColumn(count);
    applyConditions(basisVector(count), 0, basisVector(count + 1));
    orthonormalize(count + 1, size, column);
    for (let i = 0; i < count; i++) rotate(column.from(i), cosines[i], sines[i]);
    const radius = sqrt(dot(column.from(count), column.from(count), 2));
    cosines[count] = column[count] / radius;
    sines[count] = column[count + 1] / radius;
    column[count] = radius;
    rotated[count + 1] = 0;
    rotate(rotated.from(count), cosines[count], sines[count]);
  }
  if (!(abs(rotated[count]) <= target)) return false;
  for (let k = count - 1; k >= 0; k--) {
    const amount = rotated[k] / hessenbergColumn(k)[k];
    subtractMultiple(rotated, hessenbergColumn(k), amount, k);
    subtractMultiple(solution, basisVector(k), -amount, size);
  }
  return true;
}

/** @inline */
function rotate(two: Floats, cosine: f64, sine: f64): void {
  const upper = two[0];
  two[0] = cosine * upper + sine * two[1];
  two[1] = cosine * two[1] - sine * upper;
}
