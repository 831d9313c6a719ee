import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { describe, expect, test } from "vitest";
import { builtInModel, parseModel } from "../../src/model/parse.js";
import { reportHtml } from "../../src/report/document.js";
import { equations } from "../../src/report/equations.js";
import { report } from "../../src/report/report.js";
import { refusal, scratch, taumap } from "../support/cli.js";

const pageOf = async (model, options) => parseHTML(await reportHtml(report(model, options))).document;
const texts = (page, selector) => [...page.querySelectorAll(selector)].map((node) => node.textContent);

describe("the report", () => {
  test("holds every part, and loads nothing", () => {
    const cwd = scratch();
    expect(taumap(["report", "seiqrv", "--variables", "I,Q,V"], { cwd }).status).toBe(0);
    const text = readFileSync(join(cwd, "seiqrv-report.html"), "utf8");
    const page = parseHTML(text).document;
    expect(texts(page, "math")).toContain("E′=incidence−(z1+z5+z6)⋅E");
    expect(page.querySelectorAll("figure svg")).toHaveLength(5);
    for (const finding of [
      "R₀ = 3.34295",
      "z1 = −1.25474",
      "S = 16.6187",
      "tau = 22.6845",
      "S goes below 0",
      "I, Q, V",
    ]) {
      expect(page.body.textContent).toContain(finding);
    }
    expect(text).not.toMatch(/<script|<link|@import|src=|href="(?!data:)|url\((?!#)/);
    const ids = [...page.querySelectorAll("[id]")].map(({ id }) => id);
    expect(new Set(ids).size).toBe(ids.length);
  });

  test("keeps a model's name and comments as text", async () => {
    const hostile = "</title></pre><script>alert(1)</script>";
    const page = await pageOf(
      parseModel(`# ${hostile}\n__proto__' = -__proto__(t - 1)\ninit __proto__ = 1`, { name: hostile }),
    );
    expect(page.querySelector("script")).toBeNull();
    expect(texts(page, "h1")).toEqual([hostile]);
    expect(texts(page, "figcaption").at(-1)).toContain("__proto__, __proto__(t - 1), __proto__(t - 0.5)");
  });

  test("of a model that depends on time has trajectories, and says why it has no equilibria", async () => {
    const page = await pageOf(parseModel("x' = sin(t) - x\ninit x = 1"), { until: 5 });
    expect(texts(page, ".warning")).toEqual([expect.stringContaining("depends on t")]);
    expect(page.querySelectorAll("figure svg")).toHaveLength(2);
  });

  test("of a run that diverges says so", async () => {
    expect(texts(await pageOf(builtInModel("seiqicrvw")), ".warning")[0]).toContain("diverged");
  });

  test("refuses bad options", () => {
    expect(refusal(["report", "seiqr", "--variables", "I"])).toContain("2 or 3 expressions");
    expect(refusal(["report", "seiqr", "--variables", "I,Z"])).toContain('"Z"');
    expect(() => report(builtInModel("seiqr"), { untill: 3 })).toThrow(/did you mean "until"/);
  });
});

test.each([
  ["a - (b - x)", "a−(b−x)"],
  ["-(a + b)*x", "−(a+b)⋅x"],
  ["a*-b - -x", "a⋅(−b)−(−x)"],
  ["a/(b*x)/2", "a/(b⋅x)/2"],
  ["(-a)^2 + (a^b)^x", "(−a)2+(ab)x"],
  ["x/2e-7*a", "x/(2×10⁻⁷)⋅a"],
  ["if(not (a < b or x > 1), a, b)", "if(¬(a<b∨1<x),a,b)"],
])("the equation %s keeps the brackets that it needs", (rate, expected) => {
  const [{ text }] = equations(parseModel(`param a = 1, b = 2\nx' = ${rate}\ninit x = 1`));
  expect(parseHTML(text).document.querySelector("math").textContent).toBe(`x′=${expected}`);
});
