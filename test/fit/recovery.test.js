import { describe, expect, test } from "vitest";
import { parseModel } from "../../dist/model/parse.js";
import { simulate } from "../../dist/simulation/simulate.js";
import { codesOf, HUTCHINSON, quickFit, synthetic, times, withNoise } from "./support.js";

function expectValues({ parameters }, truth, digits = 6) {
  for (const [name, value] of Object.entries(truth))
    expect(parameters[name].value / value, name).toBeCloseTo(1, digits);
}

describe("a delay, a rate and a start value", () => {
  const truth = { r: 1.1, tau: 1.6, x: 0.3 };
  const exact = synthetic(HUTCHINSON, { set: { r: 1.1, tau: 1.6 }, init: { x: 0.3 } }, times(80, 0.4));
  const options = { observe: { x: "x" }, free: { r: [0.1, 3], tau: [0, 6], x: [0.01, 2] }, starts: 16 };

  test("come back from exact data", async () => {
    const result = await quickFit(HUTCHINSON, exact, options);
    expectValues(result, truth, 7);
    expect([result.status, ...result.undetermined]).toEqual(["ok"]);
  });

  test("come back from noisy data, within three standard errors of under 3%", async () => {
    const { parameters } = await quickFit(HUTCHINSON, withNoise(exact, 0.05), options);
    for (const [name, value] of Object.entries(truth)) {
      expect(Math.abs(parameters[name].value - value), name).toBeLessThan(3 * parameters[name].standardError);
      expect(parameters[name].standardError, name).toBeLessThan(0.03 * value);
    }
  });

  test("are found by the random starts where the first search ends in another valley", async () => {
    const far = parseModel(HUTCHINSON.source, { set: { r: 0.3, tau: 5.5 } });
    const result = await quickFit(far, exact, options);
    expect(result.searchObjectives[0]).toBeGreaterThan(1);
    expectValues(result, truth);
  });
});

test("a start value that others depend on carries them along", async () => {
  const model = parseModel("param k = 1\nA' = -k*A\nB' = k*A\ninit A = 1, B = 10 - A");
  const t = times(10, 0.5);
  const data = { t, columns: { b: t.map((time) => 10 - 4 * Math.exp(-0.7 * time)) } };
  expectValues(await quickFit(model, data, { observe: { b: "B" }, free: { k: [0.1, 2], "A(0)": [0, 10] } }), {
    k: 0.7,
    A: 4,
  });
});

test("the time of an event is a parameter like any other", async () => {
  const model = parseModel("param day = 3, k = 1\nu' = 0\nx' = u - k*x\ninit u = 0, x = 1\nat day: u = 2");
  const data = synthetic(model, { set: { day: 4.3, k: 0.5 } }, times(12));
  expectValues(await quickFit(model, data, { observe: { x: "x" }, free: { day: [1, 9], k: [0.1, 2] } }), {
    day: 4.3,
    k: 0.5,
  });
});

test("a parameter far smaller than its range is still exact", async () => {
  const model = parseModel("param k = 1e-5\nx' = -1e6*k*x\ninit x = 1");
  const t = times(10, 0.5);
  const data = { t, columns: { x: t.map((time) => Math.exp(-0.3 * time)) } };
  expectValues(await quickFit(model, data, { observe: { x: "x" }, free: { k: [0, 1] }, starts: 16 }), { k: 3e-7 });
});

describe("runs that diverge", () => {
  // x = 1 / (1 − a t) has a pole within the data for a above 0.25.
  const source = "param a = 0.01\nx' = a*x^2\ninit x = 1";
  const t = times(9, 0.5);
  const data = { t, columns: { x: t.map((time) => 1 / (1 - 0.24 * time)) } };
  const options = { observe: { x: "x" }, free: { a: [0.001, 5] } };

  test("are rejected as trials", async () => {
    expectValues(await quickFit(parseModel(source), data, options), { a: 0.24 });
  });

  test("from the model's own values leave the fit to the other starts", async () => {
    const result = await quickFit(parseModel(source, { set: { a: 2 } }), data, { ...options, starts: 4 });
    expectValues(result, { a: 0.24 });
    expect(codesOf(result)).toContain("first-start-failed");
  });

  test("everywhere give a failed fit that says why", async () => {
    const result = await quickFit(parseModel(source), data, { ...options, free: { a: [2, 5] }, starts: 3 });
    expect(result).toMatchObject({ status: "failed", objective: Number.NaN, fittedModel: null });
    expect(result.message).toMatch(/diverged at t = 0\.(5|4999)/);
  });
});

describe("a rate that changes at given dates", () => {
  const t = times(30);
  const logarithm = (time) =>
    0.2 * Math.min(time, 10) - 0.1 * Math.min(Math.max(time - 10, 0), 10) + 0.05 * Math.max(time - 20, 0);
  const data = { t, startDate: "2020-03-01", columns: { x: t.map((time) => Math.exp(logarithm(time))) } };
  const options = { observe: { x: "x" }, free: { g: [-1, 1] }, changes: { g: ["2020-03-11", 20] } };

  test("gets a value for each period, and the saved model runs the same", async () => {
    const result = await quickFit(parseModel("param g = 0, g_2 = 1\nx' = g*g_2*x\ninit x = 1"), data, options);
    expectValues(result, { g_1: 0.2, g__2: -0.1, g_3: 0.05 });
    expect(Object.values(result.parameters).map(({ from }) => from)).toEqual([0, 10, 20]);
    expect(simulate(parseModel(result.fittedModel), { until: 29, at: [29] }).states.x[0]).toBeCloseTo(
      data.columns.x[29],
      4,
    );
  });

  test.each([
    ["g*x(t - 1)", true],
    ["g(t - 1)*x(t - 1)", false],
  ])("in %s is pointed out as a present rate on a past value: %s", async (rate, isWarned) => {
    const result = await quickFit(parseModel(`param g = 0\nx' = ${rate}\ninit x = 1`), data, options);
    expect(codesOf(result).includes("present-rate")).toBe(isWarned);
  });
});

test("a long chaotic series is fitted by starting on its first rows", async () => {
  const model = parseModel(
    "param b = 0.3, g = 0.2, tau = 5\nx' = b*x(t - tau)/(1 + x(t - tau)^10) - g*x\ninit x = 1.2",
  );
  const truth = { b: 0.2, g: 0.1, tau: 23 };
  const data = withNoise(synthetic(model, { set: truth }, times(250, 2)), 0.03);
  const free = { b: [0.05, 1], g: [0.02, 0.5], tau: [1, 30] };
  expectValues(await quickFit(model, data, { observe: { x: "x" }, free, starts: 4 }), truth, 2);
});
