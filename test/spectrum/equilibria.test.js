import { describe, expect, it } from "vitest";
import { EquilibriumFinder } from "../../dist/analysis/equilibria.js";
import { builtInModel } from "../../dist/model/parse.js";
import { modelOf } from "./reference.js";

const finder = (text, { near, ...values } = {}) => new EquilibriumFinder(modelOf(text, values), { near });
const firstStates = (equilibria) => equilibria.map(({ state }) => state[0]).sort((a, b) => a - b);

function expectState(found, wanted, tolerance = 1e-12) {
  expect(found).toHaveLength(wanted.length);
  for (const [i, value] of wanted.entries()) {
    expect(Math.abs(found[i] - value), `${found[i]} for ${value}`).toBeLessThanOrEqual(tolerance * Math.abs(value));
  }
}

const ROLES = "nonnegative S, I, R; infected I; infection I = j";

describe("without infected states", () => {
  const BISTABLE = "x' = -(x - 1) * (x(t - 1) - 2) * (x - 4); init x = 0";

  it.each([
    [-50, 1],
    [1.999999, 1],
    [2, 2],
    [2.000001, 4],
    [2.9, 4],
    [1000, 4],
  ])("the flow from %f settles at %f", (start, end) => {
    expectState(finder(BISTABLE, { init: { x: start } }).followed().state, [end]);
  });

  it("lists them all, the followed one first", () => {
    const all = finder(BISTABLE, { init: { x: 3 } }).all();
    expect(all[0]).toMatchObject({ kind: "equilibrium", isolated: true, state: Float64Array.of(4) });
    expectState(firstStates(all), [1, 2, 4]);
  });

  it("follows the one nearest to `near`, even where Newton's method leads elsewhere", () => {
    expectState(finder(BISTABLE, { near: { x: 2.4 } }).followed().state, [2]);
    expectState(finder(BISTABLE, { near: { x: 3.1 } }).followed().state, [4]);
  });

  it("stops at the first stable state on the way, which Newton's method would jump", () => {
    const { state } = finder("x' = -x + 6 * exp(-(x - 5)^4); init x = 40").followed();
    expect(state[0]).toBeGreaterThan(5);
  });

  it("falls back on Newton's method when the flow cycles or runs away", () => {
    expectState(finder("x' = y; y' = (1 - x^2)*y - x(t - 1) + 0.5; init x = 1, y = 1").followed().state, [0.5, 0]);
    expectState(finder("x' = x(t - 1) - 3; init x = 5").followed().state, [3]);
  });

  it("reaches the centre of a weakly damped spiral", () => {
    const text = "x' = x * (1 - y - 1e-4*x); y' = y * (x(t - 1) - 1); init x = 0.3, y = 0.2";
    expectState(finder(text).followed().state, [1, 1 - 1e-4]);
  });

  it("reaches a degenerate one exactly", () => {
    expect(finder("x' = -x(t - 1)^3; init x = 1").all()).toEqual([
      { kind: "equilibrium", state: Float64Array.of(0), isolated: true },
    ]);
  });

  it("leaves out those where a nonnegative state is negative", () => {
    expectState(firstStates(finder("x' = x - x(t - 1)^3; init x = 0.1; nonnegative x").all()), [0, 1]);
  });

  it.each(["x' = 1 + x(t - 1)^2", "x' = exp(-x)", "x' = 1"])("finds none for %s", (text) => {
    expect(finder(`${text}; init x = 1`).all()).toEqual([]);
  });

  it("solves a model with a distributed delay to full accuracy", () => {
    const { state } = finder("x' = 1 - integral(exp(-s) * x(t - s), s, 0, 30); init x = 3").followed();
    expectState(state, [1 / (1 - Math.exp(-30))]);
  });
});

describe("with infected states", () => {
  const sir = (unit = 1) =>
    `param beta = 0.02; let j = beta * S * I(t - 1) * ${unit}; S' = 10 - j - 0.1*S; I' = j/${unit} - I;
     R' = ${unit}*I - R; init S = 10, I = 1/${unit}, R = 0; ${ROLES}`;

  it.each([1.000001, 2, 1e6])("follows the endemic one at R0 = %f", (r0) => {
    const all = finder(sir(), { set: { beta: r0 / 100 } }).all();
    expect(all.map(({ kind }) => kind)).toEqual(["endemic", "disease-free"]);
    expectState(all[0].state, [100 / r0, 10 * (1 - 1 / r0), 10 * (1 - 1 / r0)], 1e-9);
    expectState(all[1].state, [100, 0, 0]);
  });

  it.each([0, 0.5, 1])("has only the disease-free one at R0 = %f", (r0) => {
    const all = finder(sir(), { set: { beta: r0 / 100 } }).all();
    expect(all.map(({ kind }) => kind)).toEqual(["disease-free"]);
  });

  it.each([1e-15, 1e15])("does not mind a unit of %f for the infected", (unit) => {
    expectState(finder(sir(unit)).followed().state, [50, 5 / unit, 5]);
  });

  it("does not need an infection in the start values", () => {
    expectState(finder(sir(), { init: { S: 0, I: 0 } }).followed().state, [50, 5, 5]);
  });

  it("follows the upper branch of a backward bifurcation right up to its fold", () => {
    const text = `param beta = 1; let j = beta*S*I(t - 1); S' = 10 - j - 0.1*S; I' = j - 0.2*I - 2*I/(1 + I);
      R' = I - R; init S = 100, I = 0.01, R = 0; ${ROLES}`;
    // Endemic levels solve 0.2β I² − b I + c = 0.
    const quadratic = (beta) => [7.8 * beta - 0.02, 0.22 - 10 * beta];
    const fold = (0.488 + Math.sqrt(0.488 ** 2 - 4 * 68.84 * 0.0004)) / (2 * 68.84);
    const equilibria = finder(text);
    for (const beta of [0.02, 0.01, fold * (1 + 1e-6)]) {
      const [b, c] = quadratic(beta);
      const levels = [1, -1].map((sign) => (b + sign * Math.sqrt(b * b - 0.8 * beta * c)) / (0.4 * beta));
      const found = equilibria.all([beta]).map(({ state }) => state[1]);
      expectState(found, [levels[0], 0, levels[1]], 1e-9);
    }
    expect(equilibria.followed([fold * (1 - 1e-6)]).kind).toBe("disease-free");
  });

  it("takes a conserved total from the start values", () => {
    const text = `let j = 0.3*S*I(t - 2)/(S + I + R); S' = -j + 0.01*R; I' = j - 0.1*I; R' = 0.1*I - 0.01*R;
      init S = 980, I = 10, R = 0; ${ROLES}`;
    const [endemic, diseaseFree, ...others] = finder(text).all();
    expectState(endemic.state, [330, 60, 600]);
    expectState(diseaseFree.state, [990, 0, 0]);
    expect([endemic.isolated, diseaseFree.isolated, others]).toEqual([false, false, []]);
  });

  it("gives one member of the continuum of an epidemic without births", () => {
    const text = `let j = 3e-4*S*I(t - 2); S' = -j; I' = j - 0.1*I; R' = 0.1*I; init S = 890, I = 10, R = 100; ${ROLES}`;
    expect(finder(text).all()).toEqual([
      { kind: "disease-free", state: Float64Array.of(900, 0, 100), isolated: false },
    ]);
  });

  it("finds the conserved total at every value of the rates", () => {
    const text = `param gamma = 0.1; let j = 0.5*S*I(t - 1)/1000; S' = -j; I' = j - gamma*I; R' = gamma*I;
      init S = 999, I = 1, R = 0; ${ROLES}`;
    const closed = finder(text);
    for (let gamma = 1e-4; gamma < 1e3; gamma *= 1.03)
      expect(closed.reproductionNumber([gamma]) * gamma).toBeCloseTo(0.5, 11);
  });

  it("takes the disease-free state that the population grows to", () => {
    const text = `let j = 0.05*S*I; S' = S*(1 - S/100) - j; I' = j - I; R' = I - R; init S = 10, I = 1, R = 0; ${ROLES}`;
    expectState(finder(text).diseaseFree().state, [100, 0, 0]);
  });

  it("has no disease-free state while cases are imported", () => {
    const imported = finder(sir().replace("- I;", "- I + 0.1;"));
    expect(imported.diseaseFree()).toBeUndefined();
    expect(imported.all().map(({ kind }) => kind)).toEqual(["endemic"]);
  });

  it("follows the strain that prevails", () => {
    const text = `S' = 1 - S*A - 4*S*B - 0.1*S; A' = S*A - A; B' = 4*S*B - B; init S = 1, A = 1, B = 0;
      infected A, B; infection A = S*A; infection B = 4*S*B`;
    expectState(finder(text).followed().state, [0.25, 0, 0.975]);
  });

  it("solves seiqr, whose states span four powers of ten, to rounding", () => {
    const { state } = new EquilibriumFinder(builtInModel("seiqr")).followed();
    const removal = 0.071 + 0.045 + 0.0012 + 3.5e-5;
    const susceptible = (removal * Math.exp(3.5e-5 * 5.2)) / 3.5e-6;
    expectState([state[0], state[2]], [susceptible, (2200 / susceptible - 0.002535) / 3.5e-6], 1e-13);
  });
});
