import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { minus, norm, singularPairs, solveDefinite } from "../../dist/fit/algebra.js";
import { slopeAt } from "../../dist/fit/coordinates.js";
import { partialDerivative, stepFor } from "../../dist/fit/differences.js";
import { minimize } from "../../dist/fit/levenberg-marquardt.js";
import { measuredJacobian } from "../../dist/fit/measured-jacobian.js";
import { fitSettings } from "../../dist/fit/options.js";
import { Predictor, withTolerance } from "../../dist/fit/predictor.js";
import { setUpProblem } from "../../dist/fit/problem.js";
import { studentQuantile } from "../../dist/fit/statistics.js";
import { complete } from "../../dist/fit/tasks.js";
import { parseModel } from "../../dist/model/parse.js";
import { Random } from "../../dist/model/random.js";
import { dot } from "../../dist/model/vectors.js";
import { times } from "./support.js";

describe("algebra and statistics", () => {
  const random = new Random(1);
  const columns = times(6).map(() => Float64Array.from(times(20), () => random.normal()));

  test("singular values agree with a library's", () => {
    const theirs = new SingularValueDecomposition(new Matrix(columns.map((column) => [...column])).transpose())
      .diagonal;
    const ours = singularPairs(columns).map(({ value }) => value);
    expect(
      norm(
        minus(
          ours.sort((a, b) => b - a),
          theirs,
        ),
      ),
    ).toBeLessThan(1e-13);
  });

  test("a definite system is solved", () => {
    const gram = () => columns.map((a) => columns.map((b) => dot(a, b)));
    const x = [1, -2, 3, 0, 5, 0.5];
    expect(
      norm(
        minus(
          solveDefinite(
            gram(),
            gram().map((row) => dot(row, x)),
          ),
          x,
        ),
      ),
    ).toBeLessThan(1e-13);
  });

  // From scipy.stats.t.ppf(0.975, degrees).
  test.each([
    [1, 12.7062047362],
    [2, 4.3026527297],
    [5, 2.5705818356],
    [12, 2.1788128297],
    [1000, 1.9623390808],
  ])("Student's quantile for %d degrees of freedom", (degrees, quantile) => {
    expect(studentQuantile(degrees)).toBeCloseTo(quantile, 8);
  });
});

describe("Levenberg–Marquardt on Rosenbrock's valley", () => {
  const rosenbrock = ([x, y]) => Float64Array.of(10 * (y - x * x), x);
  const solve = (highestX, predict = rosenbrock) => {
    const ranges = [
      { low: -3, high: highestX },
      { low: -3, high: 3 },
    ];
    const problem = {
      target: Float64Array.of(0, 1),
      ranges,
      differenceStep: 1e-5,
      tolerance: 1e-14,
      mostIterations: 25,
    };
    return complete(minimize(Float64Array.of(-1.2, 1), problem), (points) => points.map(predict));
  };

  test("finds the minimum", () => {
    expect(norm(minus(solve(3).point, [1, 1]))).toBeLessThan(1e-9);
  });

  test("finds the minimum on a bound, and never looks beyond it", () => {
    const seen = [];
    const { point } = solve(0.5, (at) => seen.push(at[0]) && rosenbrock(at));
    expect(Math.max(...seen)).toBe(0.5);
    expect(norm(minus(point, [0.5, 0.25]))).toBeLessThan(1e-9);
  });

  test("goes on after trials that fail", () => {
    let failures = 0;
    const { point } = solve(3, (at) => (at[1] < at[0] ** 2 - 0.5 && ++failures ? undefined : rosenbrock(at)));
    expect(failures).toBeGreaterThan(0);
    expect(norm(minus(point, [1, 1]))).toBeLessThan(1e-9);
  });
});

describe("the derivative in the delay, against the closed form for x' = -x(t - tau)", () => {
  const t = times(40, 0.2, 0.13);
  const factorial = (k) => (k === 0 ? 1 : k * factorial(k - 1));
  /** The fundamental solution is Σ (−1)^k (t − kτ)^k / k!. A constant history gives it shifted by one delay. */
  const exactSlope = (time, tau, shift) =>
    times(60, 1, 1)
      .filter((k) => time > (k - shift) * tau)
      .reduce(
        (sum, k) => sum - ((k - shift) * (-1) ** k * (time - (k - shift) * tau) ** (k - 1)) / factorial(k - 1),
        0,
      );

  async function relativeErrors(start, shift, tau) {
    const model = parseModel(`param tau = ${tau}\nx' = -x(t - tau)\n${start}`);
    const settings = fitSettings({ observe: { x: "x" }, free: { tau: [0, 3] } });
    const { experiment, start: point } = setUpProblem(model, { t, columns: { x: t } }, settings);
    const [coordinate] = experiment.coordinates;
    const exact = t.map((time) => exactSlope(time, tau, shift) * slopeAt(coordinate, point[0]));
    const centreOf = (one) => ({ point, prediction: new Predictor(one).predict([point])[0] });
    const differencing = partialDerivative(centreOf(experiment), 0, coordinate, stepFor(1e-6));
    const search = complete(differencing, new Predictor(experiment).predict);
    const fine = withTolerance(experiment, 1e-10);
    const { columns, errors } = await measuredJacobian(fine, centreOf(fine));
    const share = (size) => size / norm(exact);
    return {
      search: share(norm(minus(search, exact))),
      final: share(norm(minus(columns[0], exact))),
      claimed: share(errors[0]),
    };
  }

  describe.each([
    ["a constant history", "init x = 1", 1],
    ["a jump at the start", "history x = 0\ninit x = 1", 0],
  ])("%s", (_, start, shift) => {
    test.each([0, 0.05, 0.4, 1, 1.7, 3])("tau = %d", async (tau) => {
      const { search, final, claimed } = await relativeErrors(start, shift, tau);
      expect(search).toBeLessThan(1e-3);
      // At a bound the differences are one-sided.
      expect(final).toBeLessThan(tau === 0 ? 1e-5 : 1e-7);
      // The rank test allows for ten times the claimed error.
      expect(final).toBeLessThan(10 * claimed);
    });
  });
});
