import { describe, expect, test } from "vitest";
import { branch } from "../../src/continuation/branch.js";
import { Mesh } from "../../src/continuation/mesh.js";
import { orbit } from "../../src/continuation/orbit.js";
import { correctInPlace, OrbitSystem } from "../../src/continuation/orbit-system.js";
import { radauPoints } from "../../src/continuation/radau.js";
import { Workbench } from "../../src/continuation/workbench.js";
import { Collocation } from "../../src/engine/collocation.js";
import { builtInModel } from "../../src/model/parse.js";
import { solve } from "../../src/simulation/solution.js";
import { bisect, expectNear, modelOf, planar, pointsOf, range, reasonsOf, typesOf } from "./support.js";

/** z′ = (1 + 2i − |z|²) z + z(t − tau) / 4, which has circular orbits. */
const delayedCircle = (tau) =>
  modelOf(
    `param tau = ${tau}`,
    "let r2 = x^2 + y^2",
    "x' = (1 - r2)*x - 2*y + x(t - tau)/4",
    "y' = (1 - r2)*y + 2*x + y(t - tau)/4",
    "init x = 1, y = 0",
  );

function circleOf(tau) {
  const omega = bisect((w) => w - 2 + Math.sin(w * tau) / 4, 1.7, 2.3);
  return { period: (2 * Math.PI) / omega, radius: Math.sqrt(1 + Math.cos(omega * tau) / 4) };
}

const moduliOf = ({ multipliers }) => multipliers.map(({ re, im }) => Math.hypot(re, im));

describe("orbit", () => {
  test.each([2, 3, 4, 6])("collocation of degree %d converges at order degree + 1", (degree) => {
    const { period, radius } = circleOf(1);
    const bench = new Workbench(delayedCircle(1), [], 1);
    const collocation = new Collocation(bench.derivativesIn([]).program, radauPoints(degree));
    collocation.setParameters(bench.parameters);
    const [coarse, fine] = [8, 16].map((intervals) => {
      const mesh = Mesh.uniform(intervals, degree, 2);
      const guess = mesh.sample((phase) => [Math.cos(2 * Math.PI * phase), Math.sin(2 * Math.PI * phase)], [period, 0]);
      const family = { collocation, floors: Float64Array.of(1, 1), parameterUnit: 1, rtol: 1 };
      const { z } = correctInPlace(new OrbitSystem(family, mesh, guess), guess);
      // Turned back by its phase, the orbit should be one point of the circle.
      const points = Array.from({ length: 997 }, (_, i) => {
        const [[x, y], angle] = [mesh.statesAt(z, i / 997), (2 * Math.PI * i) / 997];
        return [x * Math.cos(angle) + y * Math.sin(angle), y * Math.cos(angle) - x * Math.sin(angle)];
      });
      const shift = points.reduce((total, [x, y]) => total + Math.atan2(y, x), 0) / points.length;
      return Math.max(
        ...points.map(([x, y]) => Math.hypot(x - radius * Math.cos(shift), y - radius * Math.sin(shift))),
      );
    });
    expect(Math.abs(Math.log2(coarse / fine) - (degree + 1))).toBeLessThan(0.3);
  });

  test.each([0, 1e-4, 1, 3.5])("matches a closed form with the delay %f", (tau) => {
    const { period, radius } = circleOf(tau);
    const result = orbit(delayedCircle(tau));
    expect(result).toMatchObject({ status: "ok", stable: true, unstable: 0 });
    expectNear([result.period, result.max.x, result.min.y, result.mean.x], [period, radius, -radius, 0], 1e-8);
    const { t, states } = result.profile;
    expect([t[0], t.at(-1), states.x.at(-1)]).toEqual([0, result.period, states.x[0]]);
  });

  test("has the multipliers of a closed form, when the delay is several periods", () => {
    // z = 0 on the orbit and z′ = −z + z(t − 10)/2 beside it, so the multipliers are e^(λT) of its roots.
    const model = modelOf(...planar("1 - r2", "2"), "z' = -z + z(t - 10)/2", "init x = 1, y = 0, z = 0");
    const root = bisect((lambda) => lambda + 1 - Math.exp(-10 * lambda) / 2, -1, 0);
    expectNear(moduliOf(orbit(model)).slice(0, 2), [1, Math.exp(Math.PI * root)], 1e-8);
  });

  test("finds an unstable orbit that no simulation shows", () => {
    const result = orbit(modelOf("param p = -0.25", ...planar("p + r2", "1"), "init x = 0.1, y = 0"), {
      x: range("p", -1, 1),
    });
    expect(result).toMatchObject({ status: "ok", stable: false, unstable: 1 });
    expectNear([result.max.x, ...moduliOf(result)], [0.5, Math.exp(Math.PI), 1], 1e-8);
  });

  test("falls back on a Hopf point in the delay when the simulation is chaotic", () => {
    const result = orbit(builtInModel("mackey-glass"));
    expect(result).toMatchObject({ status: "ok", stable: false, message: expect.stringContaining("tau = 0.4708") });
    expect(result.multipliers[0].re).toBeLessThan(-1);
  });

  test("finds the doubled orbit beyond a period doubling, and the single one just before it", () => {
    const [before, beyond] = [1.32, 1.4].map((tau) => orbit(builtInModel("mackey-glass", { set: { tau } })));
    expect([before.stable, beyond.stable, Math.round(beyond.period / before.period)]).toEqual([true, true, 2]);
  });

  test("adapts its mesh to a stiff relaxation oscillation", () => {
    // The period is from SciPy's Radau method at a tolerance of 1e-12.
    const result = orbit(modelOf("x' = y", "y' = 100*(1 - x^2)*y - x", "init x = 2, y = 0"));
    expectNear(result.period, 162.837071092, 1e-8);
    expect(result.status).toBe("ok");
    expect(moduliOf(result)[1]).toBeLessThan(1e-6);
  });

  test.each([
    ["a state-dependent delay", modelOf("x' = -2*x(t - 1 - 0.3*x(t - 0.5)) - x^3", "init x = 0.1")],
    ["a distributed delay", modelOf("x' = 2*x*(1 - integral(x(t - s), s, 0.5, 1.5))", "init x = 0.5")],
    ["a spike and a deep trough", builtInModel("hutchinson", { set: { r: 3.5 } })],
  ])("repeats as a simulation does, with %s", (_, model) => {
    const { status, period, max } = orbit(model);
    const solution = solve(model, { until: 120, rtol: 1e-10, atol: 1e-25 });
    const values = Array.from({ length: 5000 }, (_, i) => solution.at(120 - (i * period) / 5000).x);
    const later = (i) => solution.at(120 - period - (i * period) / 5000).x;
    expect(status).toBe("ok");
    expect(Math.max(...values.map((value, i) => Math.abs(value - later(i))))).toBeLessThan(1e-6 * max.x);
    expectNear(Math.max(...values), max.x, 1e-5);
  });

  test("its error falls with the tolerance", () => {
    const model = builtInModel("mackey-glass", { set: { tau: 1 } });
    for (const rtol of [1e-3, 1e-6, 1e-9]) {
      const { period, error } = orbit(model, { rtol });
      expect(error).toBeLessThan(rtol);
      // From DDE-BifTool.
      expectNear(period, 3.1165444128826, rtol);
    }
  });

  test("keeps a conserved total, and leaves out its multiplier", () => {
    const lines = [...planar("1 - r2", "2"), "u' = x*v - u", "v' = u - x*v", "init x = 1, y = 0, u = 1, v = 2"];
    const result = orbit(modelOf(...lines));
    expectNear(result.mean.u + result.mean.v, 3, 1e-9);
    expectNear(moduliOf(result), [1, Math.exp(-Math.PI), Math.exp(-2 * Math.PI)], 1e-7);
  });

  test("refuses a model that is too large", () => {
    const lines = Array.from({ length: 120 }, (_, i) => `x${i}' = -x${i}\ninit x${i} = 1`);
    expect(() => orbit(modelOf(...lines))).toThrow(/too large for periodic orbits/);
  });

  test("says so when there is none", () => {
    const result = orbit(builtInModel("hutchinson", { set: { r: 1 } }));
    expect(result).toMatchObject({ status: "not-found", period: Number.NaN, multipliers: [], stable: null });
  });
});

describe("branches of orbits", () => {
  const orbitsOf = ({ branches }) => branches.filter(({ kind }) => kind === "orbit");

  test("turn at a fold of cycles, unstable before it and stable after", () => {
    const model = modelOf("param p = -1", ...planar("p + r2 - r2^2", "1 + r2"), "init x = 0, y = 0");
    const result = branch(model, { x: range("p", -1, 1), orbits: true });
    const [fold] = result.points;
    expect(typesOf(result)).toEqual(["fold-of-cycles", "hopf"]);
    expectNear([fold.value, fold.period], [-0.25, (2 * Math.PI) / 1.5], 1e-7);
    const [{ x, max, unstable }] = orbitsOf(result);
    expectNear(
      max.x.map((r, i) => x[i] + r ** 2 - r ** 4),
      x.map(() => 0),
      1e-5,
    );
    expect([...unstable]).toEqual([...x].map((_, i) => (i < fold.index ? 1 : 0)));
    expect(x.at(-1)).toBe(1);
  });

  test("have a torus point, a period doubling and a branching where the closed forms put them", () => {
    // On the orbit r2 = p and the period is 2π. (u, v) turns half as fast as the orbit, with a growth of √p − 0.8.
    const model = modelOf(
      "param p = -1",
      ...planar("p - r2", "1"),
      "a' = (r2 - 0.3)*a - 0.2*b",
      "b' = (r2 - 0.3)*b + 0.2*a",
      "u' = (x - 0.8)*u + (y - 0.5)*v",
      "v' = (y + 0.5)*u - (x + 0.8)*v",
      "w' = (r2 - 0.9)*w",
      "init x = 0, y = 0, a = 0, b = 0, u = 0, v = 0, w = 0",
    );
    const result = branch(model, { x: range("p", -1, 1), orbits: true });
    expect(typesOf(result)).toEqual(["hopf", "torus", "period-doubling", "branching-of-cycles"]);
    expectNear(
      result.points.map(({ value }) => value),
      [0, 0.3, 0.64, 0.9],
      1e-8,
    );
    expectNear(pointsOf(result, "torus")[0].angle, 0.4 * Math.PI, 1e-8);
  });

  test("enter the range from a Hopf point outside it", () => {
    const result = branch(builtInModel("mackey-glass"), { x: range("tau", 1, 1.4), orbits: true });
    expect(typesOf(result)).toEqual(["period-doubling"]);
    // From DDE-BifTool.
    expectNear([result.points[0].value, orbitsOf(result)[0].period[0]], [1.324921525757, 3.1165444128826], 1e-7);
  });

  test("stop with a warning where they grow too unstable", () => {
    const result = branch(modelOf("param p = -1", ...planar("p + r2", "1"), "init x = 0, y = 0"), {
      x: range("p", -5, 1),
      orbits: true,
    });
    // The multiplier is e^(−4πp).
    expectNear(orbitsOf(result)[0].x.at(-1), -Math.log(1e9) / (4 * Math.PI), 0.15);
    expect(result.warnings).toMatchObject([
      { code: "stopped-early", message: expect.stringContaining("too unstable") },
    ]);
  });

  test("join two Hopf points once", () => {
    const model = modelOf("param p = -2", ...planar("1 - p^2 - r2", "2 + p"), "init x = 0, y = 0");
    const [only, ...others] = orbitsOf(branch(model, { x: range("p", -2, 2), orbits: true }));
    expect([others, reasonsOf(only)]).toEqual([[], ["hopf", "hopf"]]);
    expectNear([only.x[0], only.x.at(-1)], [-1, 1], 1e-10);
    expectNear(
      only.period,
      only.x.map((p) => (2 * Math.PI) / (2 + p)),
      1e-7,
    );
  });

  test("end where the period grows without bound", () => {
    // The orbits have the radius √p, and stop turning at p = 1.
    const model = modelOf("param p = -1", ...planar("p - r2", "1 - x"), "init x = 0, y = 0");
    const [only] = orbitsOf(branch(model, { x: range("p", -1, 2), orbits: true }));
    expect(reasonsOf(only)).toEqual(["hopf", "infinite-period"]);
    expectNear(only.x.at(-1), 1, 1e-3);
    expectNear(
      only.period,
      only.x.map((p) => (2 * Math.PI) / Math.sqrt(1 - p)),
      1e-3,
    );
  });
});
