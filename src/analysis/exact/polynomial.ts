// Polynomials with integer coefficients, lowest power first. A double is an integer times a power of two, so a model's
// characteristic polynomial can be formed and examined without rounding, however far apart its rates are.

export type Polynomial = readonly bigint[];

export const absolute = (value: bigint): bigint => (value < 0n ? -value : value);
export const signOf = (value: bigint): number => (value > 0n ? 1 : value < 0n ? -1 : 0);

/** a + factor × b */
export function combine(a: Polynomial, factor: bigint, b: Polynomial): Polynomial {
  return Array.from({ length: Math.max(a.length, b.length) }, (_, k) => (a[k] ?? 0n) + factor * (b[k] ?? 0n));
}

export function multiply(a: Polynomial, b: Polynomial): Polynomial {
  const product = new Array<bigint>(a.length + b.length - 1).fill(0n);
  for (const [i, left] of a.entries()) for (const [j, right] of b.entries()) product[i + j] += left * right;
  return product;
}

/** p(−λ) */
export const reflect = (p: Polynomial): Polynomial => p.map((c, k) => (k % 2 ? -c : c));

export const differentiate = (p: Polynomial): Polynomial => p.slice(1).map((c, k) => BigInt(k + 1) * c);

export const valueAt = (p: Polynomial, x: bigint): bigint => p.reduceRight((total, c) => total * x + c, 0n);

/** The polynomials a and b with p(iω) = a(ω²) + iω b(ω²). */
export function onImaginaryAxis(p: Polynomial): [Polynomial, Polynomial] {
  const part = (parity: number): Polynomial => reflect(p.filter((_, k) => k % 2 === parity));
  return [part(0), part(1)];
}

export const bitLength = (value: bigint): number => 4 * absolute(value).toString(16).length;

/** value × 2^power, where neither factor need fit a double. */
export function toNumber(value: bigint, power: number): number {
  if (value === 0n) return 0;
  const shift = bitLength(value) - 64;
  return (Number(value >> BigInt(shift)) / 2 ** 64) * 2 ** (shift + 64 + power);
}

export function signChanges(values: readonly bigint[]): number {
  const signs = values.map(signOf).filter((sign) => sign !== 0);
  return signs.filter((sign, i) => i > 0 && sign !== signs[i - 1]).length;
}

/**
 * Every place between 1 and `bound` where p changes sign, rising, to the precision of a double. Between two turning
 * points there is at most one, and by Descartes' rule a single change of sign in the coefficients needs no such split.
 */
export function signChangingRoots(p: Polynomial, bound: number): number[] {
  const changes = signChanges(p);
  if (changes === 0) return [];
  const ends = [1, ...(changes === 1 ? [] : signChangingRoots(differentiate(p), bound)), bound];
  const positiveAt = (x: number): boolean => valueAt(p, BigInt(Math.round(x))) > 0n;
  return ends.slice(1).flatMap((end, i) => {
    let [low, high] = [ends[i], end];
    const startsPositive = positiveAt(low);
    if (startsPositive === positiveAt(high)) return [];
    for (let step = 0; step < 66; step++) {
      const middle = step < 12 ? Math.sqrt(low) * Math.sqrt(high) : (low + high) / 2;
      if (positiveAt(middle) === startsPositive) low = middle;
      else high = middle;
    }
    return [high];
  });
}

/** det(λI − A), without division (Berkowitz, Inform. Process. Lett. 18, 1984). */
export function characteristicPolynomial(matrix: readonly (readonly bigint[])[]): Polynomial {
  const dot = (row: readonly bigint[], column: readonly bigint[]): bigint =>
    column.reduce((total, entry, j) => (row[j] === 0n ? total : total + row[j] * entry), 0n);
  let highestFirst: Polynomial = [1n];
  for (const [size, row] of matrix.entries()) {
    const above = matrix.slice(0, size);
    const factor = [1n, -row[size]];
    let column = above.map((entries) => entries[size]);
    for (let power = 0; power < size; power++) {
      factor.push(-dot(row, column));
      column = above.map((entries) => dot(entries, column));
    }
    highestFirst = multiply(highestFirst, factor).slice(0, size + 2);
  }
  return highestFirst.toReversed();
}
