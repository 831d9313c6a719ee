import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

/** A seeded source of numbers between two bounds. */
export function seededUniform(seed) {
  const generator = xoroshiro128plus(seed);
  generator.jump();
  return (low = -1, high = 1) => low + (high - low) * uniformFloat64(generator);
}

export const listOf = (length, make) => Array.from({ length }, (_, i) => make(i));

export const randomMatrix = (uniform, rows, columns = rows) => listOf(rows, () => listOf(columns, () => uniform()));
