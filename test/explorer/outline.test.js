import { expect, test } from "vitest";
import { freshState } from "../../dist/explorer/state.js";
import { outlineOf } from "../../dist/explorer/work/outline.js";
import { builtInModel } from "../../dist/model/parse.js";

function opened(source, set = {}) {
  const { model, course, map, diagram } = freshState({ name: "model", source, set, init: {} });
  return outlineOf({ model, views: { course, map, diagram }, before: [] });
}

const edited = ({ model, views, parameters }, source) =>
  outlineOf({ model: { ...model, source }, views, before: parameters });

test("an epidemic's first map is of the delay against the rate of infection", () => {
  const { map, diagram } = opened(builtInModel("seiqrv").source).views;
  expect([map.x.name, map.y.name, diagram.observe]).toEqual(["tau", "z2", "I"]);
});

test("the delay's range reaches past the critical delay", () => {
  const { x } = opened("param a = 0.1, tau = 0.01\nx' = -a*x(t - tau)\ninit x = 1").views.map;
  const critical = Math.PI / 2 / 0.1;
  expect(x.to).toBeGreaterThan(1.5 * critical);
  expect(x.to).toBeLessThan(3 * critical);
});

test("a value that is set stretches the first map, but not the length of a time course", () => {
  const { source } = builtInModel("hutchinson");
  const [plain, far] = [opened(source), opened(source, { tau: 7 })];
  expect([plain.views.map.x.to, far.views.map.x.to]).toEqual([2, 20]);
  expect(far.shortestCourse).toBe(plain.shortestCourse);
});

test("an edit keeps the sliders, but for those whose value it rewrites or removes", () => {
  const first = opened("param a = 1, b = 2, c = 3\nx' = a - b*c*x\ninit x = 1", { a: 5, b: 6, c: 7 });
  const second = edited(first, "param a = 1, b = 4\ny' = a - b*y\ninit y = 1");
  expect(second.model.set).toEqual({ a: 5 });
  expect(second.views.map).toEqual(first.views.map);
  expect(second.views.diagram.observe).toBe("y");
  expect(edited(second, "y' = -y\ninit y = 1").views).toMatchObject({ map: null, diagram: null });
});

test("a computed parameter gets a slider only once it is set", () => {
  const source = "param a = 1, b = 2*a\nx' = -b*x\ninit x = 1";
  expect(opened(source).parameters.map(({ written }) => written)).toEqual([1]);
  expect(opened(source, { b: 3 }).parameters.map(({ written }) => written)).toEqual([1, null]);
});
