import { describe, expect, test } from "vitest";
import { builtInModel, parseModel } from "../../src/model/parse.js";
import { simulate } from "../../src/simulation/simulate.js";
import { PROBLEMS } from "./problems.js";

function errorOf({ text, from, until, exact }, options) {
  const result = simulate(parseModel(text), { from, at: [until], ...options });
  expect(result.message).toBeNull();
  return Math.abs(Object.values(result.states)[0][0] - exact) / Math.max(1, Math.abs(exact));
}

describe.each(["explicit", "implicit"])("the %s method", (method) => {
  test.each(Object.entries(PROBLEMS))("keeps the error near the tolerance with %s", (_, problem) => {
    for (const rtol of [1e-4, 1e-6, 1e-9]) {
      expect(errorOf(problem, { method, rtol, atol: rtol / 1000 }), `at ${rtol}`).toBeLessThan(30 * rtol);
    }
  });

  test("has an error that falls with the tolerance", () => {
    const errors = [1e-4, 1e-6, 1e-8, 1e-10].map((rtol) =>
      errorOf(PROBLEMS["a jump at the start"], { method, rtol, atol: rtol }),
    );
    for (let i = 1; i < errors.length; i++) expect(errors[i]).toBeLessThan(errors[i - 1] / 10);
  });
});

/** With a tolerance that never binds, `maxStep` is the step. The error is the largest on a grid between the steps. */
function measuredOrder(text, exact, method, step) {
  const [coarse, fine] = [step, step / 4].map((maxStep) => {
    const { t, states } = simulate(parseModel(text), {
      until: 12,
      every: 0.0137,
      method,
      maxStep,
      rtol: 0.1,
      atol: 1e3,
    });
    return Math.max(...t.map((time, i) => Math.abs(states.x[i] - exact(time))));
  });
  return Math.log(coarse / fine) / Math.log(4);
}

describe("order of convergence, dense output included", () => {
  const wave = "x' = -x(t - pi/2) + (x^2 + x(t - pi/2)^2 - 1)/4\nhistory x = sin(t)";

  test("is 5 for the explicit method", () =>
    expect(measuredOrder(wave, Math.sin, "explicit", 0.08)).toBeGreaterThan(4.7));

  test("is 4 for the implicit method, whose dense output is cubic", () => {
    expect(measuredOrder(wave.replace(/ \+ .*\/4/, ""), Math.sin, "implicit", 0.08)).toBeGreaterThan(3.7);
  });
});

describe("steps", () => {
  const stats = (text, options) => simulate(parseModel(text), { at: [options.until], ...options }).stats;

  test("are not cut to a short delay", () => {
    expect(stats("x' = -x(t - 1e-4)\ninit x = 1", { until: 10 }).steps).toBeLessThan(60);
  });

  test("do not stall where rounding keeps a look-up just short of a discontinuity", () => {
    const { text, until } = PROBLEMS["a look-up that grazes the start"];
    expect(stats(text, { until, rtol: 1e-10, atol: 1e-12 }).steps).toBeLessThan(1000);
  });

  test("turn implicit on a stiff model, and stay explicit when told to", () => {
    const stiff = "x' = -1e4*(x - cos(t)) + x(t - 1)\ninit x = 1";
    expect(stats(stiff, { until: 20 }).steps).toBeLessThan(2000);
    expect(stats(stiff, { until: 20, method: "explicit" })).toSatisfy(
      ({ steps, implicitSteps }) => steps > 5e4 && implicitSteps === 0,
    );
    expect(stats("x' = -x(t - pi/2)\nhistory x = sin(t)", { until: 500 }).implicitSteps).toBe(0);
  });

  test("stay explicit long enough to leave an unstable equilibrium that was typed to six digits", () => {
    const init = { S: 6.02852, Q: 0.409883, I: 5.44204, R: 6.91184, V: 38.6665 };
    const { states } = simulate(builtInModel("sqirv", { set: { tau: 1.9 }, init }), { until: 1500, every: 1 });
    expect(Math.max(...states.I) - init.I).toBeGreaterThan(0.01);
  });

  test("are far longer than a delay that is itself the stiff term", () => {
    const text = "x' = -1e5*(x(t - 1e-6) - cos(t - 1e-6)) - sin(t)\nhistory x = cos(t)";
    const result = simulate(parseModel(text), { at: [50] });
    expect(result.states.x[0]).toBeCloseTo(Math.cos(50), 5);
    expect(result.stats.steps).toBeLessThan(3000);
  });

  // The values are from the Test Set for IVP Solvers (Mazzia and Magherini), problems ROBER and VDPOL.
  test("solve Robertson's reactions to t = 1e11", () => {
    const text = "a' = -0.04*a + 1e4*b*c\nb' = 0.04*a - 1e4*b*c - 3e7*b^2\nc' = 3e7*b^2\ninit a = 1, b = 0, c = 0";
    const result = simulate(parseModel(text), { at: [1e11], atol: 1e-18 });
    expect(result.states.a[0] / 0.2083340149701255e-7).toBeCloseTo(1, 4);
    expect(result.stats.steps).toBeLessThan(5000);
  });

  test("solve van der Pol's oscillator through its fast jumps", () => {
    const result = simulate(parseModel("x' = y\ny' = ((1 - x^2)*y - x)/1e-6\ninit x = 2, y = 0"), { at: [2] });
    expect(result.states.x[0]).toBeCloseTo(1.706167732170483, 4);
    expect(result.stats.steps).toBeLessThan(10_000);
  });
});
