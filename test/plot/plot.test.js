import { expect, test } from "vitest";
import { branch, builtInModel, curves, diagram, map, orbit, plot, simulate } from "../../dist/index.js";

const model = builtInModel("hutchinson");
const [tau, r] = ["tau", "r"].map((name) => ({ name, from: 0.5, to: 2 }));

test.each([
  ["simulate", () => simulate(model, { until: 5 }), "t"],
  ["diagram", () => diagram(model, { x: "r=1:2:3", transient: 50, until: 100, workers: 1 }), "r"],
  ["branch", () => branch(model, { x: tau }), "H: Hopf"],
  ["orbit", () => orbit(model), "x"],
  ["curves", () => curves(model, { x: tau, y: r }), "r"],
])("plot draws a result of %s", async (_, compute, text) => {
  expect(await plot(await compute())).toContain(`>${text}<`);
});

test("plot draws curves over a map of the same axes", async () => {
  const result = await map(model, { x: "tau=0.5:2:10", y: "r=0.5:2:10", workers: 1 });
  expect(await plot(result)).not.toContain("Hopf");
  expect(await plot(result, { curves: curves(model, { x: tau, y: r }) })).toContain("Hopf");
  await expect(plot(result, { curves: curves(model, { x: r, y: tau }) })).rejects.toThrow(/axes of the map: tau, r/);
});
