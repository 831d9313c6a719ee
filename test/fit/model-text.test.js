import { expect, test } from "vitest";
import { editModelText } from "../../dist/model/edit-text.js";
import { parseModel } from "../../dist/model/parse.js";
import { quickFit, times } from "./support.js";

const edit = (source, param, init = {}) =>
  editModelText(source, { param: new Map(Object.entries(param)), init: new Map(Object.entries(init)) });

test("only the values change", () => {
  const text = (a, b) => `# 𝛽 = 1, a note\r\nparam 𝛽 = ${a},  b=${b}, c = 3  # b = 2\r\nx' = 𝛽*b*c\r\ninit x = 1\r\n`;
  expect(edit(text("(1)", "max(1, 2)"), { 𝛽: "7", b: "-8e-9" })).toBe(text("7", "-8e-9"));
});

test("a value over several lines keeps the comments on them", () => {
  const edited = edit("param a = 1 +  # one\n  2, b = 3 # two\nx' = a*b\ninit x = 0", { a: "9" });
  expect(edited).toBe("param a =   # one\n  9, b = 3 # two\nx' = a*b\ninit x = 0");
  expect(parseModel(edited).parameters.map(({ value }) => value)).toEqual([9, 3]);
});

test("a start value that the text leaves to the history gets a line", () => {
  expect(edit("x' = -x(t - 1)\nhistory x = 1 # flat", {}, { x: "2" })).toBe(
    "x' = -x(t - 1)\nhistory x = 1 # flat\ninit x = 2\n",
  );
});

test("the fitted model holds the fitted values and the user's changes, whatever things are called", async () => {
  const source = "param __proto__ = 1, c = 1 # rates\nconstructor' = __proto__ + c\ninit constructor = 0\n";
  const model = parseModel(source, { set: { c: 2 }, init: { constructor: 5 } });
  const data = { name: "a\nb.csv", t: times(5), columns: { y: times(5, 6, 5) } };
  const result = await quickFit(model, data, { observe: { y: "constructor" }, free: { ["__proto__"]: [0, 9] } });
  const [[name, { value }]] = Object.entries(result.parameters);
  expect([name, value]).toEqual(["__proto__", expect.closeTo(4, 8)]);
  expect(result.fittedModel).toBe(
    `param __proto__ = ${value}, c = 2 # rates\nconstructor' = __proto__ + c\ninit constructor = 5\n\n# Fitted to a b.csv: __proto__.\n`,
  );
});
