import { describe, expect, test } from "vitest";
import { compileIntegration } from "../../src/codegen/integration.js";
import { Integrator } from "../../src/engine/integrator.js";
import { builtInModel, parseModel } from "../../src/model/parse.js";
import { simulate } from "../../src/simulation/simulate.js";
import { solve } from "../../src/simulation/solution.js";

const run = (text, options, values) => simulate(parseModel(text, { name: "m.dde", ...values }), options);

describe("a failed run", () => {
  test.each([
    ["x' = x^2\ninit x = 1", "diverged", 1, /diverged at t = /],
    ["x' = 100*x\ninit x = 1", "diverged", Math.log(1e100) / 100, /diverged/],
    ["x' = sqrt(2 - t)\ninit x = 1", "not-finite", 2, /no finite value/],
    ["x' = log(x)\ninit x = -1", "not-finite", 0, /no finite value at t = 0/],
    ["x' = -1/x\ninit x = 1", "step-too-small", 0.5, /singularity/],
    ["x' = -x(2*t - 1)\ninit x = 1", "future-lookup", 1, /x\(2\*t - 1\) \(m.dde:1:7\) looks into the future at t = 1;/],
    ["x' = -1 + 0.001*y(t - x)\ny' = 0\ninit x = 1, y = 0", "future-lookup", 1, /y\(t - x\)/],
    ["x' = if(x > 0, -1, 1)\ninit x = 1", "endless-events", 1, /sliding mode/],
    [
      "x' = 1\ninit x = 0\nwhen x > 1: x = -1\nwhen x < -0.5: x = 2",
      "endless-events",
      1,
      /m.dde:[34]:1 fires without end/,
    ],
    ["x' = v\nv' = -2\ninit x = 1, v = 0\nwhen x < 0: v = -v/2", "endless-events", 3, /m.dde:4:1 fires without end/],
    ["x' = integral(x(t - s)/s, s, 0, 1)\ninit x = 1", "quadrature-failed", 0, /singular/],
  ])("%j ends as %s", (text, status, time, message) => {
    const result = run(text, { until: 5, every: 0.25 });
    expect(result.status).toBe(status);
    expect(Math.abs(result.endTime - time)).toBeLessThan(0.005);
    expect(result.message).toMatch(message);
    expect(result.states.x.at(-1)).toBeNaN();
    expect(result.states.x[0]).not.toBeNaN();
  });

  test("stops at the limit on steps", () => {
    expect(run("x' = cos(1e6*t)\ninit x = 0", { until: 5, maxSteps: 1000 }).status).toBe("too-many-steps");
  });

  test("is not one that would fail only after its end", () => {
    expect(run("x' = x^2\ninit x = 1", { at: [0.999] }).states.x[0]).toBeCloseTo(1000, 0);
    expect(run("x' = -x(2*t - 1)\ninit x = 1", { until: 1 }).status).toBe("ok");
  });
});

describe("bad input", () => {
  test.each([
    [{ until: -1 }, /until must be above 0/],
    [{}, /until is required/],
    [{ until: 1, at: [2] }, /at most 1/],
    [{ until: 1, rtol: 0 }, /rtol must be at least/],
    [{ until: 1, untill: 2 }, /no option "untill"/],
    [{ until: 1e6, every: 1e-6 }, /past the limit/],
    [{ until: 1, maxStep: 1e-12 }, /limit is 10000000 steps/],
  ])("%j", (options, message) => expect(() => run("x' = 1\ninit x = 0", options)).toThrow(message));

  test.each([
    ["every 0: x = 0", /m.dde:3:1: .*without end/],
    ["every 1e-12: x = 0", /would fire \d+ times/],
  ])("%s", (event, message) => expect(() => run(`x' = 1\ninit x = 0\n${event}`, { until: 1 })).toThrow(message));
});

describe("events", () => {
  test("at nearly equal times are all applied, by time and then by line", () => {
    const events = "at 1 + 1e-13: x = 2*x\nat 1: x = x + 1\nat 1: x = 10*x\nat 0.3 + 0.3 + 0.4 + 1e-9: x = x + 5";
    expect(run(`x' = 0\ninit x = 0\n${events}`, { at: [2] }).states.x[0]).toBe(25);
  });

  test("at times that differ by rounding fire by line", () => {
    expect(run("x' = 0\ninit x = 0\nevery 0.1: x = x + 1\nat 0.3: x = 10*x", { at: [0.35] }).states.x[0]).toBe(30);
  });

  test("assign all at once, and show in a sample at their own time", () => {
    const { states } = run("x' = 0\ny' = 0\ninit x = 1, y = 2\nevery 0.1: x = y, y = x", { until: 0.4, every: 0.1 });
    expect([...states.x]).toEqual([1, 2, 1, 2, 1]);
  });

  test("fire when a condition becomes true, not while it holds", () => {
    const text = "n' = 0\ninit n = 0\nwhen cos(t) > 0: n = n + 1";
    expect([...run(text, { at: [1, 5, 10, 12] }).states.n]).toEqual([0, 1, 1, 2]);
  });

  test("give both sides of a jump in the default output", () => {
    const { t, states } = run("x' = 1\ninit x = 0\nat 1: x = 5", { until: 2 });
    expect([...states.x.filter((_, i) => t[i] === 1)]).toEqual([expect.closeTo(1, 12), 5]);
    expect([t[0], t.at(-1)]).toEqual([0, 2]);
  });

  test("before the start give a warning", () => {
    expect(run("x' = 0\ninit x = 0\nat 1: x = 5", { from: 2, until: 3 }).warnings).toMatchObject([
      { code: "event-before-start", t: 1 },
    ]);
  });
});

test.each([
  ["step", 2 + 2 * 2 + 6 * 1e-6 + 0 * (1 - 1e-6) + 4],
  ["linear", 2 + 4 * 2 + 3 * 1e-6 + 2 * (1 - 1e-6) + 4],
])("a parameter follows a %s table", (interpolation, exact) => {
  const tables = { k: { times: [1, 3, 3.000001, 4], values: [2, 6, 0, 4], interpolation } };
  expect(run("param k = 0\nx' = k\ninit x = 0", { at: [5] }, { tables }).states.x[0]).toBeCloseTo(exact, 11);
});

test("observed expressions may read the past, and times may come in any order", () => {
  const { t, observed } = run("let j = 2*x\nx' = 1\ninit x = 0", { at: [3, 0.5, 3], observe: ["j(t - 1)", "t^2"] });
  expect([...t]).toEqual([3, 0.5, 3]);
  expect([...observed["j(t - 1)"], ...observed["t^2"]]).toEqual(
    [4, 0, 4, 9, 0.25, 9].map((x) => expect.closeTo(x, 12)),
  );
});

test("the default output holds each series' extremes", () => {
  const { states } = run("x' = y\ny' = -x\ninit x = 0, y = 1", { until: 6, rtol: 1e-5 });
  expect([Math.min(...states.x), Math.max(...states.x)]).toEqual([expect.closeTo(-1, 4), expect.closeTo(1, 4)]);
});

describe("the negative warning", () => {
  test("gives the time, the depth and the usual causes", () => {
    const [warning] = run("x' = -x(t - 2)\ninit x = 1\nnonnegative x", { until: 5 }).warnings;
    expect(warning).toMatchObject({ code: "negative", state: "x", t: expect.closeTo(1, 9) });
    expect(warning.message).toMatch(/as low as -1.5;.*outflow is taken at a delayed time.*does not match the history/);
  });

  test("is silent for a state that decays to 0, or turns negative after the end", () => {
    expect(run("x' = -x\ninit x = 1\nnonnegative x", { until: 1e4 }).warnings).toEqual([]);
    expect(run("x' = -1\ninit x = 1\nnonnegative x", { until: 0.99 }).warnings).toEqual([]);
  });
});

describe("the warning of a state below atol", () => {
  const codes = (result) => result.warnings.map(({ code }) => code);

  test("comes when it grows back from there, and goes with a lower atol", () => {
    const model = builtInModel("hutchinson", { set: { r: 4 } });
    expect(codes(simulate(model, { until: 60 }))).toEqual(["below-atol"]);
    expect(codes(simulate(model, { until: 60, atol: 1e-200 }))).toEqual([]);
  });

  test.each([
    ["dies out", "x' = -x\ninit x = 1"],
    ["passes through 0", "x' = -x(t - pi/2)\nhistory x = sin(t)"],
    ["is dosed again", "x' = -x\ninit x = 1\nevery 40: x = x + 1"],
    ["is fed from outside", "x' = if(t > 40, 1, 0) - x\ninit x = 1"],
  ])("is silent for a state that %s", (_, text) => expect(codes(run(text, { until: 100 }))).toEqual([]));
});

describe("a solution", () => {
  test("continued in pieces has the bits of one long run, even in chaos", () => {
    const model = builtInModel("mackey-glass");
    const whole = solve(model, { until: 500 });
    const pieces = solve(model, { until: 0.3 }).extend(2).extend(2).extend(77.7).extend(500);
    for (const t of [-1, 0, 1.23, 77.7, 499.9, 500]) expect(pieces.at(t)).toEqual(whole.at(t));
    expect(whole.at(321).x).toBeCloseTo(simulate(model, { at: [321] }).states.x[0], 13);
    expect(() => whole.at(501)).toThrow(/at most 500/);
  });

  test("fires an event on its end once", () => {
    const solution = solve(parseModel("x' = 0\nhistory x = t\nevery 1: x = x + 1"), { until: 2 });
    expect([-3, 1.5, 2].map((t) => solution.at(t).x)).toEqual([-3, 1, 2]);
    expect(solution.extend(3.5).at(3.5).x).toBeCloseTo(3, 14);
  });

  test("keeps what it has when it fails on the way", () => {
    const solution = solve(parseModel("x' = x^2\ninit x = 1"), { until: 0.5 }).extend(2);
    expect(solution.status).toBe("diverged");
    expect(solution.at(0.75).x).toBeCloseTo(4, 4);
  });
});

describe("lanes", () => {
  const models = {
    plain: "x' = 2*x(t - d)/(1 + x(t - d)^(9 + d)) - x",
    stiff: "x' = -1e4^d*(x - cos(t)) + x(t - d)",
    switching: "x' = if(x(t - d - 0.1) > 0.6, -1, 1) - x\nevery 3: x = x + d",
    varying: "x' = -x(t - d*(1 + x^2)) + integral(x(t - s), s, 0, 1)/9",
  };

  test.each(Object.entries(models))("give a run the same bits alone as among others: %s", (_, equation) => {
    const program = compileIntegration(parseModel(`param d = 1\ninit x = 0.5\n${equation}`));
    const delays = Array.from({ length: 37 }, (_, i) => (i === 5 ? -1 : ((i * 7) % 37) ** 2 / 1000));
    const together = new Integrator(program, {}).sample(delays, [3, 8]);
    const single = new Integrator(program, {});
    const alone = delays
      .toReversed()
      .map((d) => single.sample([d], [8]))
      .reverse();
    expect(together.status.map((status) => status === "ok")).toEqual(delays.map((d) => d >= 0));
    expect(alone.map(({ values }) => values[0])).toEqual(delays.map((_, i) => together.values[2 * i + 1]));
  });
});

describe("memory", () => {
  const bytesAfter = (text, until) => {
    const integrator = new Integrator(compileIntegration(parseModel(text)), {});
    expect(integrator.sample([], [until]).status).toEqual(["ok"]);
    return integrator.memoryBytes;
  };

  test.each([
    ["a constant delay and events", "x' = 1.8*x*(1 - x(t - 1))\ninit x = 0.5\nevery 7: x = x + 0.1", 1e3, 5e4],
    ["a varying delay", "x' = 1.8*x*(1 - x(t - 1 - sin(t)/9))\ninit x = 0.5", 1e4, 4e4],
  ])("does not grow with the length of a run, with %s", (_, text, short, long) => {
    expect(bytesAfter(text, long)).toBe(bytesAfter(text, short));
  });

  test("grows to hold a delay of very many steps", () => {
    const text = "x' = y(t - 2000*pi)\ny' = -z\nz' = y\nhistory x = 0, y = 0, z = 0\ninit y = 1";
    expect(run(text, { at: [2000 * Math.PI + 1] }).states.x[0]).toBeCloseTo(Math.sin(1), 5);
  });

  test("bounds the default output too", () => {
    const { t } = simulate(builtInModel("hutchinson"), { until: 2e4 });
    expect(t.length).toSatisfy((length) => length > 4e4 && length <= 100_001);
    expect(t.at(-1)).toBe(2e4);
  });
});
