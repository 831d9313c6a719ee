import { describe, expect, test } from "vitest";
import { builtInModel, parseModel } from "../../dist/model/parse.js";
import { codesOf, HUTCHINSON, holds, quickFit, synthetic, times, withNoise } from "./support.js";

const findings = ({ undetermined }) =>
  undetermined.map(({ parameters, cause, combination }) => [parameters.join(), cause, combination]);

function expectNoInterval(estimate) {
  expect([estimate.interval, estimate.profile?.interval ?? null, estimate.bootstrap?.interval ?? null]).toEqual([
    null,
    null,
    null,
  ]);
}

describe("structural causes", () => {
  const t = times(20, 0.25);
  const data = withNoise({ t, columns: { x: t.map((time) => 5 * Math.exp(-0.8 * time)) } }, 0.02);
  const free = { a: [0.1, 5], b: [0.1, 5], x: [1, 10] };
  const decay = (rate) => parseModel(`param a = 1, b = 0.5\nx' = -(${rate})*x\ny' = x - b*y\ninit x = 3, y = 0`);

  test.each([
    ["a*b", "a*b"],
    ["a/b^2", "a/b^2"],
    ["a + b", "a + b"],
    ["2*a - b", "2*a - b"],
    ["a*exp(-b)", null],
  ])("%s is named as all that is determined", async (rate, combination) => {
    const result = await quickFit(decay(rate), data, { observe: { x: "x" }, free });
    expect(findings(result)).toEqual([["a,b", "structural", combination]]);
    expect(result.parameters.x.identifiable).toBe(true);
  });

  test("no interval is given, even where the other's bounds would make it look tight", async () => {
    const options = { observe: { x: "x" }, free: { ...free, b: [0.49, 0.51] }, profile: true, bootstrap: 40 };
    const { parameters, correlation } = await quickFit(decay("a*b"), data, options);
    expectNoInterval(parameters.a);
    expect([parameters.a.standardError, parameters.a.bootstrap.standardError, correlation[0][2]]).toEqual([
      NaN,
      NaN,
      NaN,
    ]);
    expect(holds(parameters.x.bootstrap.interval, 5)).toBe(true);
  });

  test("a parameter that nothing observed depends on keeps the model's value", async () => {
    const result = await quickFit(decay("a"), data, { observe: { x: "x" }, free, starts: 8 });
    expect(findings(result)).toEqual([["b", "structural", null]]);
    expect(result.parameters.b.value).toBeCloseTo(0.5, 12);
  });

  test("separate groups stay separate, whatever their units", async () => {
    const model = parseModel("param a = 1e-9, b = 1e9, c = 3e5\nx' = -a*b*x\ninit x = 1e-5");
    const result = await quickFit(model, data, {
      observe: { x: "c*x" },
      free: { a: [1e-10, 1e-8], c: [1e4, 1e7], b: [1e8, 1e10], x: [1e-6, 1e-4] },
    });
    expect(findings(result)).toEqual([
      ["a,b", "structural", "a*b"],
      ["c,x", "structural", "c*x"],
    ]);
  });

  test("q and gamma_q of seiqr are flagged even when I and Q are both seen", async () => {
    const model = builtInModel("seiqr", { set: { beta: 1.5e-9, nu: 0.01 } });
    const exact = synthetic(model, { set: { tau: 6, gamma: 0.08 } }, times(60, 3));
    const result = await quickFit(model, withNoise(exact, 5), {
      observe: { I: "I", Q: "Q" },
      free: { beta: [1e-10, 1e-8], tau: [1, 14], q: [0.01, 1], gamma: [0.01, 1], gamma_q: [0.01, 1], delta: [0.01, 1] },
    });
    expect(findings(result)).toEqual([["q,gamma_q", "structural", "q*gamma_q"]]);
    expect(holds(result.parameters.tau.interval, 6)).toBe(true);
  });
});

describe("practical causes", () => {
  const logistic = parseModel("param r = 1, K = 500\nx' = r*x*(1 - x/K)\ninit x = 1");
  const options = { observe: { x: "x" }, free: { r: [0.1, 3], K: [10, 1e6] }, profile: true, bootstrap: 40 };
  const observedUntil = (end) => withNoise(synthetic(logistic, { set: { K: 1000 } }, times(20, end / 19)), 0.2);

  test("a capacity cannot be read from early growth, and can from a longer series", async () => {
    const early = await quickFit(logistic, observedUntil(2.5), options);
    expect(findings(early)).toEqual([["K", "practical", null]]);
    expectNoInterval(early.parameters.K);
    expect(findings(await quickFit(logistic, observedUntil(10), options))).toEqual([]);
  });

  test("a parameter that acts only after the data ends", async () => {
    const model = parseModel("param a = 1, b = 1\nx' = if(t < 12, a, b)\ninit x = 0");
    const data = withNoise({ t: times(10), columns: { x: times(10) } }, 0.1);
    const result = await quickFit(model, data, { observe: { x: "x" }, free: { a: [0, 5], b: [0, 5] } });
    expect(findings(result)).toEqual([["b", "practical", null]]);
  });

  test("measurements at one time only", async () => {
    const data = { t: [2, 2, 2, 2], columns: { x: [7, 7.2, 6.9, 7.1] } };
    const result = await quickFit(logistic, data, { observe: { x: "x" }, free: { r: [0.1, 3], x: [0.1, 5] } });
    expect(findings(result)).toEqual([["r,x", "practical", null]]);
  });
});

test("a parameter at its bound gets no standard error and no interval", async () => {
  const data = withNoise(synthetic(HUTCHINSON, { set: { r: 0.8, tau: 1.5 } }, times(30, 0.5)), 0.02);
  const options = { observe: { x: "x" }, free: { r: [0.1, 3], tau: [0, 1.4] }, profile: true, bootstrap: 40 };
  const result = await quickFit(HUTCHINSON, data, options);
  expect(result.parameters.tau).toMatchObject({ value: 1.4, atBound: "upper", standardError: Number.NaN });
  expectNoInterval(result.parameters.tau);
  expect(codesOf(result)).toContain("at-bound");
});

test("a second minimum that fits as well is reported", async () => {
  // A drug's absorption and elimination rates can be swapped, if its volume changes with them.
  const model = parseModel("param a = 2, e = 0.5, v = 1\ng' = -a*g\nc' = a*g/v - e*c\ninit g = 10, c = 0");
  const data = withNoise(synthetic(model, {}, times(30, 0.3)), 0.05);
  const result = await quickFit(model, data, {
    observe: { c: "c" },
    free: { a: [0.1, 5], e: [0.1, 5], v: [0.1, 5] },
    starts: 16,
  });
  expect(result.parameters.a.value).toBeCloseTo(2, 0);
  expect(codesOf(result)).toEqual(["second-minimum"]);
});
