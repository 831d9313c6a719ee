// Totals that the model conserves, such as a closed population: weights w with w · rates = 0 at every state. Each makes
// one equation redundant, and the equilibria a family. That equation gives way to "the total is what it is at the
// start".
import { backSubstitute, FREE, reduceToEchelon } from "../linear-algebra/echelon";
import { dot, fillRow } from "../linear-algebra/rows";
import { hasCancelled, magnitude, TrackedNumbers, tracked } from "../linear-algebra/tracked";
import { add, mulAdd, splat } from "../math/vector";
import { Floats, Integers } from "../memory";
import {
  entryColumns,
  entryCount,
  entryRows,
  entryValue,
  INFECTED,
  linearize,
  output,
  roles,
  stateCount,
} from "../spectrum/system";
import { genericFraction, startValues, typicalSizes } from "./start";

/** The rates and their derivatives are sampled at the start values times about these. One could lie on a plateau. */
const SAMPLES = 3;
const SAMPLE_SCALES = memory.data<f64>([1, 1e-3, 1e3]);
/** Elimination loses digits, so it only suggests a law, which the samples themselves must then bear out. */
const SUSPECTED: f64 = 1e-12;
const CONFIRMED: f64 = 1e-12;

export let lawCount = 0;
/** For each law: a weight for each state, the total, and the equation that it replaces. */
export let lawWeights = Floats.at(0);
export let lawTotals = Floats.at(0);
export let lawRows = Integers.at(0);

/** A row for each sampled number, a column for each equation. */
let samples = TrackedNumbers.at(0);
let sampledRows = 0;
let echelon = TrackedNumbers.at(0);
let rowWeights = Floats.at(0);
let pivotRows = Integers.at(0);
/** The column of each equation. Infected ones come first, so that a law replaces one of the others. */
let columnOf = Integers.at(0);
let scratch = Floats.at(0);

export function prepareConservation(): void {
  const size = stateCount;
  lawWeights = Floats.allocate(size * size);
  lawTotals = Floats.allocate(size);
  lawRows = Integers.allocate(size);
  samples = TrackedNumbers.allocate(SAMPLES * (size + 1) * (size + 1));
  echelon = TrackedNumbers.allocate(SAMPLES * (size + 1) * (size + 1));
  rowWeights = Floats.allocate(SAMPLES * (size + 1));
  pivotRows = Integers.allocate(size);
  columnOf = Integers.allocate(size);
  scratch = Floats.allocate(size);
  let column = 0;
  for (let i = 0; i < size; i++) if (roles[i] & INFECTED) columnOf[i] = column++;
  for (let i = 0; i < size; i++) if (!(roles[i] & INFECTED)) columnOf[i] = column++;
}

/** Writes the rows of one sample. False when the model is not finite there. */
function sample(number: i32, rows: TrackedNumbers): bool {
  const width = stateCount + 1;
  const scale = Floats.at(SAMPLE_SCALES)[number];
  for (let i = 0; i < stateCount; i++) scratch[i] = scale * typicalSizes[i] * (0.5 + genericFraction(i + number) / 2);
  linearize(scratch);
  memory.fill(rows.address, 0, usize(width * width) << 4);
  let total: f64 = 0;
  for (let i = 0; i < stateCount; i++) {
    rows[stateCount * width + columnOf[i]] = tracked(output(i));
    total += output(i);
  }
  for (let e = 0; e < entryCount; e++) {
    const at = entryColumns[e] * width + columnOf[entryRows[e]];
    rows[at] = add(rows[at], tracked(entryValue(e)));
    // A rate rounds as its terms do.
    const rate = stateCount * width + columnOf[entryRows[e]];
    rows[rate] = add(rows[rate], f64x2.replace_lane(tracked(entryValue(e) * scratch[entryColumns[e]]), 0, 0));
    total += entryValue(e);
  }
  return isFinite(total);
}

/** Whether the equations are independent over the first `count` samples. */
function areIndependent(count: i32): bool {
  const width = stateCount + 1;
  sampledRows = 0;
  for (let number = 0; number < count; number++)
    if (sample(number, samples.from(sampledRows * width))) sampledRows += width;
  for (let row = 0; row < sampledRows; row++) {
    let size: f64 = 0;
    for (let i = 0; i < stateCount; i++) size += magnitude(samples[row * width + columnOf[i]]) / typicalSizes[i];
    rowWeights[row] = 1 / size;
  }
  memory.copy(echelon.address, samples.address, usize(sampledRows * width) << 4);
  return sampledRows === 0 || reduceToEchelon(echelon, sampledRows, stateCount, rowWeights, pivotRows, SUSPECTED) !== 0;
}

/** Whether weights, by column, make every sampled row cancel. */
function holdsOnSamples(weights: Floats): bool {
  for (let row = 0; row < sampledRows; row++) {
    let sum = splat(0);
    for (let j = 0; j < stateCount; j++) sum = mulAdd(tracked(weights[j]), samples[row * (stateCount + 1) + j], sum);
    if (!hasCancelled(sum, CONFIRMED)) return false;
  }
  return true;
}

export function findConservationLaws(): void {
  lawCount = 0;
  if (areIndependent(1) || areIndependent(SAMPLES)) return;
  for (let row = 0; row < stateCount; row++) {
    if (pivotRows[columnOf[row]] !== FREE) continue;
    fillRow(scratch, 0, stateCount);
    scratch[columnOf[row]] = 1;
    backSubstitute(echelon, stateCount, pivotRows, scratch, SUSPECTED);
    if (!holdsOnSamples(scratch)) continue;
    const weights = lawWeights.from(lawCount * stateCount);
    for (let i = 0; i < stateCount; i++) weights[i] = scratch[columnOf[i]];
    lawTotals[lawCount] = dot(weights, startValues, stateCount);
    lawRows[lawCount++] = row;
  }
}
