import type { Axis, Tick } from "../figure.js";
import { needsExponent, typeset } from "../text.js";

/** About `count` round values between `low` and `high`. */
export function roundTicks(scale: Axis["scale"], low: number, high: number, count: number): Tick[] {
  const powers = scale === "log" ? logTicks(low, high, count) : scale === "symlog" ? symlogTicks(low, high, count) : [];
  const values = powers.length >= 3 ? powers : linearTicks(low, high, count);
  const scientific = powers.length >= 3 ? values.some(isExtreme) : needsExponent(Math.max(-low, high));
  return values.map((value) => ({ value, text: typeset(value, 12, scientific) }));
}

const isExtreme = (value: number): boolean => value !== 0 && needsExponent(value);

function multiples(step: number, low: number, high: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: length > 0 && length < 1000 ? length : 0 }, (_, i) => (first + i) * step);
}

function roundStep(rough: number): number {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 5].find((factor) => 1.45 * factor * power >= rough) ?? 10);
}

function linearTicks(low: number, high: number, count: number): number[] {
  return multiples(roundStep(high / count - low / count), low, high);
}

function logTicks(low: number, high: number, count: number): number[] {
  const [from, to] = [Math.log10(low), Math.log10(high)];
  if (to - from > 3)
    return multiples(Math.max(1, roundStep((to - from) / count)), from, to).map((power) => 10 ** power);
  return multiples(1, from - 1, to)
    .flatMap((power) => (to - from > count / 2.5 ? [1, 3] : [1, 2, 5]).map((factor) => factor * 10 ** power))
    .filter((value) => value >= low * (1 - 1e-9) && value <= high * (1 + 1e-9));
}

function symlogTicks(low: number, high: number, count: number): number[] {
  const decades = (value: number): number => Math.sign(value) * Math.log10(1 + Math.abs(value));
  const step = Math.max(1, roundStep((decades(high) - decades(low)) / count));
  return multiples(step, decades(low), decades(high))
    .map((power) => Math.sign(power) * 10 ** Math.abs(power))
    .filter((value) => value >= low && value <= high);
}
