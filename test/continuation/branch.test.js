import { describe, expect, test } from "vitest";
import { EquilibriumFinder } from "../../src/analysis/equilibria.js";
import { RootFinder } from "../../src/analysis/roots.js";
import { branch } from "../../src/continuation/branch.js";
import { builtInModel } from "../../src/model/parse.js";
import { expectNear, modelOf, planar, pointsOf, range, reasonsOf, typesOf } from "./support.js";

const valuesOf = ({ points }) => points.map(({ value }) => value);

describe("Hopf points", () => {
  test("are all found along a long delay", () => {
    const result = branch(builtInModel("hutchinson"), { x: range("tau", 0, 60) });
    const wanted = Array.from({ length: 17 }, (_, k) => (Math.PI / 2 + 2 * Math.PI * k) / 1.8);
    expectNear(valuesOf(result), wanted, 1e-11);
    expect(result.warnings).toEqual([]);
    const [{ x, unstable }] = result.branches;
    expect([x[0], x.at(-1), unstable[0], unstable.at(-1)]).toEqual([0, 60, 0, 34]);
  });

  test("are found when they enclose a ten-thousandth of the range", () => {
    const model = modelOf("param p = 0", ...planar("1e-8 - (p - 0.3137)^2 - r2", "1"), "init x = 0, y = 0");
    expectNear(valuesOf(branch(model, { x: range("p", -1, 1) })), [0.3136, 0.3138], 1e-9);
  });

  test("are found where one pair leaves the right half plane just as another enters", () => {
    const model = modelOf(
      "param p = 0",
      ...planar("p - 0.5001", "1"),
      "u' = (0.5 - p)*u - 2*v",
      "v' = (0.5 - p)*v + 2*u",
      "init x = 0, y = 0, u = 0, v = 0",
    );
    const result = branch(model, { x: range("p", 0, 1) });
    expectNear(valuesOf(result), [0.5, 0.5001], 1e-11);
    expectNear(
      result.points.map(({ omega }) => omega),
      [2, 1],
      1e-11,
    );
  });

  test.each([
    [
      "coefficients that depend on the delay",
      "tau",
      0,
      12,
      modelOf("param tau = 1", "x' = 60*exp(-0.3*tau)*x(t - tau)*exp(-x(t - tau)) - x", "init x = 1", "nonnegative x"),
    ],
    ["two delays", "a", 0, 12, modelOf("param a = 1", "x' = -x^3 - 0.9*x(t - a) - 0.8*x(t - 1.9)", "init x = 0")],
    ["an epidemic", "z2", 0.01, 2, builtInModel("seiqrv", { set: { tau: 90 } })],
  ])("match a fine scan of the unstable count, with %s", (_, name, from, to, model) => {
    const [equilibria, roots] = [new EquilibriumFinder(model), new RootFinder(model)];
    const changes = [];
    let before;
    for (let i = 0; i <= 800; i++) {
      const value = from + ((to - from) * i) / 800;
      const parameters = Float64Array.from(model.parameters, (item) => (item.name === name ? value : item.value));
      const count = roots.at(parameters, equilibria.followed(parameters).state, 1).unstableRoots;
      if (i > 0 && count !== before) changes.push(value);
      before = count;
    }
    const found = pointsOf(branch(model, { x: range(name, from, to) }), "hopf");
    expect(changes.length).toBeGreaterThan(1);
    expect(found.map(({ value }) => Math.ceil((800 * (value - from)) / (to - from)))).toEqual(
      changes.map((value) => Math.round((800 * (value - from)) / (to - from))),
    );
  });

  test("are found once when the start is on one", () => {
    const result = branch(builtInModel("hutchinson", { set: { r: Math.PI / 2 } }), { x: range("r", 1, 2) });
    expectNear(valuesOf(result), [Math.PI / 2], 1e-12);
  });

  test("of a distributed delay match the closed form", () => {
    const model = modelOf("param r = 1", "x' = r*x*(1 - integral(x(t - s), s, 0, 1))", "init x = 0.5");
    const result = branch(model, { x: range("r", 1, 50) });
    expectNear(valuesOf(result), [Math.PI ** 2 / 2, (9 * Math.PI ** 2) / 2], 1e-10);
    expect(result.warnings).toEqual([]);
  });

  test("do not move when time and the states are rescaled", () => {
    const model = modelOf(
      "param r = 1",
      "x' = 1e-6*r*x*(1 - 1e-9*x(t - 1e6))",
      "y' = 1e-17*x - 3*y",
      "init x = 5e8, y = 1e-9",
    );
    const [point] = branch(model, { x: range("r", 1, 2) }).points;
    expectNear([point.value, point.omega], [Math.PI / 2, 1e-6 * (Math.PI / 2)], 1e-10);
    expect(point.criticality).toBe("supercritical");
  });
});

describe("folds and crossings", () => {
  const bistable = (start) => modelOf(`param p = ${start}`, "x' = p + x - x(t - 0.1)^3", "init x = -1");
  const fold = 2 / Math.sqrt(27);

  test.each([-1, 0, fold])("an S-shaped branch is followed through both folds from p = %f", (start) => {
    const result = branch(bistable(start), { x: range("p", -1, 1) });
    expect(typesOf(result)).toEqual(["fold", "fold"]);
    expectNear(valuesOf(result), [-fold, fold], 1e-12);
    expectNear(
      result.points.map(({ state }) => state.x),
      [1 / Math.sqrt(3), -1 / Math.sqrt(3)],
      1e-9,
    );
    const [{ state, unstable }, ...others] = result.branches;
    expect(others).toEqual([]);
    expect([...unstable]).toEqual([...state.x].map((x) => (3 * x * x < 1 - 1e-8 ? 1 : 0)));
  });

  test("near chooses among branches that are not joined", () => {
    const stateFrom = (x) =>
      branch(bistable(0), { x: range("p", -0.1, 0.1), near: { x } }).branches.map(
        ({ state }) => Math.round(state.x[0]) + 0,
      );
    expect([-1, 0, 1].map(stateFrom)).toEqual([[-1], [0], [1]]);
  });

  test("a closed branch is followed once round", () => {
    const result = branch(modelOf("param p = 0", "x' = 1 - p^2 - (x - 3)^2", "init x = 4"), { x: range("p", -2, 2) });
    expectNear(valuesOf(result), [-1, 1], 1e-12);
    expect(result.branches.map(reasonsOf)).toEqual([["closed", "closed"]]);
  });

  test("both branches of a transcritical point are followed, and it is listed once", () => {
    const result = branch(modelOf("param r = 1", "x' = x*(r - x(t - 1))", "init x = 0.5"), { x: range("r", -1, 2) });
    expect(typesOf(result)).toEqual(["transcritical", "hopf"]);
    expectNear(valuesOf(result), [0, Math.PI / 2], 1e-12);
    expect([result.branches.length, result.points[0].pitchfork]).toEqual([2, false]);
  });

  test.each([0, 1])("a pitchfork is told from a fold, from the start x = %d", (start) => {
    const result = branch(modelOf("param r = 1", "x' = (r - 0.2)*x - x^3", `init x = ${start}`), {
      x: range("r", -1, 1),
    });
    expect(result.points).toMatchObject([{ type: "transcritical", pitchfork: true }]);
    expectNear(valuesOf(result), [0.2], 1e-12);
    expect([result.branches.length, result.warnings]).toEqual([2, []]);
  });

  test("branches that only come close are not taken to cross", () => {
    const result = branch(modelOf("param r = 1", "x' = 1e-9 + x*(r - x)", "init x = 0.5"), { x: range("r", -1, 1) });
    expect([result.points, result.warnings]).toEqual([[], []]);
    expect(Math.min(...result.branches[0].state.x)).toBeGreaterThan(0);
  });
});

describe("epidemics", () => {
  test.each([0.5, 3])("a backward bifurcation has its fold and threshold, from beta = %f", (beta) => {
    const model = modelOf(
      `param beta = ${beta}`,
      "let new = beta*(1 + 3*I)*(1 - I)*I",
      "I' = new - I",
      "init I = 0.5",
      "infected I",
      "infection I = new",
    );
    const result = branch(model, { x: range("beta", 0.5, 3) });
    expect(typesOf(result)).toEqual(["fold", "transcritical"]);
    expectNear(valuesOf(result), [0.75, 1], 1e-12);
    const endemic = result.branches.find(({ kind }) => kind === "endemic");
    expect(reasonsOf(endemic).sort()).toEqual(["range", "threshold"]);
    expect(Math.min(...endemic.state.I)).toBe(0);
    expect(result.branches.map(({ kind }) => kind).sort()).toEqual(["disease-free", "endemic"]);
  });

  test("a threshold at a ten-thousandth of the range is exact, and the displaced branch adds no Hopf points", () => {
    const model = builtInModel("seiqr");
    const p = Object.fromEntries(model.parameters.map(({ name, value }) => [name, value]));
    const threshold =
      ((p.gamma + p.q * p.gamma_q + p.alpha1 + p.mu) * (p.mu + p.nu) * Math.exp(p.mu * p.tau)) / p.Lambda;
    const result = branch(model, { x: range("beta", 0, 1e-5) });
    expect(typesOf(result)).toEqual(["transcritical"]);
    expectNear(valuesOf(result), [threshold], 1e-11);
    expect(result.branches.find(({ kind }) => kind === "disease-free").unstable.at(-1)).toBeGreaterThan(10);
  });

  test("a closed population behaves as the model with one state eliminated", () => {
    const common = ["param tau = 1", "let new = 2*S(t - tau)*I(t - tau)", "I' = new - 0.5*I"];
    const closed = modelOf(
      ...common,
      "S' = 0.3*R - new",
      "R' = 0.5*I - 0.3*R",
      "init S = 0.7, I = 0.2, R = 0.1",
      "infected I",
    );
    const reduced = modelOf(...common, "S' = 0.3*(1 - S - I) - new", "init S = 0.7, I = 0.2", "infected I");
    const [a, b] = [closed, reduced].map((model) => branch(model, { x: range("tau", 0, 20) }).points[0]);
    expectNear([a.value, a.omega, a.t2 / a.mu2], [b.value, b.omega, b.t2 / b.mu2], 1e-9);
  });
});

describe("a branch that cannot go on", () => {
  test("stops where a nonnegative state reaches 0", () => {
    const [only] = branch(modelOf("param p = 1", "x' = p - 0.25 - x", "init x = 1", "nonnegative x"), {
      x: range("p", 0, 1),
    }).branches;
    expect(only.ends[0]).toEqual({ reason: "negative", message: "x would turn negative" });
    expectNear(only.x[0], 0.25, 1e-10);
  });

  test("says that a state grows without bound", () => {
    const result = branch(modelOf("param p = 1", "x' = 1 - p*x", "init x = 1"), { x: range("p", 0, 1) });
    expect(result.branches.map(reasonsOf)).toEqual([["unbounded", "range"]]);
  });

  test("warns where the model stops having a value", () => {
    const result = branch(modelOf("param p = 1", "x' = 1 + (p - 0.4)^2.5 - x", "init x = 1"), { x: range("p", 0, 1) });
    expect(result.warnings).toMatchObject([
      { code: "stopped-early", message: expect.stringContaining("stops early at p = 0.4") },
    ]);
  });

  test("passes a corner, and does not call its change of stability a Hopf point", () => {
    const model = modelOf("param p = 0", "x' = p - max(x(t - 1), 2*x(t - 1) - 1)", "init x = 0");
    const result = branch(model, { x: range("p", 0, 2) });
    expect(typesOf(result)).toEqual(["switch"]);
    expectNear(valuesOf(result), [1], 1e-6);
    expect(result.branches.map(reasonsOf)).toEqual([["range", "range"]]);
  });

  test("has a status when there is no equilibrium", () => {
    const result = branch(modelOf("param p = 1", "x' = p + x^2", "init x = 0"), { x: range("p", 1, 2) });
    expect(result).toMatchObject({ status: "no-equilibrium", points: [], branches: [] });
  });
});

test.each([
  [{}, /x is required/],
  [{ x: range("tua", 0, 1) }, /did you mean "tau"/],
  [{ x: range("tau", -1, 1) }, /looks into the future/],
  [{ x: range("tau", 1, 1) }, /too narrow/],
  [{ x: range("tau", 0, Number.NaN) }, /finite number/],
  [{ x: range("tau", 0, 1), orbit: true }, /did you mean "orbits"/],
  [{ x: range("tau", 0, 1), rtol: 0 }, /rtol must be at least/],
])("refuses %j", (options, message) => {
  expect(() => branch(builtInModel("hutchinson"), options)).toThrow(message);
});
