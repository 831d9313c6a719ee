import { expect, test } from "vitest";
import { Random } from "../../dist/model/random.js";

const COUNT = 20_000;
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const firstDraws = (draw) => Array.from({ length: COUNT }, (_, stream) => draw(new Random(1, stream)));

test("a seed and a stream fix the numbers", () => {
  const draw = (seed, stream) => new Random(seed, stream).uniform();
  expect(draw(1, 2)).toBe(draw(1, 2));
  expect(new Set([draw(0, 0), draw(1, 2), draw(2, 1), draw(1, 3), draw(2, 2)]).size).toBe(5);
});

test("the first draws of neighbouring streams are uniform and uncorrelated", () => {
  const centred = firstDraws((random) => random.uniform(-Math.sqrt(3), Math.sqrt(3)));
  const fourSigma = 4 / Math.sqrt(COUNT);
  expect(Math.abs(mean(centred))).toBeLessThan(fourSigma);
  expect(Math.abs(mean(centred.map((x) => x * x)) - 1)).toBeLessThan(fourSigma);
  expect(Math.abs(mean(centred.slice(1).map((x, i) => x * centred[i])))).toBeLessThan(fourSigma);
});

test("95% of normal draws lie within 1.96", () => {
  expect(mean(firstDraws((random) => Number(Math.abs(random.normal()) < 1.96)))).toBeCloseTo(0.95, 2);
});
