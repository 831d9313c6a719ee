// The rightmost roots, verified: a line is drawn left of them, and the roots right of it are counted. The answer stands
// when that count equals the number of distinct roots that have been found there.
import { modulus, real } from "../linear-algebra/complex";
import { add, sub } from "../math/vector";
import { NO_BLOCK } from "./block";
import { countRightOf, UNCOUNTED } from "./count";
import { effortForLeap, effortForPoint, grantEffort, isExhausted, rationEffort } from "./effort";
import { guessFromEigenvalues, locateMissing } from "./locate";
import {
  blocks,
  choosePartition,
  evaluationCost,
  fastestRate,
  isExplicit,
  longestDelay,
  updateBlocks,
} from "./partition";
import { forgetPositiveRoots } from "./positive-roots";
import { refineRoot } from "./refine";
import {
  clearLine,
  earlierRootAt,
  isCritical,
  knownRightOf,
  lastWanted,
  listedRightOf,
  rootAt,
  rootCount,
  startNewList,
  weightOf,
} from "./root-list";

const ROUNDS = 400;
/** How far left of a root the line goes, as a fraction of the slower of the rate and 1/τ. */
const GAP: f64 = 0.05;
/** A line that meets a root is drawn again with a gap this much wider, a few times. */
const WIDENING: f64 = 2.3;
const WIDENINGS = 8;
/** Beyond what is wanted, this many roots are worth finding. With more, the line moves right instead. */
const SPARE_ROOTS = 16;
/** Left of Re λ τ = −600, e^(−λτ) nears the largest double. */
const FARTHEST: f64 = 600;

/** Every root right of this line is in the list. */
export let complete: f64 = 0;
/** Both of a pair count. `UNCOUNTED` when they could not be. */
export let unstableCount = UNCOUNTED;

/** Keeps the next point from starting at the last one's roots. */
export function forgetRoots(): void {
  forgetPositiveRoots();
  startNewList();
}

/** Carries the roots of the last point over: those that were verified, and any just beyond, which bound the gap. */
function followEarlierRoots(count: i32): void {
  const limit = complete - usualGap();
  for (let i = 0; i < count; i++) {
    const earlier = earlierRootAt(i);
    if (real(earlier.value) < limit) return;
    if (isExplicit(earlier.block)) continue;
    const root = refineRoot(earlier.block, add(earlier.value, earlier.drift), earlier.block.rate, false);
    if (root === null) continue;
    const drift = sub(root.value, earlier.value);
    if (modulus(drift) < 0.1 * modulus(root.value)) root.drift = drift;
  }
}

/** Counts the roots right of a line into each block, and returns the sum or `UNCOUNTED`. */
function countAll(line: f64): i32 {
  let total = 0;
  for (let block = blocks; block !== NO_BLOCK; block = block.next) {
    const known = knownRightOf(block, line);
    const hasAll = block.longestDelay === 0 && knownRightOf(block, -Infinity) === block.size;
    block.count = hasAll ? known : countRightOf(block, line);
    if (block.count < known) return UNCOUNTED;
    total += block.count;
  }
  return total;
}

/** How many of the counted roots are not known, after the cheapest guesses. */
function countMissing(line: f64, wanted: i32): i32 {
  let missing = 0;
  for (let block = blocks; block !== NO_BLOCK; block = block.next) {
    if (knownRightOf(block, line) < block.count)
      guessFromEigenvalues(block, line, min(block.count, SPARE_ROOTS + 2 * wanted));
    missing += block.count - knownRightOf(block, line);
  }
  return missing;
}

/** Finds the counted roots that are missing, and so moves `complete` to the line. */
function completeTo(line: f64): bool {
  for (let block = blocks; block !== NO_BLOCK; block = block.next)
    if (!locateMissing(block, line, complete)) return false;
  complete = longestDelay === 0 && line < -fastestRate ? -Infinity : line;
  return true;
}

function usualGap(): f64 {
  return GAP * min(fastestRate, 1 / longestDelay);
}

/** Counts along the imaginary axis, or just left of it when a root lies on it. */
function countUnstable(wanted: i32): void {
  let isAxisClear = true;
  for (let i = 0; i < rootCount; i++) if (isCritical(rootAt(i))) isAxisClear = false;
  if (isAxisClear) unstableCount = countAll(0);
  if (unstableCount !== UNCOUNTED) {
    // A few roots are cheaper to follow from point to point than a second count is.
    if (unstableCount <= SPARE_ROOTS + 2 * wanted && countMissing(0, wanted) >= 0) completeTo(0);
    return;
  }
  for (let i = 0, gap = usualGap(); i < WIDENINGS; i++, gap *= WIDENING) {
    const line = clearLine(0, gap);
    if (countAll(line) === UNCOUNTED) continue;
    countMissing(line, wanted);
    completeTo(line);
    return;
  }
}

/** Moves `complete` left until it has passed `wanted` roots, or can go no further. */
function extendList(wanted: i32): void {
  const stride = longestDelay > 0 ? 1 / longestDelay : 2 * fastestRate;
  const farthest = -FARTHEST / longestDelay;
  let gap = usualGap();
  let reach = isNaN(lastWanted(wanted)) ? stride : Infinity;
  // Right of this line there are too many roots to find them all.
  let crowded = -Infinity;
  for (let round = 0, failures = 0; round < ROUNDS && failures < WIDENINGS && !isExhausted(); round++) {
    if (listedRightOf(complete) >= wanted || complete <= farthest) return;
    const settled = min(complete, 0);
    const ceiling = min(complete, fastestRate);
    const edge = lastWanted(wanted);
    let line = max(farthest, clearLine(edge > settled - reach ? edge : settled - min(reach, FARTHEST * stride), gap));
    // The cut is off centre, and elsewhere after a failure, so as not to fall on a root again.
    if (line <= crowded) line = crowded + (ceiling - crowded) / (2.03 + 0.3 * f64(failures));

    // Roots multiply exponentially to the left, so a long leap is given up early.
    const isLeap = longestDelay > 0 && line < settled - 0.5 * stride && reach > 0.25 * stride;
    rationEffort(isLeap ? effortForLeap(wanted, evaluationCost) : Infinity);
    const total = countAll(line);
    rationEffort(Infinity);
    if (total === UNCOUNTED) {
      if (isLeap) {
        reach = min((settled - line) / 2.1, 4 * stride);
      } else {
        gap *= WIDENING;
        failures++;
      }
      continue;
    }
    const missing = countMissing(line, wanted);
    if (missing > SPARE_ROOTS + 2 * wanted && ceiling - line > 1e-6 * gap) crowded = line;
    else if (!completeTo(line)) return;
    else if (missing > 0) crowded = -Infinity;
    else reach *= 2;
  }
}

/** Lists the rightmost roots of the last linearization: `wanted` of them, unless fewer can be verified. */
export function findRightmost(wanted: i32, isDiseaseFree: bool, entriesChanged: bool): void {
  const earlierCount = rootCount;
  const hasSameBlocks = choosePartition(isDiseaseFree);
  startNewList();
  updateBlocks(entriesChanged || !hasSameBlocks);
  grantEffort(effortForPoint(wanted, evaluationCost));
  if (hasSameBlocks) followEarlierRoots(earlierCount);
  complete = fastestRate === 0 ? -Infinity : Infinity;
  unstableCount = UNCOUNTED;

  const startsAtAxis = complete > 0 && !(lastWanted(wanted) <= 0);
  if (startsAtAxis) countUnstable(wanted);
  extendList(wanted);
  if (complete > 0 && !startsAtAxis) countUnstable(wanted);
  if (complete > 0) return;
  unstableCount = 0;
  for (let i = 0; i < rootCount && real(rootAt(i).value) > 0; i++) {
    if (!isCritical(rootAt(i))) unstableCount += weightOf(rootAt(i));
  }
}
