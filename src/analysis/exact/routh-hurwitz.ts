import { type Polynomial, toNumber } from "./polynomial.js";
import {
  coefficientsOf,
  type Matrix,
  onTwins,
  type QuasiPolynomial,
  quasiPolynomial,
  withoutNoise,
} from "./quasi-polynomial.js";

export interface RouthHurwitz {
  /** `marginal`: no coefficient or determinant is negative, but one is 0, so it is not asymptotically stable. */
  readonly verdict: "stable" | "unstable" | "marginal";
  /** Of the characteristic polynomial, highest power first. */
  readonly coefficients: readonly number[];
  /** The leading minors of the Hurwitz matrix, up to the first that is 0. All are positive exactly when it is stable. */
  readonly determinants: readonly number[];
}

export function routhHurwitz(jacobian: Matrix): RouthHurwitz {
  const none = jacobian.map((row) => row.map(() => 0));
  const { terms, shift } = quasiPolynomial(jacobian, none) as QuasiPolynomial;
  const polynomial = onTwins(terms, ([p]) => p);
  const all = withoutNoise(onTwins(polynomial, hurwitzDeterminants));
  const minors = all.includes(0n) ? all.slice(0, all.indexOf(0n) + 1) : all;
  const negative = [...withoutNoise(polynomial), ...minors].some((value) => value < 0n);
  return {
    verdict: negative ? "unstable" : minors.includes(0n) ? "marginal" : "stable",
    coefficients: coefficientsOf(polynomial, shift),
    determinants: minors.map((minor, k) => toNumber(minor, (-shift * (k + 1) * (k + 2)) / 2)),
  };
}

/** Routh's array without fractions: each row starts with the next minor, and the division is exact. */
function hurwitzDeterminants(p: Polynomial): bigint[] {
  const highestFirst = p.toReversed();
  let [upper, lower] = [0, 1].map((parity) => highestFirst.filter((_, k) => k % 2 === parity));
  const minors: bigint[] = [];
  while (minors.length < p.length - 1 && minors.at(-1) !== 0n) {
    minors.push(lower[0]);
    const divisor = minors.at(-3) ?? 1n;
    const next = upper.slice(1).map((entry, j) => (lower[0] * entry - upper[0] * (lower[j + 1] ?? 0n)) / divisor);
    [upper, lower] = [lower, next];
  }
  return minors;
}
