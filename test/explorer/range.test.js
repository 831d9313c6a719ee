import fc from "fast-check";
import { expect, test } from "vitest";
import { fractionOf, rangeAround, rangeFault, valueAt, zoomed } from "../../dist/explorer/range.js";

const between = (min, max) => fc.double({ min, max, noNaN: true });
const ranges = fc
  .record({ start: between(-12, 12), width: between(-7, 6), log: fc.boolean() })
  .map(({ start, width, log }) => ({ name: "a", from: 10 ** start, to: 10 ** start * (1 + 10 ** width), log }));

test("the value at a place lies at that place, to well within a pixel", () => {
  const property = fc.property(ranges, between(0, 1), (range, fraction) => {
    expect(Math.abs(fractionOf(range, valueAt(range, fraction)) - fraction)).toBeLessThan(2e-4);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("a picked value has few digits", () => {
  expect(valueAt({ name: "a", from: 0, to: 0.4, log: false }, 1 / 3)).toBe(0.1333);
  expect(valueAt({ name: "a", from: -1, to: 1, log: false }, 0.5 + 1e-9)).toBe(0);
});

test("zooming keeps the point in its place, and stays at or above 0", () => {
  const range = { name: "a", from: 0, to: 8, log: false };
  expect(zoomed(range, 2, 0.5)).toMatchObject({ from: 1, to: 5 });
  expect(zoomed(range, 2, 2)).toMatchObject({ from: 0, to: 14 });
  expect(zoomed({ ...range, from: 1, to: 1e4, log: true }, 100, 0.5)).toMatchObject({ from: 10, to: 1000 });
});

test.each([0.5, 2])("zooming by %d without end stops at a range that can be drawn", (factor) => {
  for (const log of [false, true]) {
    let range = { name: "a", from: 1, to: 8, log };
    for (let i = 0; i < 1200; i++) range = zoomed(range, Math.PI, factor);
    expect(rangeFault(range)).toBeUndefined();
    expect(range.from < Math.PI && Math.PI < range.to).toBe(true);
  }
});

test("a first range has round ends, and holds the value", () => {
  const ends = [0, 0.1679, 3.5e-6, -7].map((value) => rangeAround("a", value)).map(({ from, to }) => [from, to]);
  expect(ends).toEqual([
    [0, 1],
    [0, 0.4],
    [0, 8e-6],
    [-20, 0],
  ]);
});
