import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { builtInModel } from "../../src/model/parse.js";
import { plot } from "../../src/plot/plot.js";
import { analyze } from "../../src/sweep/operations/analyze.js";
import { FIXTURES, scratch, taumap } from "../support/cli.js";

test("the summary and the table give the findings", () => {
  const cwd = scratch();
  const { status, stdout } = taumap(["analyze", "hutchinson", "--roots", "1", "-o", "roots.csv"], { cwd });
  expect(status).toBe(0);
  expect(stdout).toMatch(/P\(λ\) +λ\n +Q\(λ\) +1\.8\n/);
  expect(stdout).toContain("tau = 0.872665: a pair with ω = 1.8 crosses to the right");
  const lines = readFileSync(join(cwd, "roots.csv"), "utf8").trim().split(/\r?\n/);
  expect([lines[0], lines[2]]).toEqual([
    "equilibrium,kind,status,stable,unstableRoots,re,im,x",
    "2,equilibrium,ok,false,1,1.8,0,0",
  ]);
});

test("a model with no equilibrium fails, and still gives its JSON", () => {
  const cwd = scratch({ "m.dde": "x' = 1 + x(t - 1)^2\ninit x = 1" });
  const { status, stdout, stderr } = taumap(["analyze", "m.dde", "--json"], { cwd });
  expect([status, JSON.parse(stdout).equilibria]).toEqual([1, []]);
  expect(stderr).toContain("no equilibrium was found");
});

test("a stored result of format 1 is still drawn and tabulated", () => {
  const cwd = scratch();
  const { status, stderr } = taumap(["plot", join(FIXTURES, "analyze-format-1.json"), "-o", "r0.svg", "-o", "r0.csv"], {
    cwd,
  });
  expect(status, stderr).toBe(0);
  expect(readFileSync(join(cwd, "r0.svg"), "utf8")).toContain(">eta2 = 2<");
  expect(readFileSync(join(cwd, "r0.csv"), "utf8")).toMatch(/^tau,eta2,r0\r?\n0,1\.05,1\.139220285/);
});

test("plot draws the view that is asked for, and refuses one that the result lacks", async () => {
  const result = analyze(builtInModel("sqirv"));
  expect(await plot(result, { view: "sensitivity" })).toMatch(/^<svg.*>eta7<.*<\/svg>$/s);
  expect(await plot(result, { view: "roots" })).toContain(">endemic: stable<");
  await expect(plot(result, { view: "r0" })).rejects.toThrow(/give analyze that parameter as x/);
  await expect(plot(result, { show: ["S"] })).rejects.toThrow(/plot of analyze has no option "show"/);
  await expect(plot(undefined)).rejects.toThrow(/takes the result of an operation/);
});
