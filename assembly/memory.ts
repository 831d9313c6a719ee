const PAGE_BITS = 16;
const CACHE_LINE: u64 = 64;
/** Addresses stay below 2 GiB, so hosts may read them as signed integers. */
const MEMORY_LIMIT: u64 = 0x7fff0000;

let firstFree: usize = __heap_base;

/**
 * Zeroed memory on a cache line, or 0 when there is no more. Nothing is ever freed. This is the core's only
 * allocator: `new` and the standard containers would overlap it, so structures are `@unmanaged` views of its blocks.
 */
export function allocate(bytes: usize): usize {
  const start = (u64(firstFree) + CACHE_LINE - 1) & ~(CACHE_LINE - 1);
  const end = start + u64(bytes);
  if (end > MEMORY_LIMIT) return 0;
  const missing = i32(end >> PAGE_BITS) + 1 - memory.size();
  // Growing is slow and untouched pages cost nothing, so try to double.
  if (missing > 0 && memory.grow(max(missing, memory.size())) < 0 && memory.grow(missing) < 0) return 0;
  firstFree = usize(end);
  return usize(start);
}

/** A zeroed instance of an `@unmanaged` class. */
export function create<T>(): T {
  return changetype<T>(allocate(offsetof<T>()));
}

/** A block of doubles, indexed with no bounds check. */
@unmanaged
export class Floats {
  @inline static at(address: usize): Floats {
    return changetype<Floats>(address);
  }

  @inline static allocate(length: i32): Floats {
    return Floats.at(allocate(usize(length) << 3));
  }

  @inline get address(): usize {
    return changetype<usize>(this);
  }

  /** The same block from an element on. */
  @inline from(index: i32): Floats {
    return Floats.at(this.address + (usize(index) << 3));
  }

  @inline @operator("[]") read(index: i32): f64 {
    return load<f64>(this.address + (usize(index) << 3));
  }

  @inline @operator("[]=") write(index: i32, value: f64): void {
    store<f64>(this.address + (usize(index) << 3), value);
  }

  [key: number]: f64;
}

/** A block of 32-bit integers, indexed with no bounds check. */
@unmanaged
export class Integers {
  @inline static at(address: usize): Integers {
    return changetype<Integers>(address);
  }

  @inline static allocate(length: i32): Integers {
    return Integers.at(allocate(usize(length) << 2));
  }

  @inline get address(): usize {
    return changetype<usize>(this);
  }

  @inline @operator("[]") read(index: i32): i32 {
    return load<i32>(this.address + (usize(index) << 2));
  }

  @inline @operator("[]=") write(index: i32, value: i32): void {
    store<i32>(this.address + (usize(index) << 2), value);
  }

  [key: number]: i32;
}
