import fc from "fast-check";
import { expect, test } from "vitest";
import { builtInModel, InputError, parseModel } from "../../dist/index.js";
import { compactAxis, toAxis } from "../../dist/sweep/axis.js";
import { makeGrid, setPoint } from "../../dist/sweep/grid.js";

const valuesOf = (input) => [...toAxis(input).values];

test.each([
  ["a=0:1:5", [0, 0.25, 0.5, 0.75, 1]],
  ["a=0.1:0.7:4", [0.1, 0.3, 0.5, 0.7]],
  ["a=2:−2:3", [2, 0, -2]],
  ["a=1e-3:10:5:log", [0.001, 0.01, 0.1, 1, 10]],
  [" a = 3, 1, 2 ", [3, 1, 2]],
  ["a=4", [4]],
  ["a=4:4:1", [4]],
  [{ name: "a", from: 1, to: 100, count: 3, scale: "log" }, [1, 10, 100]],
  [{ name: "a", values: new Float64Array([5, 6]) }, [5, 6]],
])("the axis %j", (input, values) => {
  expect(valuesOf(input)).toEqual(values);
});

test.each([
  ["0:1:5", /expected name=lo:hi:count/],
  ["a=0:1", /needs a number of values/],
  ["a=0::5", /"" is not a number/],
  ["a=1,,2", /"" is not a number/],
  ["a=0:1:0", /at least 1/],
  ["a=0:1:1", /2 values or more/],
  ["a=0:1:0.1", /whole number/],
  ["a=1:1:9", /starts and ends at 1/],
  ["a=0:1:5:log", /above 0/],
  ["a=1:2:5:lug", /is not one of/],
  ["a=0:1:1e12", /at most 10000000/],
  ["a=0:1e999:3", /too large/],
  ["a=-1e308:1e308:3", /too wide/],
  [{ name: "a", from: 0, to: 1, cuont: 3 }, /did you mean "count"/],
  [{ name: "a", values: [1, Number.NaN] }, /finite number/],
])("the axis %j is refused", (input, message) => {
  expect(() => toAxis(input)).toThrow(message);
});

test("any text is an axis of finite numbers or is refused as bad input", () => {
  const token = fc.constantFrom(..."a= : : : , 0 1 7 - . e e-320 e308 log = ∞ NaN 0x \0".split(" "), " ");
  const texts = fc.array(token, { maxLength: 9 }).map((tokens) => tokens.join(""));
  const numbers = fc.tuple(fc.double(), fc.double(), fc.nat(50), fc.constantFrom("", ":log"));
  const nearlyRight = numbers.map(([from, to, count, scale]) => `a=${from}:${to}:${count}${scale}`);
  let accepted = 0;
  const property = fc.property(
    fc.oneof(
      texts,
      texts.map((text) => `a=${text}`),
      nearlyRight,
      fc.string(),
    ),
    (text) => {
      let axis;
      try {
        axis = toAxis(text);
      } catch (error) {
        return error instanceof InputError;
      }
      accepted++;
      expect(toAxis(compactAxis(axis))).toEqual(axis);
      return axis.values.every(Number.isFinite);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 5000 });
  expect(accepted).toBeGreaterThan(500);
});

test("the first axis is fastest, and axes take the model's spelling", () => {
  const model = parseModel("param a = 0, τ = 0, c = 0, d = 9\nx' = a + c*d*x(t - τ)\ninit x = 1");
  const grid = makeGrid(model, { x: "c=1,2", y: "tau=3,4,5", axis: ["a=6,7"] });
  const parameters = new Float64Array([0, 0, 0, 9]);
  setPoint(grid, 9, parameters);
  expect([grid.points, grid.axes[1].name, ...parameters]).toEqual([12, "τ", 7, 4, 2, 9]);
});

test.each([
  [{}, /x is required/],
  [{ x: "taw=0:1:2" }, /did you mean "tau"/],
  [{ x: "tau=0:1:2", y: "tau=1,2" }, /tau is on two axes/],
  [{ x: "tau=0:1:100000", y: "r=0:1:100000" }, /limit is 1000000000/],
  [{ x: "tau=1", axis: Array(8).fill("r=1") }, /9 axes; the limit is 8/],
])("the grid %j is refused", (options, message) => {
  expect(() => makeGrid(builtInModel("hutchinson"), options)).toThrow(message);
});
