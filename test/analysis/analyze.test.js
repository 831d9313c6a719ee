import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { RootFinder } from "../../src/analysis/roots.js";
import { builtInModel, parseModel, withValues } from "../../src/model/parse.js";
import { analyze } from "../../src/sweep/operations/analyze.js";

const ofText = (text, options) => analyze(parseModel(text), options);
const ofKind = (result, wanted) => result.equilibria.find(({ kind }) => kind === wanted);
const firstDelay = (text, options) => ofText(text, options).equilibria[0].criticalDelay;

const SIR = `param b = 0.9, g = 0.3, m = 0.1, tau = 2, k = 0.5
S' = m - b*S*I - m*S
I' = new - (g + m)*I
init S = 0.9, I = 0.1
nonnegative S, I
infected I
infection I = new
`;
const DELAYED_SIR = `${SIR}let new = b*S(t - tau)*I(t - tau)*exp(-m*tau)`;

describe("R0", () => {
  test("and its indices follow the closed form, with a survival factor", () => {
    const { r0, sensitivity, warnings } = ofText(DELAYED_SIR);
    expect(r0).toBeCloseTo((0.9 * Math.exp(-0.2)) / 0.4, 13);
    const expected = { b: 1, g: -0.75, m: -0.25 - 0.2, tau: -0.2, k: 0 };
    for (const [name, index] of Object.entries(expected)) expect(sensitivity[name], name).toBeCloseTo(index, 10);
    expect(warnings).toEqual([]);
  });

  test("weighs a distributed delay", () => {
    const { r0, sensitivity } = ofText(`${SIR}let new = b*S*integral(exp(-k*s)*I(t - s), s, 0, tau)`, {
      roots: 1,
      maxDelay: 0.1,
    });
    expect(r0).toBeCloseTo((0.9 * (1 - Math.exp(-1))) / 0.5 / 0.4, 11);
    expect(sensitivity.tau).toBeCloseTo(1 / (Math.E - 1), 8);
  });

  test("is the geometric mean over a host and a vector", () => {
    const { r0, sensitivity } = ofText(`param a = 2, c = 0.3, r = 0.1, u = 0.5
      h' = a*v(t - 3)*(1 - h) - r*h
      v' = c*h(t - 1)*(1 - v) - u*v
      init h = 0.1, v = 0.1
      infected h, v
      infection h = a*v(t - 3)*(1 - h)
      infection v = c*h(t - 1)*(1 - v)`);
    expect(r0).toBeCloseTo(Math.sqrt(12), 13);
    expect(sensitivity.u).toBeCloseTo(-0.5, 10);
  });

  test("of a closed population is taken where all are susceptible", () => {
    const { r0, sensitivity, warnings } = ofText(`param b = 0.5, g = 0.1, N = 1000
      let new = b*S*max(0, I(t - 1))/N
      S' = -new
      I' = new - g*max(0, I)
      R' = g*max(0, I)
      init S = N - 1, I = 1, R = 0
      nonnegative S, I, R
      infected I
      infection I = new`);
    expect(r0).toBeCloseTo(5, 12);
    expect(sensitivity.g).toBeCloseTo(-1, 10);
    expect(sensitivity.N).toBeCloseTo(0, 10);
    expect(warnings).toEqual([]);
  });

  test("has no index at a kink", () => {
    const { sensitivity } = ofText(`${SIR}let new = min(b, 0.9)*S*I`);
    expect(sensitivity.b).toBeNaN();
    expect(sensitivity.g).toBeCloseTo(-0.75, 10);
  });

  test("comes with a warning where the infection lines do not make it a threshold", () => {
    const source = builtInModel("seiqr")
      .source.replace("infected I", "infected E, I")
      .replace("infection I = matured", "infection E = beta*S*I");
    expect(ofText(source).warnings).toMatchObject([{ code: "r0", message: expect.stringContaining("M-matrix") }]);
  });

  test("is drawn along a parameter, with the values at which it is 1", () => {
    const { x, curves } = ofText(DELAYED_SIR, { x: "tau=0:10:6", y: "b=0.3,0.9" }).r0Curves;
    expect(curves.map(({ y, thresholds }) => [y, thresholds.length])).toEqual([
      [0.3, 0],
      [0.9, 1],
    ]);
    expect(curves[1].thresholds[0]).toBeCloseTo(10 * Math.log(0.9 / 0.4), 11);
    for (const [i, tau] of x.values.entries()) expect(curves[0].r0[i]).toBeCloseTo(0.75 * Math.exp(-tau / 10), 13);
  });

  test("is absent from other models", () => {
    expect(analyze(builtInModel("hutchinson"))).toMatchObject({ r0: null, sensitivity: null, r0Curves: null });
    expect(() => analyze(builtInModel("hutchinson"), { x: "r=1:2:5" })).toThrow(/no infection line/);
  });
});

describe("the characteristic equation", () => {
  test.each(["seiqrv", "sqirv", "seiqicrvw", "seiqr", "seiarm"])(
    "of %s vanishes at the roots that were found",
    (name) => {
      for (const { roots, characteristic } of analyze(builtInModel(name, { set: { tau: 0.2 } })).equilibria) {
        expect(roots.length).toBeGreaterThan(0);
        for (const { re, im } of roots) {
          const at = (coefficients) =>
            coefficients.reduce(([a, b], c) => [a * re - b * im + c, a * im + b * re], [0, 0]);
          const [[a, b], [c, d]] = [at(characteristic.p), at(characteristic.q)];
          const [u, v] = [Math.cos, Math.sin].map((f) => Math.exp(-0.2 * re) * f(-0.2 * im));
          const size = characteristic.p.reduce((total, term) => total * Math.hypot(re, im) + Math.abs(term), 0);
          expect(Math.hypot(a + c * u - d * v, b + c * v + d * u) / size).toBeLessThan(1e-9);
        }
      }
    },
  );

  test("at zero delay takes the survival factor at zero too", () => {
    const result = analyze(builtInModel("seiarm", { set: { tau: 1 } }));
    expect(ofKind(result, "disease-free")).toMatchObject({ stable: true, routhHurwitz: { verdict: "unstable" } });
  });
});

describe("the critical delay", () => {
  test("of Hutchinson's equation is π/2r", () => {
    const found = analyze(builtInModel("hutchinson")).equilibria[0].criticalDelay;
    expect(found).toMatchObject({ parameter: "tau", verdict: "crossing", direction: "destabilizing", searched: null });
    expect(found.value).toBeCloseTo(Math.PI / 3.6, 12);
    expect(found.frequency).toBeCloseTo(1.8, 12);
  });

  test.each([
    ["seiqrv", 22.684],
    ["sqirv", 1.823],
    ["seiqicrvw", 99.46],
  ])("of %s is where the root count changes", (name, known) => {
    const model = builtInModel(name);
    const { value, frequency, speed } = ofKind(analyze(model), "endemic").criticalDelay;
    expect(value / known).toBeCloseTo(1, 3);
    const [before, after] = [-1e-4, 1e-4].map((step) =>
      ofKind(analyze(withValues(model, { set: { tau: value + step } })), "endemic"),
    );
    expect([before.unstableRoots, after.unstableRoots]).toEqual([0, 2]);
    expect(after.roots[0].im / frequency).toBeCloseTo(1, 3);
    expect((after.roots[0].re - before.roots[0].re) / 2e-4 / speed).toBeCloseTo(1, 4);
  });

  test("does not exist where the delayed feedback is too weak", () => {
    const verdict = (rate) => firstDelay(`x' = ${rate}\ninit x = 0`).verdict;
    expect(verdict("-2*x - x(t - 1)")).toBe("stable-for-all-delays");
    expect(verdict("2*x - x(t - 1)")).toBe("unstable-for-all-delays");
    expect(verdict("-x + 2*x(t - 1)")).toBe("unstable-for-all-delays");
    expect(firstDelay("x' = -2*x + y(t - 1)\ny' = -2*y - x(t - 1)\ninit x = 0, y = 0").verdict).toBe(
      "stable-for-all-delays",
    );
  });

  test.each([1, 2])(
    "of random systems with %d delayed states agrees with the root count, in any unit of time",
    (rank) => {
      const verdicts = new Set();
      const weights = fc.array(fc.integer({ min: -150, max: 150 }), { minLength: 15, maxLength: 15 });
      const property = fc.property(fc.noBias(weights), fc.constantFrom(1e-6, 1, 1e6), (numbers, rate) => {
        const terms = ["x0", "x1", "x2", "x0(t - tau)", "x1(t - tau)"].slice(0, 3 + rank);
        const sum = (i) => terms.map((term, j) => `${numbers[5 * i + j] / 101}*${term}`).join(" + ");
        const lines = [0, 1, 2].map((i) => `x${i}' = ${rate}*(${sum(i)} - 1.5*x${i})\ninit x${i} = 0`);
        const model = parseModel(`param tau = ${1 / rate}\n${lines.join("\n")}`);
        const { verdict, value, direction, unstableAtStart } = analyze(model, { roots: 1 }).equilibria[0].criticalDelay;
        const roots = new RootFinder(model);
        const count = (delay) => roots.at([delay], [0, 0, 0], 1).unstableRoots;
        verdicts.add(verdict);
        expect(count(0) > 0).toBe(unstableAtStart);
        if (verdict === "crossing") {
          for (const share of [0.3, 0.7, 0.9999]) expect(count(share * value)).toBe(count(0));
          expect(count(1.0001 * value) - count(0)).toBe(direction === "destabilizing" ? 2 : -2);
        } else for (const delay of [0.5, 2, 20]) expect(count(delay / rate) > 0).toBe(unstableAtStart);
      });
      fc.assert(property, { seed: 5, numRuns: 20 });
      expect([...verdicts]).toEqual(expect.arrayContaining(["crossing", "stable-for-all-delays"]));
    },
  );

  test("can stabilize", () => {
    const found = firstDelay("param tau = 1\nx' = v\nv' = 0.05*v - x + 0.3*x(t - tau)\ninit x = 0, v = 0");
    expect(found).toMatchObject({ verdict: "crossing", direction: "stabilizing", unstableAtStart: true });
    expect(0.3 * Math.sin(found.frequency * found.value)).toBeCloseTo(0.05 * found.frequency, 12);
  });

  test("is searched for where the coefficients depend on it", () => {
    const found = firstDelay("param tau = 5\nx' = -2*exp(-tau/10)*x(t - tau)\ninit x = 0");
    expect(found).toMatchObject({ direction: "destabilizing", searched: [0, found.value] });
    expect(2 * Math.exp(-found.value / 10) * found.value).toBeCloseTo(Math.PI / 2, 9);
    expect(found.frequency * found.value).toBeCloseTo(Math.PI / 2, 9);
    const none = ofKind(analyze(builtInModel("seiqr"), { maxDelay: 30 }), "endemic").criticalDelay;
    expect(none).toMatchObject({ verdict: "none-in-range", value: null, searched: [0, 30] });
  });

  test("is the threshold where a longer delay ends the epidemic", () => {
    const result = ofText(DELAYED_SIR);
    const [free, endemic] = ["disease-free", "endemic"].map((kind) => ofKind(result, kind).criticalDelay);
    expect(free).toMatchObject({ direction: "stabilizing", frequency: 0 });
    expect(free.value).toBeCloseTo(10 * Math.log(0.9 / 0.4), 8);
    expect(endemic.verdict).toBe("none-in-range");
    expect(endemic.searched[1]).toBeCloseTo(free.value, 4);
    expect(result.notes.join()).toMatch(/stopped at 8.109/);
  });

  test("is found in a dense system whose delay is a number", () => {
    const result = ofText("x' = -3*x(t - 1) - 4*y(t - 1)\ny' = 4*x(t - 1) - 3*y(t - 1)\ninit x = 0, y = 0");
    const [{ criticalDelay, characteristic }] = result.equilibria;
    expect([characteristic, criticalDelay.parameter]).toEqual([null, null]);
    expect(criticalDelay.value).toBeCloseTo(Math.atan2(3, 4) / 5, 9);
  });

  test("is found beside a conserved total", () => {
    const found = firstDelay("param tau = 0.2\nx' = -x(t - tau)\ny' = x(t - tau)\ninit x = 1, y = 0");
    expect(found.value).toBeCloseTo(Math.PI / 2, 8);
  });

  test("of a uniformly distributed delay is π²/2", () => {
    const found = firstDelay("param tau = 1\nx' = -integral(x(t - s), s, 0, tau)/tau\ninit x = 0");
    expect(found.value).toBeCloseTo(Math.PI ** 2 / 2, 7);
  });

  test("must be named among several", () => {
    const text = "param a = 1, b = 0, c = 1\nx' = -c*x(t - a) - 2*x(t - b)\ninit x = 0";
    expect(firstDelay(text)).toBeNull();
    expect(ofText(text).notes.join()).toMatch(/several delays.*\(a, b\)/);
    expect(firstDelay(text, { delay: "a" }).verdict).toBe("none-in-range");
    expect(firstDelay(text.replace("a = 1", "a = 0"), { delay: "b" }).value).toBeCloseTo(
      (2 * Math.PI) / 3 / Math.sqrt(3),
      9,
    );
    expect(() => ofText(text, { delay: "c" })).toThrow(/no delay depends on "c"; the delays use a, b/);
  });
});

test("an equilibrium at a kink gets a warning", () => {
  const codes = (rate) => ofText(`x' = ${rate}\ninit x = 0`).warnings.map(({ code }) => code);
  expect(codes("-abs(x(t - 1))/2 - x")).toContain("roots");
  expect(codes("-max(x(t - 1), -1) - x")).toEqual([]);
});

test("a large model gets its roots, and notes on what was left out", () => {
  const lines = Array.from({ length: 30 }, (_, i) => `x${i}' = -2*x${i} + x${(i + 1) % 30}(t - tau)\ninit x${i} = 0`);
  const { equilibria, notes } = ofText(`param tau = 1\n${lines.join("\n")}`, { roots: 1 });
  expect(equilibria).toMatchObject([{ stable: true, characteristic: null, routhHurwitz: null, criticalDelay: null }]);
  expect(notes).toHaveLength(3);
});

test.each([
  [{ root: 3 }, /no option "root"; did you mean "roots"/],
  [{ roots: 0 }, /roots must be at least 1/],
  [{ maxDelay: 0 }, /maxDelay must be above 0/],
  [{ y: "b=1,2" }, /x is required/],
  [{ x: "b=0:1:100001" }, /at most 100000/],
])("the options %j are refused", (options, message) => {
  expect(() => ofText(DELAYED_SIR, options)).toThrow(message);
});
