import { allocate, create } from "../memory";

const FIRST_CAPACITY = 16;
/** The most that one ring may hold. src/engine/run-status.ts quotes it. */
const LARGEST_RING_BYTES: usize = 64 << 20;

/**
 * A queue of equal-sized records. Indices count up for ever and wrap only when they become addresses, so a cursor
 * stays valid when the ring grows. The slot at `end` is always free, and holds the record in the making.
 */
@unmanaged
export class Ring {
  data: usize;
  stride: usize;
  mask: i32;
  first: i32;
  end: i32;

  static of(stride: usize): Ring {
    const ring = create<Ring>();
    ring.stride = stride;
    ring.mask = FIRST_CAPACITY - 1;
    ring.data = allocate(usize(FIRST_CAPACITY) * stride);
    return ring;
  }

  @inline at(index: i32): usize {
    return this.data + usize(index & this.mask) * this.stride;
  }

  /** True when the slot at `end` would be the oldest record: the owner must now drop some or grow. */
  @inline get isFull(): bool {
    return this.end - this.first > this.mask;
  }

  clear(): void {
    this.first = 0;
    this.end = 0;
  }

  /** Doubles the capacity. Returns false at the limit. */
  grow(): bool {
    const mask = 2 * this.mask + 1;
    const bytes = usize(mask + 1) * this.stride;
    const data = bytes <= LARGEST_RING_BYTES ? allocate(bytes) : 0;
    if (data === 0) return false;
    for (let i = this.first; i < this.end; i++)
      memory.copy(data + usize(i & mask) * this.stride, this.at(i), this.stride);
    this.data = data;
    this.mask = mask;
    return true;
  }
}
