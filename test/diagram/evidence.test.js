import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { builtInModel, parseModel } from "../../dist/model/parse.js";
import { simulate } from "../../dist/simulation/simulate.js";
import { evidence } from "../../dist/sweep/operations/evidence.js";
import { scratch, taumap, taumapJson } from "../support/cli.js";

test("finds both wells of a bistable model, and a history that leads to the rarer one", async () => {
  const model = parseModel("param d = 1\nx' = x(t - d) - x^3\ninit x = 1", { set: { d: 0.1 } });
  const result = await evidence(model, { until: 100, range: { x: [-1, 3] } });
  expect(result.attractors).toMatchObject([1, -1].map((x) => ({ regime: "steady", max: { x: expect.closeTo(x, 4) } })));
  expect(result.attractors[0].runs + result.attractors[1].runs).toBe(200);
  const [{ against, source }] = result.counterexamples;
  expect(against).toBe("one-attractor");
  expect(simulate(parseModel(source), { at: [100] }).states.x[0]).toBeCloseTo(-1, 4);
});

test("finds one cycle and no counterexample in Hutchinson's equation", async () => {
  const result = await evidence(builtInModel("hutchinson"), { until: 400, histories: 40 });
  expect(result.attractors).toMatchObject([
    { regime: "periodic", runs: 40, period: expect.closeTo(4.183533856415, 3) },
  ]);
  expect(result.counterexamples).toEqual([]);
});

test("depends on the seed, and not on the workers", async () => {
  const run = (seed, workers) => evidence(builtInModel("mackey-glass"), { until: 300, histories: 160, seed, workers });
  const [first, again, other] = await Promise.all([run(1, 1), run(1, 2), run(2, 1)]);
  expect(again).toEqual(first);
  expect(other.runs).not.toEqual(first.runs);
  expect(first.attractors.map(({ regime }) => regime)).toEqual(["chaotic"]);
});

test("saves a counterexample that goes as far below 0 when it is run again", () => {
  const cwd = scratch();
  const args = ["evidence", "seiqrv", "--set", "tau=0.01", "--until", "400", "--histories", "32"];
  const result = taumapJson([...args, "-o", "bad.dde"], { cwd });
  const [{ against, run }] = result.counterexamples;
  expect(against).toBe("nonnegative");
  expect(readFileSync(join(cwd, "bad.dde"), "utf8")).toContain("tau = 0.01");
  const rerun = taumapJson(["simulate", "bad.dde", "--until", "1", "--every", "1e-4"], { cwd });
  expect(Math.min(...rerun.states.S) / result.runs[run].min.S).toBeCloseTo(1, 3);
  expect(taumap(args).stdout).toMatch(/Went negative: S in \d+ runs[\s\S]*evidence.*not proof/);
});
