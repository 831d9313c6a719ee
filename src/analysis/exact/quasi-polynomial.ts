// det(λI − A₀ − A₁z) = Σ pₖ(λ) zᵏ in exact arithmetic, where z stands for e^(−λτ).
import { absolute, characteristicPolynomial, combine, type Polynomial, toNumber } from "./polynomial.js";

export type Matrix = readonly (readonly number[])[];

/**
 * The matrices themselves hold rounding error, so all is computed twice: from them, and from a copy whose entries are
 * shaken in the 12th digit. What the shake changes beyond recognition is a zero of the model.
 */
export type Twins<T> = readonly [given: T, shaken: T];

export const onTwins = <T, U>([given, shaken]: Twins<T>, f: (item: T) => U): Twins<U> => [f(given), f(shaken)];

export const isNoise = ([given, shaken]: Twins<bigint>): boolean => 4n * absolute(given - shaken) >= absolute(given);

export function withoutNoise([given, shaken]: Twins<Polynomial>): Polynomial {
  return given.map((c, k) => (isNoise([c, shaken[k] ?? 0n]) ? 0n : c));
}

export interface QuasiPolynomial {
  /** p₀, p₁, … up to the last that is not zero, in the variable λ × 2^`shift`. */
  readonly terms: Twins<readonly Polynomial[]>;
  readonly shift: number;
}

/** The largest entry becomes an integer of at most this many bits. */
export const ENTRY_BITS = 256;
const HIGHEST_POWER = 4;

/** Undefined if a power of z above `HIGHEST_POWER` occurs. */
export function quasiPolynomial(present: Matrix, delayed: Matrix): QuasiPolynomial | undefined {
  const exponents = [present, delayed].flat(2).flatMap((entry) => (entry ? [Math.log2(Math.abs(entry))] : []));
  const needed = Math.min(85 - Math.min(...exponents), ENTRY_BITS - Math.max(...exponents), 1000);
  const shift = exponents.length > 0 ? Math.floor(needed) : 0;
  const degree = Math.min(HIGHEST_POWER + 1, delayed.filter((row) => row.some(Boolean)).length);
  const terms = onTwins([0, 1e-12], (shake) => {
    let count = 0;
    const integers = (matrix: Matrix): bigint[][] =>
      matrix.map((row) => row.map((a) => BigInt(Math.round(a * (1 + shake * Math.sin((++count) ** 2)) * 2 ** shift))));
    const [a0, a1] = [integers(present), integers(delayed)];
    const at = (z: bigint): Polynomial => characteristicPolynomial(a0.map((row, i) => combine(row, z, a1[i])));
    return interpolate(Array.from({ length: degree + 1 }, (_, z) => at(BigInt(z))));
  });
  const highest = terms[0].findLastIndex((p, k) => withoutNoise([p, terms[1][k]]).some(Boolean));
  return highest > HIGHEST_POWER ? undefined : { terms: onTwins(terms, (all) => all.slice(0, highest + 1)), shift };
}

/** From values at z = 0, 1, … to coefficients of z, by Newton's divided differences, which are whole numbers here. */
function interpolate(values: readonly Polynomial[]): Polynomial[] {
  const table = [...values];
  const last = table.length - 1;
  for (let order = 1; order <= last; order++) {
    for (let k = last; k >= order; k--) table[k] = combine(table[k], -1n, table[k - 1]).map((c) => c / BigInt(order));
  }
  for (let node = last - 1; node > 0; node--) {
    for (let k = node; k < last; k++) table[k] = combine(table[k], BigInt(-node), table[k + 1]);
  }
  return table;
}

/** The coefficients of a characteristic polynomial in λ itself, highest power first, without leading zeros. */
export function coefficientsOf(twins: Twins<Polynomial>, shift: number): number[] {
  const p = withoutNoise(twins);
  const numbers = p.map((c, k) => toNumber(c, -shift * (p.length - 1 - k)));
  return numbers.slice(0, Math.max(0, p.findLastIndex(Boolean)) + 1).reverse();
}
