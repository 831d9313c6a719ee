import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError, ModelError } from "../../src/model/errors.js";
import { evaluate } from "../../src/model/evaluate.js";
import { MODEL_LIMITS } from "../../src/model/limits.js";
import { parameterValues } from "../../src/model/model.js";
import { builtInModel, builtInModelNames, parseModel, withValues } from "../../src/model/parse.js";

const rateOf = (model, states = [3]) =>
  evaluate([model.states[0].rate], { parameters: parameterValues(model), states })[0];
const computed = (text) => rateOf(parseModel(`x' = ${text}\ninit x = 1`));

function failure(text, options) {
  try {
    parseModel(text, { name: "m.dde", ...options });
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error;
  }
  throw new Error("the model was accepted");
}

describe("expressions", () => {
  test.each([
    ["-2^2", -4],
    ["2^3^2", 512],
    ["2**-1", 0.5],
    ["8/4/2 - 1 - 1", -1],
    ["1 < x < 4", 1],
    ["not x > 2 or x == 3 and x != 3", 0],
    ["if(x >= 3, 1e1, .5)", 10],
    ["min(5, x, 4) + max(1, 2)", 5],
    ["mod(-1, 7) + ceil(1.2) + round(2.5) + sign(-x)", 10],
    ["gamma(5) + gamma(0.5)^2", 24 + Math.PI],
    ["log10(1000) + log2(8) + ln(e) + cbrt(-8)", 5],
    ["atan2(-1, -1) + hypot(x, 4)", 5 - 0.75 * Math.PI],
    ["asinh(-x) + acosh(x) + atanh(0.5)", Math.asinh(-3) + Math.acosh(3) + Math.atanh(0.5)],
    ["2·x² − 3.5×10⁻¹ ÷ [√4]", 17.825],
  ])("%s", (text, expected) => expect(computed(text)).toBeCloseTo(expected, 11));
});

describe("statements", () => {
  test("come in any order, continue over lines, and may be pasted from a paper", () => {
    const text =
      "\ufeffinit S₁ = 1 # start\r\ndS₁/dt = −𝛽·k +\r\n\r\n  µ\r\n  + 1\r\nlet k = 2*S1\r\nparam β = 2,\r\n μ = 5";
    const model = parseModel(text);
    expect(model.states[0].name).toBe("S₁");
    expect(rateOf(model)).toBe(-6);
    expect(rateOf(withValues(model, { set: { beta: 0 } }))).toBe(6);
  });

  test("a model's own names win over built-in ones and keywords", () => {
    const model = parseModel(
      "param pi = 3, gamma = 2, exp = 4, constructor = 1\nat' = pi*gamma*exp*constructor\ninit at = 0",
    );
    expect(rateOf(model)).toBe(24);
  });

  test("a computed parameter follows those it uses, until it is set", () => {
    const model = parseModel("param b = r*g, r = 2, g = 3\nx' = b\ninit x = 0");
    expect(rateOf(withValues(model, { set: { r: 10 } }))).toBe(30);
    expect(rateOf(withValues(model, { set: { b: 1 } }))).toBe(1);
  });

  test("start values may use each other", () => {
    const model = parseModel("S' = 0\nI' = 0\ninit S = 100 - I, I = 3", { init: { I: 10 } });
    expect(evaluate([model.states[0].init], {})).toEqual([90]);
  });

  test("the seven built-in models load", () => {
    expect(builtInModelNames().map((name) => builtInModel(name).states.length)).toEqual([1, 1, 6, 8, 5, 6, 5]);
  });
});

describe("errors", () => {
  test("give the file, line, column, text and a suggestion", () => {
    const error = failure("param beta = 1\nx' = -betta*x\ninit x = 1");
    expect(error).toBeInstanceOf(ModelError);
    expect(error.message).toBe(`m.dde:2:7: unknown name "betta"; did you mean "beta"?\n  x' = -betta*x\n        ^^^^^`);
  });

  test.each([
    ["x' = epx(x)\ninit x = 1", /1:6: .*did you mean "exp"/],
    ["parm a = 1\nx' = a", /1:1: .*did you mean "param"/],
    ["x' = 2 x\ninit x = 1", /1:8: .*product needs "\*"/],
    ["param a = 1,5", /decimals take a point/],
    ["param b = 1\nx' = b(x + 1)\ninit x = 1", /2:6: .*write b\*\(…\)/],
    ["x' = (1 + x\ninit x = 1", /1:6: "\(" is never closed/],
    ["x' = -x'(t - 1)\ninit x = 1", /1:7: neutral equations are not supported/],
    ["x' = 1 +\ny' = 2", /2:1: the line before y' is unfinished/],
    ["x'' = -x", /two equations/],
    ["x' = 1", /"x" has no start value/],
    ["x' = 1\nx' = 2", /2:1: "x" is declared twice; the first is on line 1/],
    ["let a = b, b = a\nx' = a\ninit x = 1", /in terms of itself/],
    ["x' = 1\ninit x = 1, y = 2", /"y" is not a state/],
    ["x' = 1\ninit x = x(t - 1)", /in terms of itself/],
    ["x' = max(x)\ninit x = 1", /at least 2 arguments/],
    ["param a = 1/0\nx' = a\ninit x = 1", /comes out as Infinity/],
    ["x' = 1\ninit x = 1\nat x: x = 0", /"at" needs a constant/],
    ["x' = 1\ninit x = 1\nwhen x == 2: x = 0", /"when" needs a condition/],
    ["x' = integral(integral(x, u, 0, 1), s, 0, 1)\ninit x = 1", /inside an integral/],
    ["x' = 1 $ 2", /unexpected character "\$"/],
    ["# nothing", /has no equation/],
  ])("%j", (text, message) => expect(failure(text).message).toMatch(message));

  test("an unknown name in the values is named", () => {
    expect(failure("param tau = 1\nx' = 0\ninit x = 1", { set: { tua: 2 } }).message).toMatch(
      /no parameter "tua".*"tau"/,
    );
  });
});

describe("limits", () => {
  const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");
  test.each([
    ["characters", `x' = 1 ${" ".repeat(MODEL_LIMITS.characters)}`],
    ["deep", `x' = ${"(".repeat(100_000)}1`],
    ["deep", `x' = ${"-".repeat(100_000)}1`],
    ["states", lines(MODEL_LIMITS.states + 1, (i) => `x${i}' = 1`)],
    ["parameters", `x' = 1\n${lines(MODEL_LIMITS.parameters + 1, (i) => `param p${i} = 1`)}`],
    ["events", `x' = 1\n${lines(MODEL_LIMITS.events + 1, (i) => `at ${i}: x = 1`)}`],
    ["delays", `init x = 1\nx' = 0 +\n${lines(MODEL_LIMITS.delays + 1, (i) => `x(t - ${i + 1}) +`)} 0`],
    [
      "operations",
      `init x = 1\nx' = a40\nlet a0 = x\n${lines(40, (i) => `let a${i + 1} = a${i}(t - 1) + a${i}(t - 2)`)}`,
    ],
  ])("on %s", (what, text) => expect(failure(text).message).toMatch(new RegExp(`${what}.*limit`)));

  test("a very long sum does not overflow the stack", () => {
    expect(computed(Array(50_000).fill("x").join(" + "))).toBe(150_000);
  });
});

test("mangled models are accepted or refused as bad input, never anything else", () => {
  const pieces = [
    ..."()[]'=,:^*-<#\n\r tx1²′\u0000",
    "integral(",
    "when ",
    "let ",
    "if(",
    "(t - 1)",
    "𝛽",
    "\ud800",
    "1e999",
  ];
  const edit = fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom("", ...pieces));
  const sources = builtInModelNames().map((name) => builtInModel(name).source.replace(/^#.*\n/gm, ""));
  let refused = 0;
  const property = fc.property(
    fc.constantFrom(...sources),
    fc.array(edit, { minLength: 1, maxLength: 4 }),
    (source, edits) => {
      const mangled = edits.reduce((text, [at, cut, piece]) => {
        return text.slice(0, at % text.length) + piece + text.slice((at % text.length) + cut);
      }, source);
      try {
        parseModel(mangled);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        refused++;
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
  expect(refused).toBeGreaterThan(500);
});
