// The Floquet multipliers of an orbit, with the checks that say how far they can be trusted.
import type { Mode } from "./crossings.js";
import type { OrbitSystem } from "./orbit-system.js";
import { type Complex, modulus } from "./vectors.js";

export interface Multipliers {
  /** By falling modulus, with the trivial one and both of each pair. All that are near or outside the circle are here. */
  readonly all: readonly Complex[];
  readonly nontrivial: readonly Complex[];
  /** The error of the trivial multiplier, which should be 1. */
  readonly trivialError: number;
}

/** A multiplier this close to the unit circle counts as on it. */
export const MULTIPLIER_NOISE = 1e-6;

const KRYLOV_SIZES = [16, 24, 36, 54, 81, 122, 182, 273, 400];
const LARGEST_TRIVIAL_ERROR = 1e-3;
const SETTLED = 1e-8;
/** The list reaches at least this far inside the unit circle. */
const DEPTH = 0.8;
/** Two multipliers this close to 1 split by the square root of the error, but their product is accurate. */
const NEARLY_DOUBLE = 1e-2;

/** At least `wanted` where there are so many. The Krylov space grows until they stop changing. */
export function floquetMultipliers(system: OrbitSystem, z: Float64Array, wanted: number): Multipliers | undefined {
  if (!system.linearize(z)) return undefined;
  let previous: Complex[] = [];
  for (const size of KRYLOV_SIZES) {
    const values = system.family.collocation.ritzValues(previous.length, size);
    if (values.length === 0) return undefined;
    values.sort((a, b) => modulus(b) - modulus(a) || b.im - a.im);
    const leading = leadingPart(values, wanted);
    const allowed = (value: Complex): number => SETTLED * Math.max(1, modulus(value)) + 1e-13 * modulus(values[0]);
    const isKnown = (value: Complex): boolean =>
      previous.some((other) => distance(value, other) <= allowed(value) / Math.min(1, gapAround(value, values)));
    if (values.length < size || (leading.length < values.length && leading.every(isKnown))) return separate(leading);
    previous = values;
  }
  return undefined;
}

export function isVerified(multipliers: Multipliers | undefined): multipliers is Multipliers {
  return multipliers !== undefined && multipliers.trivialError <= LARGEST_TRIVIAL_ERROR;
}

function distance(a: Complex, b: Complex): number {
  return Math.hypot(a.re - b.re, a.im - b.im);
}

/** An eigenvalue is the more sensitive, the closer its neighbour. */
function gapAround(value: Complex, values: readonly Complex[]): number {
  const gaps = values.map((other) => (other === value ? 1 : distance(value, other)));
  return Math.max(1e-4, 100 * Math.min(...gaps));
}

function leadingPart(values: readonly Complex[], wanted: number): Complex[] {
  const count = Math.max(wanted, values.findLastIndex((value) => modulus(value) > DEPTH) + 2);
  return values.slice(0, values[count - 1]?.im > 0 ? count + 1 : count);
}

function separate(all: readonly Complex[]): Multipliers {
  const fromOne = (value: Complex): number => distance(value, { re: 1, im: 0 });
  const [trivial, second] = all.toSorted((a, b) => fromOne(a) - fromOne(b));
  const others = all.filter((value) => value !== trivial);
  const paired = second !== undefined && fromOne(second) < NEARLY_DOUBLE && second.im === -trivial.im;
  if (!paired) return { all, nontrivial: others, trivialError: fromOne(trivial) };
  const product = { re: trivial.re * second.re - trivial.im * second.im, im: 0 };
  const nontrivial = others.map((value) => (value === second ? product : value));
  return { all, nontrivial, trivialError: fromOne(trivial) * fromOne(second) };
}

/** Growth is the logarithm of the modulus outside the circle, and straight inside, where it must stay finite. */
export function modesOf({ nontrivial }: Multipliers): Mode[] {
  const modes = nontrivial.map((value) => {
    const size = modulus(value);
    return { growth: size > 1 ? Math.log(size) : size - 1, frequency: Math.abs(Math.atan2(value.im, value.re)) };
  });
  return modes.sort((a, b) => b.growth - a.growth);
}
