// The diagonal blocks at the present point. At a disease-free state more entries vanish, so it has finer blocks.
import { complex } from "../linear-algebra/complex";
import { Block, NO_BLOCK, readBlocks } from "./block";
import { matrixEvaluationCost } from "./characteristic-matrix";
import { rootRadius } from "./count";
import { expandDeterminant, updateTermDelays } from "./quasi-polynomial";
import { addRoot } from "./root-list";
import { delayValue, entryDelays, entryValue } from "./system";

let generalBlocks: Block = NO_BLOCK;
let diseaseFreeBlocks: Block = NO_BLOCK;

export let blocks: Block = NO_BLOCK;
// Over the blocks whose roots have to be looked for.
export let longestDelay: f64 = 0;
export let fastestRate: f64 = 0;
export let evaluationCost: f64 = 0;

export function preparePartitions(): void {
  generalBlocks = readBlocks();
  diseaseFreeBlocks = readBlocks();
}

/** Returns whether the blocks are those of the last point. */
export function choosePartition(isDiseaseFree: bool): bool {
  const earlier = blocks;
  blocks = isDiseaseFree && diseaseFreeBlocks !== NO_BLOCK ? diseaseFreeBlocks : generalBlocks;
  return blocks === earlier;
}

/** A single state with no delay in its own feedback: its one root is its entry. @inline */
export function isExplicit(block: Block): bool {
  return block.size === 1 && block.longestDelay === 0;
}

function longestEntryDelay(block: Block): f64 {
  let longest: f64 = 0;
  for (let e = 0; e < block.entryCount; e++) {
    if (entryValue(block.entries[e]) !== 0) longest = max(longest, delayValue(entryDelays[block.entries[e]]));
  }
  return longest;
}

function addExplicitRoot(block: Block): void {
  let sum: f64 = 0;
  let size: f64 = 0;
  for (let e = 0; e < block.entryCount; e++) {
    sum += entryValue(block.entries[e]);
    size += abs(entryValue(block.entries[e]));
  }
  addRoot(block, complex(sum, 0), 1, 0, f64.EPSILON * size);
}

/** Takes in the last linearization, and lists the explicit roots. Along a pure delay axis the entries stay. */
export function updateBlocks(entriesChanged: bool): void {
  longestDelay = 0;
  fastestRate = 0;
  evaluationCost = 0;
  for (let block = blocks; block !== NO_BLOCK; block = block.next) {
    if (block.isExpanded && entriesChanged) expandDeterminant(block);
    block.longestDelay = block.isExpanded ? updateTermDelays(block) : longestEntryDelay(block);
    if (entriesChanged && (block.isExpanded || !isExplicit(block))) {
      const radius = rootRadius(block, 0);
      block.rate = radius === 0 ? 1 : radius;
    }
    if (isExplicit(block)) {
      addExplicitRoot(block);
    } else {
      longestDelay = max(longestDelay, block.longestDelay);
      fastestRate = max(fastestRate, block.rate);
      evaluationCost += matrixEvaluationCost(block);
    }
  }
}
