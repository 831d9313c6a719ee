import { expect } from "vitest";
import { parseModel } from "../../src/model/parse.js";

/** A model from its lines. */
export const modelOf = (...lines) => parseModel(lines.join("\n"));

export const range = (name, from, to) => ({ name, from, to });

export const typesOf = ({ points }) => points.map(({ type }) => type);

export const pointsOf = ({ points }, wanted) => points.filter(({ type }) => type === wanted);

export const reasonsOf = ({ ends }) => ends.map(({ reason }) => reason);

/** Relative to the wanted value, or absolute where that is 0. Lists are compared item by item. */
export function expectNear(actual, wanted, tolerance) {
  const [got, want] = [actual, wanted].map((values) => (typeof values === "number" ? [values] : [...values]));
  expect(got.length, `${got} should be ${want}`).toBe(want.length);
  for (const [i, value] of want.entries()) {
    expect(Math.abs(got[i] - value), `${got[i]} should be ${value}`).toBeLessThanOrEqual(
      tolerance * (Math.abs(value) || 1),
    );
  }
}

/** A zero of a function that changes sign between two values. */
export function bisect(f, low, high) {
  let [a, b] = [low, high];
  for (let step = 0; step < 100; step++) {
    const middle = (a + b) / 2;
    if (f(middle) * f(low) > 0) a = middle;
    else b = middle;
  }
  return a;
}

/** z′ = (growth + i turning) z in the states x and y, where `r2` is |z|². */
export const planar = (growth, turning) => [
  "let r2 = x^2 + y^2",
  `x' = (${growth})*x - (${turning})*y`,
  `y' = (${growth})*y + (${turning})*x`,
];
