// Finds endemic equilibria as one does by hand: hold one infected state at a level s, solve the other equations, and
// look for the levels at which its own growth rate per head vanishes. A scan over s finds those that no disturbance of
// the disease-free state leads to, as in a backward bifurcation.
import { copyRow } from "../linear-algebra/rows";
import { Floats } from "../memory";
import {
  entryColumns,
  entryCount,
  entryRows,
  entryValue,
  INFECTED,
  linearize,
  output,
  PROBED,
  roles,
  stateCount,
} from "../spectrum/system";
import { addFound } from "./found";
import { HOLD_NONE, solveByNewton } from "./newton";
import { largestStart, makeAdmissible, typicalSizes } from "./start";

/** Levels as fractions of the largest state: wide steps up to the first, and narrow ones to the second. */
const LOWEST: f64 = 1e-14;
const NARROW_FROM: f64 = 1e-6;
const HIGHEST: f64 = 1e3;
const WIDE_RATIO: f64 = 100;
const NARROW_RATIO: f64 = 3;
const LEVELS = 100;
const NEWTON_STEPS = 25;
const LAST_STEP: f64 = 1e-5;
const REFINEMENTS = 40;
/** Growth below this fraction of the terms of its equation is rounding error. */
const NEUTRAL: f64 = 1e-13;
const FLAT: f64 = 1e-8;
const GOLDEN_CUT: f64 = 0.381966;

/** A sample is the states at one level, followed by the growth rate there. */
let older = Floats.at(0);
let old = Floats.at(0);
let latest = Floats.at(0);
let low = Floats.at(0);
let high = Floats.at(0);
let middle = Floats.at(0);
let peak = Floats.at(0);
let probed = 0;
/** Whether, in the last scan, more infection anywhere meant faster growth. Without that, no fold is near. */
export let hasPositiveFeedback = false;

export function prepareEndemic(): void {
  older = Floats.allocate(stateCount + 1);
  old = Floats.allocate(stateCount + 1);
  latest = Floats.allocate(stateCount + 1);
  low = Floats.allocate(stateCount + 1);
  high = Floats.allocate(stateCount + 1);
  middle = Floats.allocate(stateCount + 1);
  peak = Floats.allocate(stateCount + 1);
  for (let i = 0; i < stateCount; i++) if (roles[i] & PROBED) probed = i;
}

/** @inline */
function growthOf(sample: Floats): f64 {
  return sample[stateCount];
}

/** @inline */
function grows(sample: Floats): bool {
  return growthOf(sample) > 0;
}

/** @inline */
function copySample(target: Floats, source: Floats): void {
  copyRow(target, source, stateCount + 1);
}

/** Solves at a level, from the sample `near`. Infected states start in proportion to the level. */
function sampleAt(target: Floats, level: f64, near: Floats): bool {
  const ratio = near[probed] > 0 ? level / near[probed] : 0;
  for (let i = 0; i < stateCount; i++) target[i] = roles[i] & INFECTED ? ratio * near[i] : near[i];
  target[probed] = level;
  if (!solveByNewton(target, PROBED, NEWTON_STEPS, LAST_STEP)) return false;
  linearize(target);
  let terms: f64 = 0;
  for (let e = 0; e < entryCount; e++)
    if (entryRows[e] === probed) terms += abs(entryValue(e) * target[entryColumns[e]]);
  target[stateCount] = (output(probed) - NEUTRAL * terms) / level;
  return isFinite(growthOf(target));
}

/** Finds the equilibrium between two samples whose growth has opposite signs. */
function addCrossing(lower: Floats, upper: Floats): void {
  copySample(low, lower);
  copySample(high, upper);
  for (let i = 0; i < REFINEMENTS; i++) {
    const fraction = growthOf(low) / (growthOf(low) - growthOf(high));
    for (let j = 0; j < stateCount; j++) middle[j] = low[j] + fraction * (high[j] - low[j]);
    const isFound = solveByNewton(middle, HOLD_NONE, NEWTON_STEPS / 3);
    if (isFound && middle[probed] > 0.999 * low[probed] && middle[probed] < 1.001 * high[probed]) {
      addFound(middle);
      return;
    }
    if (!sampleAt(middle, sqrt(low[probed] * high[probed]), low)) return;
    copySample(grows(middle) === grows(low) ? low : high, middle);
  }
}

/** The middle of three samples of one sign is nearest 0. Climbs that hump by golden sections, in case it crosses. */
function addCrossingsOfHump(): void {
  let left = older[probed];
  let right = latest[probed];
  copySample(peak, old);
  for (let i = 0; i < REFINEMENTS; i++) {
    const top = peak[probed];
    const far = right / top > top / left ? right : left;
    if (!sampleAt(middle, top * Math.pow(far / top, GOLDEN_CUT), peak)) return;
    const level = middle[probed];
    if (grows(middle) !== grows(old)) {
      copySample(peak, middle);
      addCrossing(older, peak);
      addCrossing(peak, latest);
      return;
    }
    const isHigher = abs(growthOf(middle)) < abs(growthOf(peak));
    if (isHigher) copySample(peak, middle);
    if (isHigher === level > top) left = min(top, level);
    else right = max(top, level);
  }
}

function mayCrossAtHump(): bool {
  if (grows(older) !== grows(old)) return false;
  const gap = abs(growthOf(old));
  const before = abs(growthOf(older)) - gap;
  const after = abs(growthOf(latest)) - gap;
  return before >= 0 && after > 0 && gap < 4 * max(before, after);
}

/** Adds the endemic equilibria to those found. False when the scan broke off, and so may have missed some. */
export function scanInfectionLevels(diseaseFree: Floats): bool {
  let largest = largestStart;
  for (let i = 0; i < stateCount; i++) largest = max(largest, abs(diseaseFree[i]));
  const smallest = typicalSizes[probed];
  let level = LOWEST * smallest;
  if (!sampleAt(old, level, diseaseFree) || !makeAdmissible(old)) return false;
  copySample(older, old);
  hasPositiveFeedback = false;
  for (let i = 0; i < LEVELS && (level < HIGHEST * largest || grows(old)); i++) {
    level *= level < NARROW_FROM * smallest ? WIDE_RATIO : NARROW_RATIO;
    if (!sampleAt(latest, level, old)) return false;
    if (growthOf(latest) - growthOf(old) > FLAT * abs(growthOf(old))) hasPositiveFeedback = true;
    if (grows(latest) !== grows(old)) addCrossing(old, latest);
    else if (i > 0 && mayCrossAtHump()) addCrossingsOfHump();
    // Past this level there are not enough others left, as in a closed population.
    if (!makeAdmissible(latest)) return !grows(latest);
    copySample(older, old);
    copySample(old, latest);
  }
  return !grows(old);
}
