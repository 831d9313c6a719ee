// Finds the roots that a count has shown to be missing: from good guesses if it can, by subdivision if it must.
import { complex, imaginary, modulus, real } from "../linear-algebra/complex";
import { eigenvalues } from "../linear-algebra/eigenvalues";
import { fillRow } from "../linear-algebra/rows";
import { add, sub } from "../math/vector";
import { Floats } from "../memory";
import { TURN } from "./angle";
import { Block, largestBlock, slowScale } from "./block";
import { countInBox, rootRadius, UNCOUNTED } from "./count";
import { isExhausted } from "./effort";
import { refineRoot } from "./refine";
import { knownInBox, knownRightOf, rootAt, rootCount } from "./root-list";
import { entryValue } from "./system";

const LINE_GUESSES = 32;
const HALVINGS = 300;
/** Cuts fall off centre, where models do not put roots. One that still meets a root is tried again elsewhere. */
const FIRST_CUT: f64 = 0.4871;
const CUT_SHIFT: f64 = 0.0613;
const LAST_CUT: f64 = 0.8;

let matrix = Floats.at(0);
let re = Floats.at(0);
let im = Floats.at(0);

export function prepareLocate(): void {
  matrix = Floats.allocate(largestBlock * largestBlock);
  re = Floats.allocate(largestBlock);
  im = Floats.allocate(largestBlock);
}

/** Starts from the rightmost eigenvalues of the block with its delays set to 0. */
export function guessFromEigenvalues(block: Block, line: f64, guesses: i32): void {
  const size = block.size;
  fillRow(matrix, 0, size * size);
  for (let e = 0; e < block.entryCount; e++) {
    const at = block.rows[e] * size + block.columns[e];
    matrix[at] = matrix[at] + entryValue(block.entries[e]);
  }
  if (!eigenvalues(matrix, size, re, im)) return;
  for (let guess = 0; guess < guesses && knownRightOf(block, line) < block.count; guess++) {
    let best = -1;
    for (let i = 0; i < size; i++) if (im[i] >= 0 && (best < 0 || re[i] > re[best])) best = i;
    if (best < 0) return;
    refineRoot(block, complex(re[best], im[best]), block.rate, false);
    im[best] = -1;
  }
}

/** Roots lie along chains, a delay τ's about 2π/τ apart. Tries the next link of each, while that finds new roots. */
function guessAlongChains(block: Block, line: f64): void {
  const spacing = TURN / block.longestDelay;
  let previous = complex(NaN, NaN);
  for (let i = 0; i < rootCount && knownRightOf(block, line) < block.count; i++) {
    const z = rootAt(i).value;
    if (real(z) < line) return;
    if (rootAt(i).block !== block) continue;
    const link = sub(z, previous);
    previous = z;
    if (imaginary(link) > 0 && refineRoot(block, add(z, link), modulus(link), true) !== null) continue;
    if (block.longestDelay === 0) continue;
    refineRoot(block, complex(real(z), imaginary(z) + spacing), spacing, true);
    if (imaginary(z) > spacing) refineRoot(block, complex(real(z), imaginary(z) - spacing), spacing, true);
  }
}

/** Most roots are slow, so this tries the foot of the line closely, and then ever more sparsely upwards. */
function guessAlongLine(block: Block, line: f64): void {
  const unit = slowScale(block);
  for (let k = 0; k < LINE_GUESSES && knownRightOf(block, line) < block.count; ) {
    const height = (unit * f64(k * (k + 4))) / 16;
    const root = refineRoot(block, complex(line + 0.1 * unit, height), 3 * unit + height / 4, true);
    if (root === null || real(root.value) < line) k++;
  }
}

/** Halves a box that holds a missing root until Newton's method finds a new one from its middle. */
function closeInOnRoot(block: Block, line: f64, rightEdge: f64, height: f64): bool {
  const known = knownRightOf(block, line);
  let left = line;
  let right = rightEdge;
  let bottom: f64 = 0;
  let top = height;
  let cut = FIRST_CUT;
  for (let halving = 0; halving < HALVINGS && cut < LAST_CUT && !isExhausted(); halving++) {
    const reach = modulus(complex(right - left, top - bottom));
    refineRoot(block, complex((left + right) / 2, (bottom + top) / 2), reach, true);
    if (knownRightOf(block, line) > known) return true;

    // The part that is counted is the lower or the right one. Low parts are quick to count, and hold most roots.
    const isTall = top - bottom > right - left;
    const partLeft = isTall ? left : left + cut * (right - left);
    const partTop = isTall ? bottom + cut * min(top - bottom, 4 * (bottom + slowScale(block))) : top;
    const count = countInBox(block, partLeft, right, bottom, partTop);
    cut = count === UNCOUNTED ? cut + CUT_SHIFT : FIRST_CUT;
    if (count === UNCOUNTED) continue;
    if (count > knownInBox(block, partLeft, right, bottom, partTop)) {
      left = partLeft;
      top = partTop;
    } else if (isTall) bottom = partTop;
    else right = partLeft;
  }
  return false;
}

/** Finds roots until `block.count` of them are known right of the line. None is missing right of `complete`. */
export function locateMissing(block: Block, line: f64, complete: f64): bool {
  if (knownRightOf(block, line) === block.count) return true;
  guessAlongChains(block, line);
  guessAlongLine(block, line);
  while (knownRightOf(block, line) < block.count) {
    const height = 1.01 * rootRadius(block, line) + 0.01 * block.rate;
    if (!closeInOnRoot(block, line, min(complete, 1.01 * block.rate), height)) return false;
    guessAlongChains(block, line);
  }
  return knownRightOf(block, line) === block.count;
}
