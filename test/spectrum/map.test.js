import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { EquilibriumFinder } from "../../dist/analysis/equilibria.js";
import { RootFinder } from "../../dist/analysis/roots.js";
import { parameterValues } from "../../dist/model/model.js";
import { builtInModel } from "../../dist/model/parse.js";
import { makeGrid, setPoint } from "../../dist/sweep/grid.js";
import { map } from "../../dist/sweep/operations/map.js";
import { refusal, scratch, taumap } from "../support/cli.js";
import { modelOf } from "./reference.js";

const seiqrv = builtInModel("seiqrv");

const BACKWARD = `param beta = 0.01, r = 2, tau = 1; let j = beta*S*I(t - tau); S' = 10 - j - 0.1*S;
  I' = j - 0.2*I - r*I/(1 + I); init S = 100, I = 0.01; nonnegative S, I; infected I; infection I = j`;

/** Saturating treatment that also grows with the outbreak gives two stable endemic levels, one above the other. */
const HYSTERESIS = `param beta = 1; let j = beta*I(t - 0.1)*(1 - I/10); I' = j - I*(0.1 + I/(1 + I^2)); init I = 0.1;
  infected I; infection I = j`;

/** Solves every `stride`-th point alone, with nothing carried over from its neighbours. */
function expectSameAsPointByPoint(model, options, result, stride) {
  const grid = makeGrid(model, options);
  const [equilibria, roots] = [new EquilibriumFinder(model, { near: options.near }), new RootFinder(model)];
  const parameters = parameterValues(model);
  for (let point = 0; point < grid.points; point += stride) {
    setPoint(grid, point, parameters);
    const { kind, state } = equilibria.followed(parameters);
    const spectrum = roots.at(parameters, state, 2);
    const where = `point ${point}`;
    expect([result.status[point], result.kind[point]], where).toEqual(["ok", kind]);
    expect(result.unstableRoots[point], where).toBe(spectrum.unstableRoots);
    expect(result.re[point], where).toBeCloseTo(spectrum.roots[0].re, 9);
    expect(result.im[point], where).toBeCloseTo(spectrum.roots[0].im, 9);
  }
}

describe("map", () => {
  it("has the stable region of x′ = a x + b x(t − 1) that Hayes's theorem gives", async () => {
    const model = modelOf("param a = 0, b = 0; x' = a*x + b*x(t - 1); init x = 0");
    const { axes, unstableRoots, re, r0 } = await map(model, { x: "a=-5.01:1.5:80", y: "b=-6:5:70" });
    const isStable = (a, b) => {
      let [low, high] = [0, Math.PI];
      for (let i = 0; i < 60; i++) {
        const middle = (low + high) / 2;
        [low, high] = middle / Math.tan(middle) > a ? [middle, high] : [low, middle];
      }
      return a < 1 && a + b < 0 && -b < Math.hypot(a, low);
    };
    const wanted = [...axes[1].values].flatMap((b) => [...axes[0].values].map((a) => isStable(a, b)));
    expect([...unstableRoots].map((count) => count === 0)).toEqual(wanted);
    expect([...re].map((value) => value < 0)).toEqual(wanted);
    expect(r0.every(Number.isNaN)).toBe(true);
  });

  it("gives R0, and follows the endemic equilibrium exactly where it is above 1", async () => {
    const { axes, r0, kind } = await map(seiqrv, { x: "z2=0.03:0.1:500", y: "tau=0,30" });
    for (const [point, value] of r0.entries()) {
      const wanted = (axes[0].values[point % 500] * (5 / 0.09) * 0.1858) / (0.5927 * 0.8747);
      expect(value).toBeCloseTo(wanted, 13);
      expect(kind[point]).toBe(wanted > 1 ? "endemic" : "disease-free");
    }
  });

  it("gives the spectral radius as R0 when several groups receive infections", async () => {
    const model = modelOf(`param c = 1; let a = (1 - A)*(A + c*B(t - 1)); let b = (1 - B)*(c*A + 2*B);
      A' = a - A; B' = b - 2*B; init A = 0.1, B = 0.1; infected A, B; infection A = a; infection B = b`);
    const { r0, kind } = await map(model, { x: "c=0.5,2" });
    for (const [i, c] of [0.5, 2].entries()) expect(r0[i]).toBeCloseTo(1 + c / Math.SQRT2, 13);
    expect(kind).toEqual(["endemic", "endemic"]);
  });

  it.each([
    ["seiqrv", seiqrv, { x: "tau=0:200:150", y: "z2=0.03:0.4:40" }, 29],
    ["a delay on the second axis", builtInModel("sqirv"), { x: "eta3=0.01:0.3:300", y: "tau=0:5:12" }, 29],
    ["three axes", builtInModel("seiarm"), { x: "tau=0:1:60", y: "mu=0.3:0.6:5", axis: ["eta2=1,3"] }, 7],
    ["a backward bifurcation", modelOf(BACKWARD), { x: "beta=0.001:0.03:400", y: "r=0.1,1,2" }, 1],
    ["a row through the tip of its fold", modelOf(BACKWARD), { x: "r=4:0:600", y: "beta=0.003,0.005" }, 1],
    ["two stable endemic states", modelOf(HYSTERESIS), { x: "beta=0.3:0.8:2000" }, 3],
    [
      "a basin boundary that passes the start value",
      modelOf("param a = 0.5; x' = -x*(x(t - 0.1) - a)*(x - 1); init x = 0.4"),
      { x: "a=0.1:0.9:300" },
      1,
    ],
    [
      "a nearest equilibrium that changes",
      modelOf("param a = 0.5; x' = -x*(x(t - 0.1) - a)*(x - 1); init x = 0.4"),
      { x: "a=0.1:0.9:300", near: { x: 0.3 } },
      1,
    ],
  ])("agrees with solving each point alone: %s", async (_, model, options, stride) => {
    expectSameAsPointByPoint(model, options, await map(model, { ...options, workers: 1 }), stride);
  });

  it.each([
    [1e-9, 1e12, 1e-9],
    [1e7, 1e-10, 1e8],
  ])("keeps its verdicts when time is scaled by %f and the states by %f and %f", async (speed, prey, predator) => {
    const model = (c, u, v) =>
      modelOf(`param K = 1, tau = 1; let eaten = x(t - tau/${c})*y(t - tau/${c})/(${u} + x(t - tau/${c}));
        x' = ${c}*(x*(1 - x/(K*${u})) - ${u / v}*x*y/(${u} + x)); y' = ${c}*(eaten - 0.3*y);
        init x = ${u}, y = ${v / 2}; nonnegative x, y`);
    const options = { x: "K=0.2:1.7:12", y: "tau=0:6:5" };
    const [plain, scaled] = [await map(model(1, 1, 1), options), await map(model(speed, prey, predator), options)];
    expect(new Set(plain.unstableRoots)).toEqual(new Set([0, 2]));
    expect(scaled.unstableRoots).toEqual(plain.unstableRoots);
    for (const [i, re] of plain.re.entries()) expect(scaled.re[i] / speed).toBeCloseTo(re, 11);
  });

  it("gives the same bits with 1 and 2 workers", async () => {
    const options = { x: "tau=0:40:400", y: "z2=0.03:0.4:400" };
    const [one, two] = [await map(seiqrv, { ...options, workers: 1 }), await map(seiqrv, { ...options, workers: 2 })];
    const bytes = (column) => Buffer.from(column.buffer, column.byteOffset, column.byteLength);
    for (const name of ["re", "im", "r0", "unstableRoots"])
      expect(bytes(one[name]).equals(bytes(two[name]))).toBe(true);
    expect(new Set([...one.status, ...two.status])).toEqual(new Set(["ok"]));
  });

  it("settles the quadrature at each point", async () => {
    const distributed = modelOf("param a = 1, T = 1; x' = -a * integral(x(t - s), s, 0, T); init x = 0");
    const { re, im, unstableRoots } = await map(distributed, { x: `a=4,${Math.PI ** 2 / 2},6`, y: "T=1,5" });
    // The Hopf point is at aT² = π²/2, with ω = π/T. A pair more crosses at each odd multiple of that frequency.
    expect([re[1], im[1] - Math.PI].map((value) => Math.abs(value) < 1e-12)).toEqual([true, true]);
    const crossed = (a) => 2 * Math.ceil((Math.sqrt(50 * a) / Math.PI - 1) / 2);
    expect([0, 2, 3, 5].map((point) => unstableRoots[point])).toEqual([0, 2, crossed(4), crossed(6)]);
  });

  it("sees through a clamp at the disease-free state", async () => {
    const text = (infectious) => `param b = 1; let j = b*S*${infectious}; S' = 1 - S - j; I' = j - 2*I;
      init S = 1, I = 0.1; infected I; infection I = j`;
    const options = { x: "b=1,10", near: { I: 0 } };
    const [plain, clamped] = await Promise.all(
      ["I(t - 1)", "max(0, I(t - 1))"].map((I) => map(modelOf(text(I)), options)),
    );
    expect(clamped).toMatchObject({
      kind: plain.kind,
      unstableRoots: plain.unstableRoots,
      r0: Float64Array.of(0.5, 5),
    });
    for (const [i, re] of plain.re.entries()) expect(clamped.re[i]).toBeCloseTo(re, 12);
  });

  it("gives a failed point a status, and goes on", async () => {
    const model = modelOf("param a = 1, tau = 1; x' = a - x(t - tau)^2; init x = 1");
    const { status, kind, re, unstableRoots } = await map(model, { x: "a=-1,1", y: "tau=-1,0" });
    expect(status).toEqual(["no-equilibrium", "negative-delay", "no-equilibrium", "ok"]);
    expect(kind).toEqual([null, "equilibrium", null, "equilibrium"]);
    expect([...re]).toEqual([Number.NaN, Number.NaN, Number.NaN, -2]);
    expect([...unstableRoots]).toEqual([Number.NaN, Number.NaN, Number.NaN, 0]);
  });

  it("refuses unknown options and states", async () => {
    await expect(map(seiqrv, { x: "tau=0,1", naer: {} })).rejects.toThrow('did you mean "near"');
    await expect(map(seiqrv, { x: "tau=0,1", near: { X: 1 } })).rejects.toThrow('no state "X"');
  });
});

describe("taumap map", () => {
  it("prints a summary, and writes a table and a picture", () => {
    const cwd = scratch();
    const axes = ["--x", "tau=0:40:5", "--y", "z2=0.03:0.4:5"];
    const { status, stdout } = taumap(["map", "seiqrv", ...axes, "-o", "map.csv", "-o", "map.svg"], { cwd });
    expect(status).toBe(0);
    expect(stdout).toMatch(
      / 5 +20.0% +disease-free, stable\n +8 +32.0% +endemic, stable\n +12 +48.0% +endemic, unstable/,
    );
    expect(readFileSync(join(cwd, "map.csv"), "utf8")).toMatch(/^tau,z2,status,kind,unstableRoots,re,im,r0\r?\n/);
    expect(readFileSync(join(cwd, "map.svg"), "utf8")).toContain("<svg");
  });

  it("draws the bifurcation curves on request", () => {
    const cwd = scratch();
    const args = ["map", "hutchinson", "--x", "r=0.5:3:20", "--y", "tau=0.5:2:20", "--curves", "-o", "map.svg"];
    expect(taumap(args, { cwd }).status).toBe(0);
    expect(readFileSync(join(cwd, "map.svg"), "utf8")).toContain("Hopf, supercritical");
  });

  it("warns of failed points", () => {
    const cwd = scratch({ "fold.dde": "param a = 1\nx' = a - x(t - 1)^2\ninit x = 1" });
    expect(taumap(["map", "fold.dde", "--x", "a=-2,-1,1"], { cwd }).stderr).toMatch(
      /2 points no equilibrium was found/,
    );
  });

  it("warns of a family of equilibria, and of an epidemic with no endemic state", () => {
    const text = "param b = 2; let j = b*S*I; S' = -j; I' = j - I; init S = 1, I = 0.1; infected I; infection I = j";
    const cwd = scratch({ "closed.dde": text.replaceAll(";", "\n") });
    const { stderr } = taumap(["map", "closed.dde", "--x", "b=0.5,2"], { cwd });
    expect(stderr).toMatch(/1 point R0 is above 1 but no endemic.*\n.*one of a family/);
  });

  it("refuses a model that depends on time", () => {
    const cwd = scratch({ "forced.dde": "param a = 1\nx' = sin(t) - a*x(t - 1)\ninit x = 1" });
    expect(refusal(["map", "forced.dde", "--x", "a=0,1"], { cwd })).toMatch(/depends on t/);
  });
});
