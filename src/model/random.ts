import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";
import type { RandomGenerator } from "pure-rand/types/RandomGenerator";
import { checkNumber } from "./options.js";

export function checkSeed(seed: unknown): number {
  return checkNumber("seed", seed, { integer: true, min: 0, max: 2 ** 32 - 1 });
}

/** MurmurHash3's finalizer: neighbouring integers come out unrelated. */
function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

const GOLDEN_RATIO_BITS = 0x9e3779b9;

/** Seeded random numbers. Give each item of a sweep its own `stream`, so that it does not matter who computes it. */
export class Random {
  private readonly generator: RandomGenerator;

  constructor(seed: number, stream = 0) {
    const state = [1, 2, 3, 4].map((word) => scramble(scramble(seed + word * GOLDEN_RATIO_BITS) + stream));
    this.generator = xoroshiro128plusFromState(state);
  }

  /** From `low` up to, but not including, `high`. */
  uniform(low = 0, high = 1): number {
    return low + (high - low) * uniformFloat64(this.generator);
  }

  /** A whole number from 0 to `count` − 1. */
  index(count: number): number {
    return Math.floor(this.uniform(0, count));
  }

  /** Mean 0 and variance 1, by Box and Muller's method. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }
}
