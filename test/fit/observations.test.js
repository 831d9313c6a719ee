import { describe, expect, test } from "vitest";
import { InputError } from "../../dist/model/errors.js";
import { parseModel } from "../../dist/model/parse.js";
import { codesOf, LINE, quickFit, times } from "./support.js";

const GROWTH = parseModel("param g = 0.1\nx' = g*x\ninit x = 10");
const free = { g: [0.01, 1] };
const total = (time) => 10 * Math.exp(0.3 * time);
const expectExact = (result) => expect(result.parameters.g.value).toBeCloseTo(0.3, 8);

describe("what a column can measure", () => {
  const t = [0, 1, 2, 3, 5, 6, 9, 10];

  test("any expression, and several at once", async () => {
    const columns = {
      Log: t.map((time) => Math.log(total(time))),
      late: t.map((time) => total(Math.max(0, time - 1))),
    };
    const result = await quickFit(GROWTH, { t, columns }, { observe: { log: "log(x)", late: "x(t - 1)" }, free });
    expectExact(result);
    expect(result.observations).toBe(16);
  });

  test("new cases since the row before, however far back that is", async () => {
    const cases = t.map((time, i) => (i === 0 ? 99 : total(time) - total(t[i - 1])));
    const result = await quickFit(GROWTH, { t, columns: { cases } }, { incidence: { cases: "g*x" }, free });
    expectExact(result);
    expect([...result.series[0].t]).toEqual(t.slice(1));
    expect(codesOf(result)).toContain("uneven-intervals");
  });

  test("the first row's new cases count if the model starts an interval before it", async () => {
    const weeks = times(4, 7);
    const data = { t: weeks, columns: { cases: weeks.map((time) => total(time + 7) - total(time)) } };
    const result = await quickFit(GROWTH, data, { incidence: { cases: "g*x" }, free, from: -7 });
    expectExact(result);
    expect(result.observations).toBe(4);
  });

  test.each([1, 3])("a running total with a gap in it, averaged over %d rows", async (average) => {
    const totals = t.map((time) => 500 + total(time)).with(3, Number.NaN);
    const options = { incidence: { totals: "g*x" }, difference: ["totals"], average, free };
    const result = await quickFit(GROWTH, { t, columns: { totals } }, options);
    expectExact(result);
    expect(result.series[0]).toMatchObject({ missing: 1, kind: "incidence" });
    expect(result.observations).toBe(7 - average);
    expect(result.series[0].observed[0]).toBeCloseTo(
      (total(average) - 10) / average + (average === 3 ? (total(5) - total(3)) / 3 : 0),
      9,
    );
  });

  test("rows in any order, between from and until", async () => {
    const x = t.map((time) => (time < 2 || time > 6 ? 0 : total(time - 2)));
    const data = { t: t.toReversed(), columns: { x: x.toReversed() }, startDate: "2020-03-01" };
    expectExact(await quickFit(GROWTH, data, { observe: { x: "x" }, free, from: "2020-03-03", until: 6 }));
  });
});

describe("weights, in a fit of a constant", () => {
  const fitLevel = (columns, weights) =>
    quickFit(
      parseModel("x' = 0\ninit x = 1"),
      { t: times(4), columns },
      { observe: { y: "x" }, free: { x: [0, 50] }, weights },
    );

  test("a missing value is left out and counted", async () => {
    const result = await fitLevel({ y: [2, Number.NaN, 4, null] });
    expect(result.parameters.x.value).toBeCloseTo(3, 7);
    expect([result.observations, result.series[0].missing]).toEqual([2, 2]);
  });

  test("1/observed gives the harmonic mean", async () => {
    expect((await fitLevel({ y: [1, 2, 4, 4] }, "1/observed")).parameters.x.value).toBeCloseTo(2, 7);
  });

  test("a zero weighs as much as the smallest other value", async () => {
    expect([...(await fitLevel({ y: [0, 2, 4, 8] }, "1/observed")).series[0].weights]).toEqual([0.5, 0.5, 0.25, 0.125]);
  });

  test("a column gives the weighted mean, and weight 0 takes a row out", async () => {
    const result = await fitLevel({ y: [1, 2, 4, 40], w: [1, 1, 2, 0] }, { y: "w" });
    expect(result.parameters.x.value).toBeCloseTo(11 / 4, 7);
    expect(result.parameters.x.standardError).toBeCloseTo(Math.sqrt(result.objective / 2 / 4), 8);
  });
});

describe("bad input is refused", () => {
  const data = { t: times(5), columns: { x: [1, 2, 3, 4, 6], w: [1, 1, -1, 1, 1] } };
  const good = { observe: { x: "x" }, free: { b: [0, 5] } };

  test.each([
    [{ bootstraps: 100 }, /no option "bootstraps"; did you mean "bootstrap"/],
    [{ observe: {} }, /--observe COLUMN=EXPR or --incidence/],
    [{ observe: { y: "x" } }, /no column "y"/],
    [{ observe: { x: "z" } }, /the expression for "x":1:1: unknown name "z"/],
    [{ incidence: { X: "b" } }, /"x" is observed twice/],
    [{ free: { bb: [0, 1] } }, /no parameter or state "bb"; did you mean "b"/],
    [{ free: { b: [2, 1] } }, /bounds of "b" must rise/],
    [{ free: { b: [0, Infinity] } }, /a bound of "b" must be a finite number/],
    [{ free: { x: [0, 2], "x(0)": [0, 2] } }, /"x" is free twice/],
    [{ difference: ["x"] }, /"x" is differenced.*--incidence/],
    [{ weights: "w" }, /weight in "w" at t = 2 is negative/],
    [{ weights: { w: "1" } }, /"w" has weights but is not observed/],
    [{ average: 6 }, /5 usable values, and the average needs 6/],
    [{ average: 5 }, /too few to fit/],
    [{ bootstrap: 5 }, /bootstrap must be at least 40/],
    [{ bootstrap: 40, block: 4 }, /blocks of 4 are too long for the 5 observations/],
    [{ block: 2 }, /block has a meaning only with bootstrap/],
    [{ starts: 1e9 }, /starts must be at most/],
    [{ until: "2020-03-01" }, /the data has no dates/],
    [{ from: "2020-02-30" }, /neither a number nor a date/],
    [{ changes: { b: [3, 2] } }, /cannot change at 2/],
    [{ changes: { b: [2] }, free: { x: [0, 2] } }, /"b" changes, so it must be free/],
  ])("%j", async (options, message) => {
    const error = await quickFit(LINE, data, { ...good, ...options }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  test.each([
    [{ t: [-1, 0, 1], columns: { x: [1, 2, 3] } }, /begins at t = -1, before the model starts at 0; see --from/],
    [{ t: [0, 1, 2], columns: { x: [1, 2] } }, /2 values for 3 times/],
    [{ t: [0, 1, 2], columns: { x: [1, "2", 3] } }, /has "2" in row 2/],
    [[1, 2, 3], /the data must be an object such as/],
  ])("data %j", async (bad, message) => {
    await expect(quickFit(LINE, bad, good)).rejects.toThrow(message);
  });
});
