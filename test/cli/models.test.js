import { expect, test } from "vitest";
import { parseModel } from "../../dist/index.js";
import { refusal, taumap, taumapJson } from "../support/cli.js";

test("models lists each built-in model with its first comment", () => {
  expect(taumap(["models"]).stdout).toMatch(/^hutchinson +Hutchinson's delayed logistic equation/m);
  const { models } = taumapJson(["models"]);
  expect(models).toHaveLength(7);
  expect(models.find(({ name }) => name === "hutchinson")).toMatchObject({ states: ["x"], parameters: { r: 1.8 } });
});

test("models NAME prints a text that is a model", () => {
  expect(parseModel(taumap(["models", "seiqr"]).stdout).states).toHaveLength(5);
  expect(refusal(["models", "hutchinsen"])).toContain('did you mean "hutchinson"');
});
