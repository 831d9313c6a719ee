// Working memory that lasts from one linearization to the next. Its size follows the mesh, which keeps changing.
import { allocate, Floats, Integers } from "../memory";

let block: usize = 0;
let capacity: usize = 0;
let used: usize = 0;

export function releaseScratch(): void {
  used = 0;
}

/** Not zeroed. A full block is left to those who hold parts of it, and a larger one takes its place. */
function take(bytes: usize): usize {
  const rounded = (bytes + 15) & ~15;
  if (used + rounded > capacity) {
    capacity = 2 * max(capacity, rounded);
    block = allocate(capacity);
    // The limits on the mesh and the history keep the total far below the size of the memory.
    if (block === 0) unreachable();
    used = 0;
  }
  used += rounded;
  return block + used - rounded;
}

export function scratchFloats(length: i32): Floats {
  return Floats.at(take(usize(length) << 3));
}

export function scratchIntegers(length: i32): Integers {
  return Integers.at(take(usize(length) << 2));
}
