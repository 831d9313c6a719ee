import { expect, test } from "vitest";
import { OrbitSubject } from "../../src/continuation/orbit-subject.js";

test("a branch of orbits stops once it has gained over 12 unstable multipliers, however many it starts with", () => {
  const subject = new OrbitSubject({ low: 0, high: 1 }, undefined);
  const modesWith = (unstable) => [...Array(unstable).fill(0.1), -0.1].map((growth) => ({ growth, frequency: 0 }));
  const reasons = [20, 18, 30, 31].map((unstable) => subject.halt(undefined, modesWith(unstable))?.reason);
  expect(reasons).toEqual([undefined, undefined, undefined, "limit"]);
});
