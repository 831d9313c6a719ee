// The host permutes Δ(λ) = λI − Σ Aₖ e^(−λτₖ) to block-triangular form. Its roots are those of the diagonal blocks.
import { TrackedNumbers } from "../linear-algebra/tracked";
import { create, Integers } from "../memory";
import { readInteger, readList } from "./table";

/** One term p(λ) e^(−λh) of a block's determinant. */
@unmanaged
export class Term {
  /** h is the sum of these delays. */
  delayNumbers: Integers;
  delayCount: i32;
  /** Where the tape leaves each coefficient of p, from the constant up. */
  slots: Integers;
  /** The next term that the host listed, and the next that does not vanish at this point. */
  nextListed: Term;
  next: Term;

  coefficients: TrackedNumbers;
  degree: i32;
  delay: f64;
  /** e^(−h Re λ) where the block was last evaluated. */
  decay: f64;
}

@unmanaged
export class Block {
  size: i32;
  entryCount: i32;
  /** For each entry, its number in the system, and its row and column in the block. */
  entries: Integers;
  rows: Integers;
  columns: Integers;
  /** False where the determinant is too long to write out. */
  isExpanded: bool;
  /** The term with no delay, which leads the others. */
  terms: Term;
  /** How to compute the coefficients: see `expandDeterminant`. */
  tape: Integers;
  slotCount: i32;
  slots: TrackedNumbers;
  next: Block;

  /** 0 when the determinant is a polynomial. */
  longestDelay: f64;
  /** A bound on the modulus of unstable roots. Tolerances are relative to it, so that the unit of time drops out. */
  rate: f64;
  /** How many of its roots lie right of the line that was last counted. */
  count: i32;
  decaysAt: f64;
}

/** The ends of the lists. */
export const NO_TERM = changetype<Term>(0);
export const NO_BLOCK = changetype<Block>(0);

export let largestBlock = 0;
export let largestExpanded = 0;

/** About the slower of the rate and 1/τ: the distance over which the determinant changes by its own size. @inline */
export function slowScale(block: Block): f64 {
  return block.rate / (1 + block.rate * block.longestDelay);
}

/** The first of a list of blocks. */
export function readBlocks(): Block {
  let head: Block = NO_BLOCK;
  for (let remaining = readInteger(); remaining > 0; remaining--) {
    const block = create<Block>();
    block.size = readInteger();
    block.entryCount = readInteger();
    block.entries = readList(block.entryCount);
    block.rows = readList(block.entryCount);
    block.columns = readList(block.entryCount);
    block.terms = readTerms(block.size);
    block.isExpanded = block.terms !== NO_TERM;
    block.slotCount = readInteger();
    block.tape = readList(readInteger());
    block.slots = TrackedNumbers.allocate(block.slotCount);
    block.next = head;
    head = block;
    largestBlock = max(largestBlock, block.size);
    if (block.isExpanded) largestExpanded = max(largestExpanded, block.size);
  }
  return head;
}

/** The host lists the terms last to first. */
function readTerms(size: i32): Term {
  let head: Term = NO_TERM;
  for (let remaining = readInteger(); remaining > 0; remaining--) {
    const term = create<Term>();
    term.delayCount = readInteger();
    term.delayNumbers = readList(term.delayCount);
    term.slots = readList(size + 1);
    term.coefficients = TrackedNumbers.allocate(size + 1);
    term.nextListed = head;
    head = term;
  }
  return head;
}
