import { describe, expect, test } from "vitest";
import { builtInModel, parseModel } from "../../dist/model/parse.js";
import { diagram } from "../../dist/sweep/operations/diagram.js";

const LORENZ = "param r = 28\nx' = 10*(y - x)\ny' = x*(r - z) - y\nz' = x*y - 8/3*z\ninit x = 1, y = 1, z = 20";
const at = (text, options) => diagram(parseModel(`param p = 0\n${text}`), { x: "p=0", ...options });

describe("regimes", () => {
  test("follow the Mackey–Glass cascade", async () => {
    const result = await diagram(builtInModel("mackey-glass"), { x: "tau=0.3,1,1.4,2", transient: 400, until: 800 });
    expect(result.regime).toEqual(["steady", "periodic", "periodic", "chaotic"]);
    expect(result.peaks.map(({ length }) => length)).toEqual([0, 1, 2, 64]);
    expect(result.period[1]).toBeCloseTo(3.1165444128826, 4);
  });

  test("are undecided where the run is too short to tell", async () => {
    const nearHopf = await diagram(builtInModel("hutchinson"), { x: "r=1.56,1.575", until: 200 });
    const beforeDoubling = await diagram(builtInModel("mackey-glass"), { x: "tau=1.32", until: 400 });
    const brief = await diagram(builtInModel("mackey-glass"), { x: "tau=2", until: 20 });
    const leaving = await diagram(builtInModel("hutchinson", { init: { x: 1 + 1e-7 } }), { x: "r=1.8", until: 40 });
    expect([nearHopf, beforeDoubling, brief, leaving].flatMap(({ regime }) => regime)).toEqual(
      Array(5).fill("undecided"),
    );
  });

  test("do not call quasi-periodic motion chaotic", async () => {
    expect((await at("x' = -x + sin(t) + sin(sqrt(2)*t)\ninit x = 0", { until: 600 })).regime).toEqual(["undecided"]);
  });

  test("do not call the lull between outbreaks steady", async () => {
    const text = "I' = (S - 1)*I\nS' = 0.001 - S*I\nC' = 1\ninit I = 1e-20, S = 0, C = 0";
    expect((await at(text, { until: 100 })).regime).toEqual(["undecided"]);
    expect((await at("I' = -I\nC' = 1\ninit I = 1, C = 0", { until: 100 })).regime).toEqual(["steady"]);
  });

  test("are undecided where a trough sinks below atol, until atol is lowered", async () => {
    const run = (atol) => diagram(builtInModel("hutchinson"), { x: "r=3,4", observe: "2*x", until: 400, atol });
    expect((await run(1e-9)).regime).toEqual(["periodic", "undecided"]);
    expect((await run(1e-200)).regime).toEqual(["periodic", "periodic"]);
  });

  test("give a failed point a status, and go on", async () => {
    const result = await diagram(parseModel("param d = 1\nx' = -x(t - d)\ninit x = 1"), {
      x: "d=-1,0.2,3",
      until: 900,
    });
    expect(result.status).toEqual(["bad-delay", "ok", "diverged"]);
    expect(result.regime).toEqual(["undecided", "steady", "diverged"]);
  });

  test("do not change when time or a state is rescaled", async () => {
    const model = parseModel(
      "param d = 1, k = 1, s = 1\nx' = k*(2*x(t - d/k)/(1 + (x(t - d/k)/s)^10) - x)\ninit x = s/2",
      { set: { k: 1e4 } },
    );
    const { regime } = await diagram(model, { x: "d=0.3,1,2", y: "s=0.01,1e8", until: 0.08 });
    expect(regime).toEqual(["steady", "periodic", "chaotic", "steady", "periodic", "chaotic"]);
  });
});

test("extremes and the period of an expression are found between the steps", async () => {
  const result = await at("x' = y\ny' = -x\ninit x = 0, y = 1", { observe: "3*x + 4*y", until: 80, rtol: 1e-9 });
  expect([result.min[0], result.max[0], result.period[0], ...result.peaks[0]]).toEqual(
    [-5, 5, 2 * Math.PI, 5].map((value) => expect.closeTo(value, 6)),
  );
});

test("the peaks of a sawtooth are at its events", async () => {
  const result = await at("x' = 2 - x\ninit x = 0\nwhen x > 1: x = 0", { until: 20 });
  expect([result.regime[0], result.max[0], result.period[0]]).toEqual([
    "periodic",
    expect.closeTo(1, 9),
    expect.closeTo(Math.LN2, 5),
  ]);
});

describe("the Lyapunov exponent", () => {
  const exponent = async (text, until) => (await at(text, { until, lyapunov: true })).lyapunov[0];

  test.each([
    ["a constant delay", "x' = -x(t - 1)"],
    ["a state-dependent delay", "x' = -x(t - 1 - x/2)"],
    ["a narrow distributed delay", "x' = -integral(50*x(t - s), s, 0.99, 1.01)"],
  ])("is the rightmost root at rest, with %s", async (_, equation) => {
    expect(await exponent(`${equation}\ninit x = 0.1`, 400)).toBeCloseTo(-0.31813, 2);
  });

  test("counts what events do", async () => {
    expect(await exponent("x' = -x\ninit x = 1\nevery 1: x = 2*x", 400)).toBeCloseTo(Math.LN2 - 1, 2);
  });

  test("is 0 on a cycle, and 0.906 on the Lorenz attractor", async () => {
    expect(await exponent("x' = 1.8*x*(1 - x(t - 1))\ninit x = 0.5", 1000)).toBeCloseTo(0, 2);
    expect(await exponent(LORENZ, 2000)).toBeCloseTo(0.906, 1);
  });

  test("is refused where a switch depends on the states", async () => {
    await expect(exponent("x' = if(x(t - 1) > 0, -1, 1)\ninit x = 1", 10)).rejects.toThrow(/not available/);
  });
});

test("carrying the state shows hysteresis between the two folds", async () => {
  const model = parseModel("param p = 0, d = 0.1\nx' = p + x(t - d) - x^3\ninit x = -1");
  const result = await diagram(model, { x: "p=-0.6:0.6:7", y: "d=0.1,0.3", until: 100, carry: true });
  expect(result.axes.map(({ name }) => name)).toEqual(["p", "direction", "d"]);
  const row = [-1, -1, -1, -1, -1, 1, 1, -1, -1, 1, 1, 1, 1, 1];
  expect([...result.max.map(Math.sign)]).toEqual([...row, ...row]);
});

test("a carried state leaves an equilibrium that has turned unstable, at a longer delay", async () => {
  const result = await diagram(builtInModel("hutchinson"), { x: "tau=0.2,1", until: 400, carry: true });
  expect(result.regime).toEqual(["steady", "periodic", "steady", "periodic"]);
  expect(result.period[1]).toBeCloseTo(4.183533856415, 3);
});

test("one worker and two give the same bits", async () => {
  const options = { x: "tau=0.3:2.2:400", until: 150, lyapunov: true };
  const [one, two] = await Promise.all(
    [1, 2].map((workers) => diagram(builtInModel("mackey-glass"), { ...options, workers })),
  );
  expect(two).toEqual(one);
});
