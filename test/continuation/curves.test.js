import { expect, test } from "vitest";
import { curves } from "../../src/continuation/curves.js";
import { builtInModel } from "../../src/model/parse.js";
import { expectNear, modelOf, planar, pointsOf, range, reasonsOf, typesOf } from "./support.js";

const kindsOf = ({ branches }) => branches.map(({ kind }) => kind).sort();
const placesOf = (points) => points.flatMap(({ x, y }) => [x, y]);

test("every Hopf curve in the box is found once", () => {
  const result = curves(builtInModel("hutchinson"), { x: range("r", 0.5, 6), y: range("tau", 0, 6), lines: 2 });
  const turns = result.branches.map(({ x, y, omega }) => {
    const turn = Math.round((x[0] * y[0] - Math.PI / 2) / (2 * Math.PI)) + 0;
    expectNear(
      x.map((r, i) => r * y[i]),
      x.map(() => Math.PI / 2 + 2 * Math.PI * turn),
      1e-11,
    );
    expectNear(omega, x, 1e-11);
    return turn;
  });
  expect(turns.sort()).toEqual([0, 1, 2, 3, 4, 5]);
  expect([result.points, result.warnings]).toEqual([[], []]);
});

test("a closed Hopf curve is found, with the two points where l1 is zero", () => {
  const model = modelOf(
    "param a = 0, b = 0",
    ...planar("0.04 - (a - 0.3)^2 - b^2 + (b - 0.12)*r2", "1"),
    "init x = 0, y = 0",
  );
  const result = curves(model, { x: range("a", -1, 1), y: range("b", -1, 1) });
  expect(result.branches.map(reasonsOf)).toEqual([["closed", "closed"]]);
  expect(typesOf(result)).toEqual(["generalized-hopf", "generalized-hopf"]);
  expectNear(placesOf(result.points), [0.14, 0.12, 0.46, 0.12], 1e-10);
});

test("a double-Hopf point of two delays has both pairs of roots, and is listed once", () => {
  const model = modelOf("param a = 0, b = 0", "x' = -a*x(t - 1) - b*x(t - 4) - x^3", "init x = 0");
  const points = pointsOf(curves(model, { x: range("a", 0.1, 2), y: range("b", 0.1, 1.2) }), "double-hopf");
  expect(points.length).toBeGreaterThan(0);
  expect(new Set(points.map(({ x }) => x.toFixed(5))).size).toBe(points.length);
  for (const { x: a, y: b, omega, secondOmega } of points) {
    expect(omega - secondOmega).toBeGreaterThan(0.1);
    for (const w of [omega, secondOmega]) {
      expectNear([a * Math.cos(w) + b * Math.cos(4 * w), a * Math.sin(w) + b * Math.sin(4 * w)], [0, w], 1e-9);
    }
  }
});

test("a curve of folds passes through its cusp", () => {
  const model = modelOf("param a = 0, b = 1", "x' = a + b*x - x^3", "init x = 1");
  const result = curves(model, { x: range("a", -1, 1), y: range("b", -1, 1), lines: 2 });
  const [{ x, y }] = result.branches;
  expect([kindsOf(result), typesOf(result)]).toEqual([["fold"], ["cusp"]]);
  expectNear(
    x.map((a, i) => 27 * a * a - 4 * y[i] ** 3),
    x.map(() => 0),
    1e-11,
  );
  expectNear(placesOf(result.points), [0, 0], 1e-11);
});

test("a Hopf curve ends at the Bogdanov–Takens point of a curve of folds", () => {
  const model = modelOf("param a = -0.5, b = -0.5", "x' = y", "y' = a + b*x + x^2 - x*y", "init x = -0.5, y = 0");
  const result = curves(model, { x: range("a", -1, 1), y: range("b", -1, 1), lines: 2 });
  expect([kindsOf(result), typesOf(result)]).toEqual([["fold", "hopf"], ["bogdanov-takens"]]);
  expectNear(placesOf(result.points), [0, 0], 1e-10);
  expect(reasonsOf(result.branches.find(({ kind }) => kind === "hopf")).sort()).toEqual(["range", "zero-frequency"]);
});

test("a zero-Hopf point is found, and the pole of l1 there is not taken for a zero", () => {
  const model = modelOf(
    "param a = 0.5, b = 0",
    ...planar("b + z", "1"),
    "z' = a - z^2 - r2",
    "init x = 0, y = 0, z = 1",
  );
  const result = curves(model, { x: range("a", -1, 1), y: range("b", -0.9, 0.8), lines: 2 });
  expect(typesOf(result)).toEqual(["zero-hopf"]);
  expectNear(placesOf(result.points), [0, 0], 1e-9);
});

test("the threshold of an epidemic is R0 = 1", () => {
  const model = builtInModel("seiqr");
  const p = Object.fromEntries(model.parameters.map(({ name, value }) => [name, value]));
  const result = curves(model, { x: range("nu", 0.001, 0.2), y: range("q", 0, 1), lines: 1 });
  const [{ x, y }] = result.branches;
  const r0 = (nu, q) =>
    (p.beta * p.Lambda * Math.exp(-p.mu * p.tau)) / ((p.mu + nu) * (p.gamma + q * p.gamma_q + p.alpha1 + p.mu));
  expect([kindsOf(result), result.warnings]).toEqual([["threshold"], []]);
  expectNear(
    x.map((nu, i) => r0(nu, y[i])),
    x.map(() => 1),
    1e-11,
  );
});

test("the threshold turns backward where the curve of folds meets it", () => {
  const model = modelOf("param beta = 2, k = 3", "I' = beta*(1 + k*I)*(1 - I)*I - I", "init I = 0.5", "infected I");
  const result = curves(model, { x: range("beta", 0.5, 2), y: range("k", 0, 3), lines: 2 });
  expect([kindsOf(result), typesOf(result), result.warnings]).toEqual([
    ["fold", "threshold"],
    ["change-of-direction"],
    [],
  ]);
  expectNear(placesOf(result.points), [1, 1], 1e-10);
});

test("refuses one parameter twice", () => {
  expect(() => curves(builtInModel("hutchinson"), { x: range("r", 1, 2), y: range("r", 1, 3) })).toThrow(/must differ/);
});
