import fc from "fast-check";
import { determinant, EigenvalueDecomposition, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { crossingFrequencies, firstCrossing } from "../../src/analysis/exact/crossings.js";
import { coefficientsOf, quasiPolynomial } from "../../src/analysis/exact/quasi-polynomial.js";
import { routhHurwitz } from "../../src/analysis/exact/routh-hurwitz.js";

const SEEDED = { seed: 11, numRuns: 100 };
const entry = fc.integer({ min: -999, max: 999 }).map((value) => value / 331);
const square = (size) =>
  fc.array(fc.array(entry, { minLength: size, maxLength: size }), { minLength: size, maxLength: size });
const termsOf = ({ terms: [given, shaken], shift }) => given.map((p, k) => coefficientsOf([p, shaken[k]], shift));
const horner = (coefficients, x) => coefficients.reduce((total, c) => total * x + c, 0);

describe("the quasi-polynomial", () => {
  test("equals the determinant", () => {
    const pairs = fc.integer({ min: 1, max: 4 }).chain((size) => fc.tuple(square(size), square(size)));
    const property = fc.property(pairs, entry, entry, ([present, delayed], lambda, z) => {
      const value = horner(
        termsOf(quasiPolynomial(present, delayed))
          .map((p) => horner(p, lambda))
          .reverse(),
        z,
      );
      const matrix = Matrix.eye(present.length).mul(lambda).sub(present).sub(new Matrix(delayed).mul(z));
      expect(value).toBeCloseTo(determinant(matrix), 8);
    });
    fc.assert(property, SEEDED);
  });

  test("is linear in z for a full matrix of rank one, despite rounding", () => {
    const factors = [0.1, 0.7, 1.3, 0.9, 2.3, 0.37, 1.9];
    const outer = factors.map((a) => factors.map((b) => a / b));
    const present = factors.map((a, i) => factors.map((_, j) => (i === j ? -a : 0)));
    expect(termsOf(quasiPolynomial(present, outer))).toHaveLength(2);
    expect(quasiPolynomial(outer, present)).toBeUndefined();
  });
});

describe("Routh–Hurwitz", () => {
  test("agrees with the eigenvalues", () => {
    const verdicts = new Set();
    const property = fc.property(fc.integer({ min: 1, max: 7 }).chain(square), (rows) => {
      const matrix = new Matrix(rows).sub(Matrix.eye(rows.length).mul(2.5));
      const rightmost = Math.max(...new EigenvalueDecomposition(matrix).realEigenvalues);
      const { verdict } = routhHurwitz(matrix.to2DArray());
      verdicts.add(verdict);
      expect(verdict).toBe(rightmost < 0 ? "stable" : "unstable");
    });
    fc.assert(property, SEEDED);
    expect(verdicts.size).toBe(2);
  });

  test("gives the minors of (λ + 1)(λ + 2)(λ + 3)(λ + 4)", () => {
    const diagonal = [1, 2, 3, 4].map((rate, i, all) => all.map((_, j) => (i === j ? -rate : 0)));
    expect(routhHurwitz(diagonal)).toEqual({
      verdict: "stable",
      coefficients: [1, 10, 35, 50, 24],
      determinants: [10, 300, 12_600, 302_400],
    });
  });

  test("tells a conserved total from a slow decay", () => {
    const exchange = (loss) => [
      [-0.1 - 0.2 - loss, 0.7, 0],
      [0.1, -0.7, 1e3],
      [0.2, 0, -1e3],
    ];
    expect([0, 1e-8, -1e-8].map((loss) => routhHurwitz(exchange(loss)).verdict)).toEqual([
      "marginal",
      "stable",
      "unstable",
    ]);
  });
});

describe("crossings", () => {
  test.each([1e-9, 1, 1e9])("of x′ = −ax − bx(t − τ) follow the closed form, at rates of %d", (rate) => {
    const exact = quasiPolynomial([[-rate]], [[-2 * rate]]);
    const [frequency, ...others] = crossingFrequencies(exact).values;
    const { delay, speed } = firstCrossing(exact, frequency);
    const angle = (2 * Math.PI) / 3;
    expect(others).toEqual([]);
    expect(frequency / rate).toBeCloseTo(Math.sqrt(3), 13);
    expect(delay * frequency).toBeCloseTo(angle, 13);
    expect(speed / rate ** 2).toBeCloseTo(3 / ((1 + angle / Math.sqrt(3)) ** 2 + angle ** 2), 12);
  });

  test("do not arise from rounding where the two rates are equal", () => {
    expect(crossingFrequencies(quasiPolynomial([[-0.3]], [[-0.1 - 0.2]])).values).toEqual([]);
  });

  test("are found where two share one frequency", () => {
    const none = [
      [0, 0],
      [0, 0],
    ];
    const { values, simple } = crossingFrequencies(
      quasiPolynomial(none, [
        [-3, -4],
        [4, -3],
      ]),
    );
    expect(simple).toBe(false);
    expect(values[0]).toBeCloseTo(5, 6);
  });
});
