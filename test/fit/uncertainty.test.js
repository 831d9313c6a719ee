import { describe, expect, test } from "vitest";
import { parseModel } from "../../dist/model/parse.js";
import { Random } from "../../dist/model/random.js";
import { coverage } from "./coverage.js";
import { codesOf, HUTCHINSON, holds, LINE, LINE_FREE, quickFit, synthetic, times, withNoise } from "./support.js";

const sum = (values) => values.reduce((a, b) => a + b, 0);

describe("a straight line, against the formulas of linear regression", async () => {
  const t = times(14);
  const data = withNoise({ t, columns: { x: t.map((time) => 20 + 2 * time) } }, 1);
  const y = data.columns.x;
  const [meanT, meanY] = [sum(t) / 14, sum(y) / 14];
  const spread = sum(t.map((time) => (time - meanT) ** 2));
  const slope = sum(t.map((time, i) => (time - meanT) * y[i])) / spread;
  const residuals = t.map((time, i) => y[i] - meanY - slope * (time - meanT));
  const objective = sum(residuals.map((residual) => residual ** 2));
  const slopeError = Math.sqrt(objective / 12 / spread);
  const quantile = 2.1788128297;
  const interval = [slope - quantile * slopeError, slope + quantile * slopeError];
  const result = await quickFit(LINE, data, { observe: { x: "x" }, free: LINE_FREE, profile: true, bootstrap: 1500 });
  const { b } = result.parameters;

  test("estimate, standard error, interval and correlation", () => {
    expect(result.objective).toBeCloseTo(objective, 9);
    expect(b.value).toBeCloseTo(slope, 7);
    expect(b.standardError).toBeCloseTo(slopeError, 7);
    expect(b.interval).toEqual(interval.map((end) => expect.closeTo(end, 7)));
    expect(result.correlation[0][1]).toBeCloseTo(-meanT / Math.sqrt(sum(t.map((time) => time ** 2)) / 14), 7);
  });

  test("R² and the mean absolute percentage error", () => {
    expect(result.rSquared).toBeCloseTo(1 - objective / sum(y.map((value) => (value - meanY) ** 2)), 9);
    expect(result.meanAbsolutePercentageError).toBeCloseTo(
      (100 * sum(residuals.map((r, i) => Math.abs(r / y[i])))) / 14,
      6,
    );
  });

  test("the profile gives the same interval", () => {
    for (const side of [0, 1])
      expect(Math.abs(b.profile.interval[side] - interval[side])).toBeLessThan(0.01 * slopeError);
  });

  test("the bootstrap gives the same within its sampling error", () => {
    expect(Math.abs(b.bootstrap.standardError / slopeError - 1)).toBeLessThan(0.05);
    for (const side of [0, 1])
      expect(Math.abs(b.bootstrap.interval[side] - interval[side])).toBeLessThan(0.25 * slopeError);
  });

  test("the band is the regression's hyperbola", () => {
    const { band } = result.series[0];
    for (const [i, time] of band.t.entries()) {
      const halfWidth = quantile * Math.sqrt((objective / 12) * (1 / 14 + (time - meanT) ** 2 / spread));
      expect(band.high[i] - band.value[i]).toBeCloseTo(halfWidth, 6);
    }
  });
});

test("a profile follows a nonlinear parameter: the interval of b^(1/3) is the cube root of that of b", async () => {
  const t = times(10);
  const data = withNoise({ t, columns: { x: t.map((time) => 1 + time) } }, 3);
  const plain = await quickFit(LINE, data, { observe: { x: "x" }, free: LINE_FREE });
  const cubed = parseModel("param c = 1\nx' = c^3\ninit x = 1");
  const result = await quickFit(cubed, data, {
    observe: { x: "x" },
    free: { x: [-50, 50], c: [0.01, 5] },
    profile: true,
  });
  expect(result.parameters.c.profile.interval).toEqual(
    plain.parameters.b.interval.map((end) => expect.closeTo(Math.cbrt(end), 2)),
  );
});

describe("95% intervals hold the truth about 95% of the time", () => {
  /** Within three standard deviations of a binomial share. */
  const expectNominal = (share, count) =>
    expect(Math.abs(share - 0.95)).toBeLessThan(3 * Math.sqrt((0.95 * 0.05) / count));

  test("by all three methods, for a rate and a delay", async () => {
    const rows = await coverage({ experiments: 100, resamples: 60 });
    expect(rows).toHaveLength(6);
    for (const { share } of rows) expectNominal(share, 100);
  });

  test("after a moving average, which makes neighbouring residuals alike", async () => {
    const t = times(140);
    let hits = 0;
    for (let seed = 1; seed <= 100; seed++) {
      const data = withNoise({ t, columns: { x: t.map((time) => 20 + time) } }, 2, seed);
      const { parameters } = await quickFit(LINE, data, { observe: { x: "x" }, free: LINE_FREE, average: 7 });
      hits += Number(holds(parameters.b.interval, 1));
    }
    expectNominal(hits / 100, 100);
  });
});

test("correlated noise is pointed out, and blocks widen the bootstrap towards its true spread", async () => {
  const [t, random] = [times(600, 0.1), new Random(1)];
  let noise = 0;
  const x = t.map((time) => {
    noise = 0.7 * noise + random.normal();
    return 20 + time + noise;
  });
  const run = (block) =>
    quickFit(LINE, { t, columns: { x } }, { observe: { x: "x" }, free: LINE_FREE, bootstrap: 300, block });
  const [single, blocked] = [await run(1), await run(30)];
  expect(codesOf(single)).toEqual(["correlated-residuals"]);
  const widening = blocked.parameters.b.bootstrap.standardError / single.parameters.b.bootstrap.standardError;
  expect(Math.abs(widening / Math.sqrt(1.7 / 0.3) - 1)).toBeLessThan(0.25);
});

test("the result depends on the seed, and not on the number of workers", async () => {
  const data = withNoise(synthetic(HUTCHINSON, { set: { r: 0.8, tau: 1.5 } }, times(30, 0.5)), 0.05);
  const options = {
    observe: { x: "x" },
    free: { r: [0.1, 3], tau: [0.1, 4] },
    starts: 16,
    profile: true,
    bootstrap: 100,
  };
  const one = await quickFit(HUTCHINSON, data, options);
  expect(await quickFit(HUTCHINSON, data, { ...options, workers: 2 })).toEqual(one);
  const other = await quickFit(HUTCHINSON, data, { ...options, seed: 2 });
  expect(other.parameters.r.bootstrap.samples).not.toEqual(one.parameters.r.bootstrap.samples);
});

test("a signal stops a long bootstrap", async () => {
  const stopper = new AbortController();
  const onProgress = ({ stage, done }) => stage === "bootstrap" && done > 0 && stopper.abort(new Error("stopped"));
  const data = withNoise({ t: times(10), columns: { x: times(10) } }, 1);
  const options = { observe: { x: "x" }, free: LINE_FREE, bootstrap: 100_000, signal: stopper.signal, onProgress };
  await expect(quickFit(LINE, data, options)).rejects.toThrow("stopped");
});

test("data that the model matches exactly gives narrow intervals, not a verdict of unidentifiable", async () => {
  const data = { t: times(6), columns: { x: times(6, 1, 1) } };
  const { x, b } = (await quickFit(LINE, data, { observe: { x: "x" }, free: LINE_FREE, profile: true })).parameters;
  for (const { profile } of [x, b]) expect(profile.interval).toEqual([expect.closeTo(1, 7), expect.closeTo(1, 7)]);
});

describe("R0", () => {
  const model = parseModel(`param a = 1, b = 0.6, gamma = 0.2
    S' = -a*b*S*I
    I' = a*b*S*I - gamma*I
    init S = 1, I = 0.01
    infected I
    infection I = a*b*S*I`);
  const data = withNoise(synthetic(model, {}, times(25, 2)), 0.005);
  const free = { b: [0.1, 2], gamma: [0.05, 1] };
  const run = (options) => quickFit(model, data, { observe: { I: "I" }, free, ...options });

  test("has the standard error that b/gamma has from the covariance", async () => {
    const { parameters, correlation, r0 } = await run();
    const [ofB, ofGamma] = Object.values(parameters).map(({ standardError, value }) => standardError / value);
    expect(r0[0].value).toBeCloseTo(parameters.b.value / parameters.gamma.value, 10);
    expect(r0[0].standardError / r0[0].value).toBeCloseTo(
      Math.sqrt(ofB ** 2 + ofGamma ** 2 - 2 * correlation[0][1] * ofB * ofGamma),
      8,
    );
  });

  test("is determined where its factors are not", async () => {
    const { parameters, r0 } = await run({ free: { ...free, a: [0.1, 2] }, bootstrap: 40 });
    expect([parameters.a.identifiable, r0[0].identifiable]).toEqual([false, true]);
    expect([holds(r0[0].interval, 3), holds(r0[0].bootstrap.interval, 3)]).toEqual([true, true]);
  });

  test("has no interval where it rests on a bound", async () => {
    expect((await run({ free: { ...free, b: [0.1, 0.55] } })).r0[0].interval).toBeNull();
  });

  test("is given for each period of a rate that changes", async () => {
    const { parameters, r0 } = await run({ changes: { b: [8] } });
    const { b_1, b_2, gamma } = parameters;
    expect(r0).toMatchObject([
      { from: 0, value: expect.closeTo(b_1.value / gamma.value, 10) },
      { from: 8, value: expect.closeTo(b_2.value / gamma.value, 10) },
    ]);
  });
});
