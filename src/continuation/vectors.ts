// Arithmetic on short real and complex vectors. Products of complex vectors conjugate nothing.

import type { ComplexVector } from "../engine/rest-derivatives.js";
import { dot, plus } from "../model/vectors.js";

export interface Complex {
  readonly re: number;
  readonly im: number;
}

export function weightedDot(weights: Float64Array, a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += weights[i] * a[i] * b[i];
  return total;
}

export function weightedNorm(weights: Float64Array, a: Float64Array): number {
  return Math.sqrt(weightedDot(weights, a, a));
}

export function scaled(a: Float64Array, factor: number): Float64Array {
  return a.map((value) => value * factor);
}

export function unitVector(length: number, index: number): Float64Array {
  const vector = new Float64Array(length);
  vector[index] = 1;
  return vector;
}

export function realVector(re: Float64Array): ComplexVector {
  return { re, im: new Float64Array(re.length) };
}

export function complexDot(a: ComplexVector, b: ComplexVector): Complex {
  return { re: dot(a.re, b.re) - dot(a.im, b.im), im: dot(a.re, b.im) + dot(a.im, b.re) };
}

export function complexScaled({ re, im }: ComplexVector, factor: Complex): ComplexVector {
  return { re: plus(scaled(re, factor.re), -factor.im, im), im: plus(scaled(im, factor.re), factor.im, re) };
}

export function conjugate({ re, im }: ComplexVector): ComplexVector {
  return { re, im: scaled(im, -1) };
}

export function moduli({ re, im }: ComplexVector): Float64Array {
  return re.map((value, i) => Math.hypot(value, im[i]));
}

export function modulus({ re, im }: Complex): number {
  return Math.hypot(re, im);
}

export function reciprocal({ re, im }: Complex): Complex {
  const square = re * re + im * im;
  return { re: re / square, im: -im / square };
}
