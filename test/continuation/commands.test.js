import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { refusal, scratch, taumap } from "../support/cli.js";

function run(cwd, line) {
  const { status, stdout, stderr } = taumap(line.split(" "), { cwd });
  expect(status, stderr).toBe(0);
  return { stdout, read: (name) => readFileSync(join(cwd, name), "utf8") };
}

test("branch gives a verdict, a table and a diagram that plot can draw again", () => {
  const cwd = scratch({
    "odd.dde": "param r = 1\n__proto__' = r*__proto__*(1 - __proto__(t - 1))\ninit __proto__ = 0.5",
  });
  const { stdout, read } = run(cwd, "branch odd.dde --x r=1:2 --orbits -o b.csv -o b.json -o b.svg");
  expect(stdout).toMatch(/hopf at r = 1\.570796327.*\n.*Supercritical/);
  const [header, ...rows] = read("b.csv").trim().split(/\r?\n/);
  expect(header).toBe("branch,kind,r,unstable,point,period,__proto__,min___proto__,max___proto__");
  expect(rows.filter((row) => row.includes("hopf"))).toEqual([
    expect.stringMatching(/^0,equilibrium,1\.570796326\d*,0,hopf,,1,,$/),
  ]);
  for (const text of ["stable orbit", "unstable equilibrium", "H: Hopf", "stroke-dasharray"])
    expect(read("b.svg")).toContain(text);
  run(cwd, "plot b.json -o again.svg");
  expect(read("again.svg")).toBe(read("b.svg"));
});

test("curves gives a table and a figure", () => {
  const { read } = run(scratch(), "curves hutchinson --x r=1:2 --y tau=1:2 --lines 0 -o c.csv -o c.svg");
  expect(read("c.csv")).toMatch(/^branch,kind,r,tau,unstable,point,omega,l1,x\r?\n0,hopf,/);
  expect(read("c.svg")).toContain("Hopf, supercritical");
});

test("orbit gives its profile, and exit code 1 with the cause when there is none", () => {
  const { stdout, read } = run(scratch(), "orbit hutchinson -o o.csv -o o.svg");
  expect(stdout).toMatch(/period 4\.18353\d*, stable/);
  expect(read("o.csv").split("\n").length).toBeGreaterThan(200);
  expect(read("o.svg")).toContain("unit circle");
  const none = taumap(["orbit", "hutchinson", "--set", "r=1", "--x", "r=0.5:1.2", "--json"]);
  expect([none.status, JSON.parse(none.stdout).period]).toEqual([1, null]);
  expect(none.stderr).toContain("no branch from a Hopf point");
});

test("a model that depends on time is refused", () => {
  const cwd = scratch({ "forced.dde": "param a = 1\nx' = sin(t) - a*x\ninit x = 0" });
  expect(refusal(["branch", "forced.dde", "--x", "a=1:2"], { cwd })).toContain("depends on t");
});
