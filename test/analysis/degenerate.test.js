import { describe, expect, test } from "vitest";
import { FAMILY_MESSAGE } from "../../src/analysis/equilibria.js";
import { branch } from "../../src/continuation/branch.js";
import { curves } from "../../src/continuation/curves.js";
import { builtInModel, withValues } from "../../src/model/parse.js";
import { reportHtml } from "../../src/report/document.js";
import { report } from "../../src/report/report.js";
import { analyze } from "../../src/sweep/operations/analyze.js";
import { expectNear, modelOf, range } from "../continuation/support.js";
import { taumap } from "../support/cli.js";

const statesOf = (...lines) => analyze(modelOf(...lines)).equilibria.map(({ state }) => state);

describe("a family of equilibria", () => {
  const losingImmunity = (loss) =>
    modelOf(
      "param b = 0.5, g = 0.1, tau = 50",
      `S' = -b*S*I + ${loss}`,
      "I' = b*S*I - g*I",
      `R' = g*I - ${loss}`,
      "init S = 0.99, I = 0.01, R = 0",
      "infected I",
      "infection I = b*S*I",
    );
  const temporary = losingImmunity("g*I(t - tau)");
  const warning = { code: "family", message: FAMILY_MESSAGE };
  const x = range("b", 0.2, 1);

  test("gets the same warning from every operation", async () => {
    expect(analyze(temporary).warnings).toEqual([warning]);
    expect(branch(temporary, { x }).warnings).toContainEqual(warning);
    expect(curves(temporary, { x, y: range("tau", 1, 60), lines: 0 }).warnings).toContainEqual(warning);
    expect(await reportHtml(report(temporary, { until: 10 }))).toContain(FAMILY_MESSAGE);
  });

  test("gets none where the total is truly conserved", () => {
    expect(analyze(losingImmunity("R(t - 1)/tau")).warnings).toEqual([]);
    expect(branch(losingImmunity("R/tau"), { x }).warnings).toEqual([]);
  });

  test("is not inferred from one value that lies on a threshold", () => {
    const onThreshold = withValues(builtInModel("mackey-glass"), { set: { beta: 1 } });
    expect(branch(onThreshold, { x: range("beta", 1.1, 1.2) }).warnings).toEqual([]);
    expect(taumap(["map", "mackey-glass", "--x", "beta=0.5,1,2"]).stderr).not.toMatch(/family/);
  });
});

describe("an equilibrium near 0", () => {
  test("is listed once, and as 0, exactly at a threshold", () => {
    expect(statesOf("x' = -x + sin(x(t - 2))", "init x = 1")).toEqual([{ x: 0 }]);
    expect(statesOf("x' = x(t - 15)*exp(-x(t - 15)/1000) - x", "init x = 100")).toEqual([{ x: 0 }]);
  });

  test("stays apart from 0 just past the threshold", () => {
    const states = statesOf("x' = (1 + 1e-9)*x(t - 1)*exp(-x(t - 1)) - x", "init x = 1");
    const values = states.map(({ x }) => x);
    expectNear(values, [Math.log1p(1e-9), 0], 1e-5);
  });
});
