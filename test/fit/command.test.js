import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { FIXTURES, ROOT, refusal, scratch, taumap, taumapJson } from "../support/cli.js";
import { holds } from "./support.js";

const [MODEL, DATA] = ["outbreak.dde", "outbreak-synthetic.csv"].map((name) => join(ROOT, "examples/fit", name));

describe("the example, from the command line", () => {
  const cwd = scratch();
  const result = taumapJson(
    [
      ...["fit", MODEL, DATA, "--incidence", "new_cases=onsets", "--observe", "ill=I", "--weights", "1/observed"],
      ...["--free", "beta=0.05:3,gamma=0.02:1,tau=0:14,I=1:500", "--starts", "2", "--profile", "--bootstrap", "60"],
      ...["-o", "fitted.dde", "-o", "fit.csv", "-o", "fit.json", "-o", "fit.svg"],
    ],
    { cwd },
  );
  const read = (name) => readFileSync(join(cwd, name), "utf8");

  test("recovers the values that made the data", () => {
    for (const [name, value] of Object.entries({ beta: 0.6, gamma: 0.2, tau: 4.5, I: 25 })) {
      const estimate = result.parameters[name];
      expect(Math.abs(estimate.value - value), name).toBeLessThan(3 * estimate.standardError);
    }
  });

  test("saves a model that keeps its comments and that other commands take", () => {
    expect(read("fitted.dde")).toContain(`param tau = ${result.parameters.tau.value}      # latent period in days`);
    const { states } = taumapJson(["simulate", "fitted.dde", "--until", "99", "--at", "50"], { cwd });
    expect(states.I[0] / result.series[0].fitted[50]).toBeCloseTo(1, 4);
  });

  test("writes a row for each observation", () => {
    const lines = read("fit.csv").trim().split(/\r?\n/);
    expect([lines[0], lines.length]).toEqual(["column,t,observed,fitted,residual,weight", 1 + 199]);
  });

  test("draws the fit, the residuals and the profiles, and draws the same from the stored result", () => {
    for (const text of ["95% confidence band", "ill, residuals", "Profile of tau"])
      expect(read("fit.svg")).toContain(text);
    expect(taumap(["plot", "fit.json", "-o", "again.svg"], { cwd }).status).toBe(0);
    expect(read("again.svg")).toBe(read("fit.svg"));
  });

  test("gives R0 with its intervals", () => {
    const [{ value, interval, bootstrap }] = result.r0;
    const { beta, gamma, I } = result.parameters;
    expect(value).toBeCloseTo((beta.value / gamma.value) * (1 - I.value / 50_000), 8);
    expect([holds(interval, 3), holds(bootstrap.interval, 3)]).toEqual([true, true]);
  });
});

test("a stored fit of format 1 can still be drawn", () => {
  const cwd = scratch();
  expect(taumap(["plot", join(FIXTURES, "fit/fit-v1.json"), "-o", "fit.svg"], { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, "fit.svg"), "utf8")).toContain("Profile of b");
});

describe("files as people save them", () => {
  const line = "param b = 1\nx' = b\ninit x = 1";
  const rows = (name) => `Дата;${name}\r\n03/04/2020;1\r\n04/04/2020;3,5\r\n05/04/2020;6\r\n`;
  const inWindows1251 = (text) =>
    Buffer.from([...text].map((letter) => letter.charCodeAt(0)).map((code) => (code > 127 ? code - 0x350 : code)));
  const cwd = scratch({
    "line.dde": line,
    "utf16.csv": Buffer.from(`\ufeff${rows("Случаи, всего")}`, "utf16le"),
    "cyrillic.csv": inWindows1251(rows("Случаи, всего")),
  });
  const args = (file) => ["fit", "line.dde", file, "--observe", "случаи, всего=x", "--free", "b=0:9", "--starts", "1"];

  test.each(["utf16.csv", "cyrillic.csv"])("%s", (file) => {
    expect(taumapJson([...args(file), "--date-order", "dmy"], { cwd }).parameters.b.value).toBeCloseTo(2.5, 7);
  });

  test("ambiguous dates are refused with the option that settles them", () => {
    expect(refusal(args("utf16.csv"), { cwd })).toMatch(/utf16.csv:2: "03\/04\/2020" .*--date-order dmy/);
  });

  test("the model that is fitted is never overwritten", () => {
    expect(refusal([...args("utf16.csv"), "-o", "line.dde"], { cwd })).toMatch(/it is an input/);
  });
});

test("a fit that fails exits with 1 and still prints its JSON", () => {
  const cwd = scratch({ "pole.dde": "param a = 2\nx' = a*x^2\ninit x = 1", "x.csv": "t,x\n0,1\n1,2\n2,3\n" });
  const { status, stdout, stderr } = taumap(
    ["fit", "pole.dde", "x.csv", "--observe", "x=x", "--free", "a=2:3", "--json"],
    { cwd },
  );
  expect([status, JSON.parse(stdout).status]).toEqual([1, "failed"]);
  expect(stderr).toMatch(/no start could be run.*diverged/);
});

// The series is from the R package outbreaks (influenza_england_1978_school), and is not part of this project.
const SCHOOL = join(process.env.TAUMAP_DATA ?? "", "boarding-school-1978.csv");

describe.skipIf(!existsSync(SCHOOL))(
  "the 1978 boarding-school outbreak (needs boarding-school-1978.csv in $TAUMAP_DATA)",
  () => {
    const cases = JSON.parse(readFileSync(join(FIXTURES, "fit/boarding-school-cases.json"), "utf8"));

    test.each(cases)("$name", ({ text, args: [command, , ...options], expect: checks }) => {
      const result = taumapJson([command, "case.dde", SCHOOL, ...options], { cwd: scratch({ "case.dde": text }) });
      for (const { path, is, near, rtol, atol } of checks) {
        const value = path.split(".").reduce((node, key) => node[key], result);
        if (near === undefined) expect(value, path).toBe(is);
        else expect(Math.abs(value - near), path).toBeLessThanOrEqual(atol + rtol * Math.abs(near));
      }
    });
  },
);
