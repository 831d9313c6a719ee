// Where roots of Σ pₖ(λ) e^(−kλτ) cross the imaginary axis as τ grows, for coefficients that do not depend on τ
// (Cooke and van den Driessche, Funkcial. Ekvac. 29, 1986; Walton and Marshall, IEE Proc. D 134, 1987).
import {
  bitLength,
  combine,
  differentiate,
  multiply,
  onImaginaryAxis,
  type Polynomial,
  reflect,
  signChangingRoots,
  toNumber,
  valueAt,
} from "./polynomial.js";
import { ENTRY_BITS, isNoise, onTwins, type QuasiPolynomial, withoutNoise } from "./quasi-polynomial.js";

export interface Crossing {
  readonly delay: number;
  /** The root is ± i times this. */
  readonly frequency: number;
  /** Re dλ/dτ, which is positive where the root moves to the right. */
  readonly speed: number;
}

export interface Frequencies {
  /** Rising. No root lies on the imaginary axis at any other positive frequency, whatever the delay. */
  readonly values: readonly number[];
  /** False if one is a multiple root, where a root may touch the axis without crossing it. */
  readonly simple: boolean;
}

const HIGHEST_DEGREE = 32;
/** Above the square of any root's modulus on the axis, in the scaled variable. */
const SQUARED_BOUND = 2 ** (2 * (ENTRY_BITS + 16));

/** Undefined where the elimination of e^(−λτ) is too large, or leaves nothing. */
export function crossingFrequencies({ terms, shift }: QuasiPolynomial): Frequencies | undefined {
  if (terms[0].length === 1) return { values: [], simple: true };
  if ((terms[0][0].length - 1) * 2 ** (terms[0].length - 2) > HIGHEST_DEGREE) return undefined;
  const twins = onTwins(terms, (all) => onImaginaryAxis(eliminateDelay(all))[0]);
  const inSquare = withoutNoise(twins);
  if (!inSquare.some(Boolean)) return undefined;
  const touching = signChangingRoots(differentiate(inSquare), SQUARED_BOUND).filter((square) => {
    return isNoise(onTwins(twins, (p) => valueAt(p, BigInt(Math.round(square)))));
  });
  const squares = [...signChangingRoots(inSquare, SQUARED_BOUND), ...touching].sort((a, b) => a - b);
  return { values: squares.map((square) => Math.sqrt(square) / 2 ** shift), simple: touching.length === 0 };
}

/** Each round lowers the degree in z and keeps the roots on the axis. From P + Qz it leaves |P|² − |Q|². */
function eliminateDelay(terms: readonly Polynomial[]): Polynomial {
  const last = terms.length - 1;
  if (last === 0) return terms[0];
  const lowered = terms.slice(0, last).map((p, k) => {
    return combine(multiply(reflect(terms[0]), p), -1n, multiply(terms[last], reflect(terms[last - k])));
  });
  return eliminateDelay(lowered);
}

type Complex = readonly [re: number, im: number];

/** The least delay at which P + Q e^(−λτ) has the root i × `frequency`. It recurs every 2π / `frequency`. */
export function firstCrossing({ terms: [[p, q]], shift }: QuasiPolynomial, frequency: number): Crossing {
  const omega = BigInt(Math.round(frequency * 2 ** shift));
  const valueOnAxis = (polynomial: Polynomial): bigint[] => {
    const [even, odd] = onImaginaryAxis(polynomial).map((part) => valueAt(part, omega * omega));
    return [even, omega * odd];
  };
  const ratio = (above: Polynomial, below: Polynomial): Complex => {
    const parts = [...valueOnAxis(above), ...valueOnAxis(below)];
    const bits = Math.max(...parts.slice(2).map(bitLength));
    const [a, b, c, d] = parts.map((part) => toNumber(part, -bits));
    return [(a * c + b * d) / (c * c + d * d), (b * c - a * d) / (c * c + d * d)];
  };
  const logSlope = (polynomial: Polynomial): Complex => ratio([0n, ...differentiate(polynomial)], polynomial);

  // e^(iωτ) = −Q/P, and (dλ/dτ)⁻¹ = (λP′/P − λQ′/Q)/ω² + iτ/ω.
  const [re, im] = ratio(q, p);
  const angle = Math.atan2(-im, -re);
  const delay = (angle > 0 ? angle : angle + 2 * Math.PI) / frequency;
  const [ofP, ofQ] = [logSlope(p), logSlope(q)];
  const inverse = [(ofP[0] - ofQ[0]) / frequency ** 2, (ofP[1] - ofQ[1]) / frequency ** 2 + delay / frequency];
  return { delay, frequency, speed: inverse[0] / (inverse[0] ** 2 + inverse[1] ** 2) };
}
