import { expect, test } from "vitest";
import { branch } from "../../src/continuation/branch.js";
import { orbit } from "../../src/continuation/orbit.js";
import { builtInModel, withValues } from "../../src/model/parse.js";
import { simulate } from "../../src/simulation/simulate.js";
import { expectNear, modelOf, planar, range } from "./support.js";

const firstPoint = (model, x) => branch(model, { x }).points[0];

test.each([
  [-1.5, "supercritical", /stable orbits lie at higher p/],
  [0.5, "subcritical", /unstable orbits lie at lower p/],
])("a planar normal form with the cubic term %f gives its own coefficients back", (cubic, criticality, words) => {
  const model = modelOf("param p = -1", ...planar(`2*p + ${cubic}*r2`, "3 + 0.5*p + 0.7*r2"), "init x = 0, y = 0");
  const point = firstPoint(model, range("p", -1, 1));
  // With ‖q‖ = 1, x² + y² is 2|z|².
  const wanted = [2 * cubic, 1.4, (2 * cubic) / 3, -cubic, 4 * cubic, -(1.4 - 0.5 * cubic) / 3];
  expectNear([point.c1.re, point.c1.im, point.l1, point.mu2, point.beta2, point.t2], wanted, 1e-12);
  expect(point).toMatchObject({ criticality, description: expect.stringMatching(words) });
});

test("Hutchinson's equation has the classical coefficients, to rounding", () => {
  const { mu2, t2 } = firstPoint(builtInModel("hutchinson"), range("r", 1, 2));
  expectNear([mu2, t2], [(3 * Math.PI - 2) / 10, 2 / (5 * Math.PI)], 1e-13);
});

/** Half the swing of a state, and the time between its upward passes through its mean, at the end of a long run. */
function settledCycle(model, name, until, period) {
  const at = Array.from({ length: 6001 }, (_, i) => until - 3 * period * (1 - i / 6000));
  const values = simulate(model, { until, at, rtol: 1e-10, atol: 1e-12 }).states[name];
  const [min, max] = [Math.min(...values), Math.max(...values)];
  const level = (min + max) / 2;
  const passes = at.flatMap((t, i) =>
    values[i - 1] < level && values[i] >= level
      ? [t - ((t - at[i - 1]) * (values[i] - level)) / (values[i] - values[i - 1])]
      : [],
  );
  return { amplitude: (max - min) / 2, period: passes[1] - passes[0] };
}

test.each([
  ["Mackey–Glass", builtInModel("mackey-glass"), range("tau", 0.1, 1)],
  [
    "a state-dependent delay",
    modelOf("param p = 1", "x' = -p*x(t - 1 - 0.4*x(t - 0.5)) - x^3 + 0.3*x^2", "init x = 0.05"),
    range("p", 1, 2),
  ],
])("amplitude and period agree with simulation near a supercritical point: %s", (_, model, x) => {
  const { value, omega, mu2, t2, beta2, criticality } = firstPoint(model, x);
  expect(criticality).toBe("supercritical");
  const errorsAt = (offset) => {
    const squared = offset / mu2;
    const basePeriod = (2 * Math.PI) / omega;
    const near = withValues(model, { set: { [x.name]: value + offset } });
    const { amplitude, period } = settledCycle(near, "x", -20 / (beta2 * squared), basePeriod);
    return [amplitude / (2 * Math.sqrt(squared)) - 1, (period / basePeriod - 1) / (t2 * squared) - 1].map(Math.abs);
  };
  // The neglected terms are smaller by a factor of the offset.
  const [far, near] = [0.008, 0.002].map((part) => errorsAt(part * value));
  for (const i of [0, 1]) {
    expect(near[i]).toBeLessThan(0.02);
    expect(near[i]).toBeLessThan(0.35 * far[i]);
  }
});

test("a subcritical point predicts the period of its unstable orbits", () => {
  const { value, omega, mu2, t2 } = firstPoint(builtInModel("sqirv"), range("tau", 0, 5));
  const { period, unstable } = orbit(builtInModel("sqirv", { set: { tau: value - 1e-4 } }), { x: range("tau", 1, 2) });
  expectNear((period * omega) / (2 * Math.PI) - 1, (t2 * -1e-4) / mu2, 2e-3);
  expect(unstable).toBe(1);
});

test("a linear equation is degenerate", () => {
  const point = firstPoint(modelOf("param p = 1", "x' = -p*x(t - 1)", "init x = 0"), range("p", 1, 2));
  expect([point.criticality, Math.abs(point.l1)]).toEqual(["degenerate", 0]);
});

test.each([
  [
    "two pairs cross together",
    ["x' = -p*x(t - 1) - x^3", "y' = -p*y(t - 1) - y^3", "init x = 0, y = 0"],
    /several pairs/,
  ],
  ["the model has a kink there", ["x' = -p*x(t - 1) - x*abs(x)", "init x = 0"], /not smooth/],
])("no coefficients are given when %s", (_, lines, why) => {
  const point = firstPoint(modelOf("param p = 1", ...lines), range("p", 1, 2));
  expectNear(point.value, Math.PI / 2, 1e-10);
  expect(point).toMatchObject({ l1: Number.NaN, description: expect.stringMatching(why) });
});
