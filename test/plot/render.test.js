import { inflateSync } from "node:zlib";
import { Resvg } from "@resvg/resvg-js";
import { describe, expect, test } from "vitest";
import { svgToPng } from "../../src/io/png.js";
import { traceContour } from "../../src/plot/draw/contour.js";
import { fitScale } from "../../src/plot/draw/scale.js";
import { thinLine } from "../../src/plot/draw/thin.js";
import { mapFigure } from "../../src/plot/map.js";
import { figureToElement, figureToSvg } from "../../src/plot/render.js";
import { typeset } from "../../src/plot/text.js";
import { phasePlaneFigure, spaceFigure, timeCourseFigure } from "../../src/plot/trajectories.js";

const spaced = (from, to, count) =>
  Float64Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
const onePanel = (...marks) => ({ panels: [{ x: { label: "x" }, y: { label: "y" }, marks }] });
const field = (x, y, f) =>
  new Float64Array(x.length * y.length).map((_, i) => f(x[i % x.length], y[Math.floor(i / x.length)]));
const textsOf = async (figure) =>
  [...(await figureToElement(figure)).querySelectorAll("text")].map((node) => node.textContent);

/** The palette positions of the n-th image in an SVG, top row first. */
function imageIn(svg, n) {
  const png = Buffer.from([...svg.matchAll(/base64,([^"]+)/g)][n][1], "base64");
  const [width, height, data] = [png.readUInt32BE(16), png.readUInt32BE(20), png.indexOf("IDAT")];
  const lines = inflateSync(png.subarray(data + 4, data + 4 + png.readUInt32BE(data - 4)));
  return { lines, at: (x, y) => lines[Math.floor((1 - y) * height) * (width + 1) + 1 + Math.floor(x * width)] };
}

describe("axes", () => {
  const ticks = (axis, values) =>
    fitScale({ label: "", ...axis }, "y", [{ type: "points", x: values, y: values }], 300).ticks.map(
      ({ text }) => text,
    );

  test("have round ticks in one notation", () => {
    expect(ticks({}, [0, 0.6])).toEqual(["0", "0.1", "0.2", "0.3", "0.4", "0.5", "0.6"]);
    expect(ticks({}, [-2e7, 1e8])).toEqual(["−2×10⁷", "0", "2×10⁷", "4×10⁷", "6×10⁷", "8×10⁷", "10⁸"]);
    expect(ticks({ scale: "log" }, [-1, 0, 1, 1e4])).toEqual(["1", "10", "100", "1000", "10000"]);
    expect(ticks({ scale: "symlog" }, [-1e20, 1e30])).toEqual(["−10²⁰", "−10¹⁰", "0", "10¹⁰", "10²⁰", "10³⁰"]);
    expect(typeset(-0.000123456)).toBe("−1.235×10⁻⁴");
  });

  test.each([[[]], [[Number.NaN]], [[0, 0]], [[3, 3 + 1e-15]], [[-1.7e308, 1.7e308]], [[1e-300, 2e-300]]])(
    "survive the values %j",
    async (values) => {
      expect(ticks({}, values).length).toBeGreaterThan(1);
      expect(await figureToSvg(onePanel({ type: "line", x: values, y: values }))).not.toMatch(/NaN|Infinity/);
    },
  );
});

describe("long lines", () => {
  test("keep their spikes and gaps", () => {
    const x = spaced(0, 1, 300_000);
    const y = x.map(() => 0.5).fill(Number.NaN, 1000, 1003);
    [y[123_456], y[123_457]] = [1, 0];
    const unit = (side) => fitScale({ label: "", domain: [0, 1] }, side, [], 500);
    const kept = [];
    thinLine(x, y, { x: unit("x"), y: unit("y") }, (_, up) => kept.push(up));
    expect(kept.length).toBeLessThan(7000);
    expect(kept.filter((up) => up !== 0.5)).toEqual([Number.NaN, 1, 0]);
  });

  test("and clouds give a small file", async () => {
    const angles = spaced(0, 5000, 300_000);
    const [x, y] = [angles.map(Math.cos), angles.map(Math.sin)];
    const svg = await figureToSvg(onePanel({ type: "line", x, y }, { type: "points", x, y, radius: 0.4 }));
    expect(svg.length).toBeLessThan(200_000);
    const top = 1.04 / 1.08;
    for (const image of [imageIn(svg, 0), imageIn(svg, 1)]) {
      expect(image.at(0.5, 0.5)).toBe(0);
      expect(Math.max(...[-0.001, 0, 0.001].map((shift) => image.at(0.5, top + shift)))).toBeGreaterThan(0);
    }
  });
});

describe("contours", () => {
  test("trace a circle as one closed curve, on an uneven and falling grid", () => {
    const [x, y] = [spaced(-1.3, 1.3, 101).map(Math.sinh), spaced(2, -2, 90)];
    const path = traceContour({ x, y, values: field(x, y, Math.hypot), level: 1 });
    expect(path.x.filter(Number.isNaN)).toHaveLength(1);
    expect([path.x.at(-2), path.y.at(-2)]).toEqual([path.x[0], path.y[0]]);
    for (let i = 0; i < path.x.length - 1; i++) expect(Math.hypot(path.x[i], path.y[i])).toBeCloseTo(1, 3);
  });

  test("stop at missing values and do not outline them", () => {
    const x = spaced(0, 1, 21);
    const values = field(x, x, (a, b) => (Math.abs(b - 0.5) < 0.1 ? Number.NaN : a));
    const path = traceContour({ x, y: x, values, level: 0.33 });
    expect(path.x.filter(Number.isNaN)).toHaveLength(2);
    for (const a of path.x.filter(Number.isFinite)) expect(a).toBeCloseTo(0.33, 12);
  });
});

describe("maps", () => {
  function result(...lists) {
    const axes = lists.map((values, i) => ({ name: "abc"[i], scale: "linear", values }));
    const points = lists.reduce((product, { length }) => product * length, 1);
    const re = new Float64Array(points).map((_, i) => lists[0][i % lists[0].length] - 0.5);
    const status = new Array(points).fill("ok");
    return {
      model: { name: "m", set: {} },
      kind: status.map(() => "endemic"),
      axes,
      status,
      re,
      unstableRoots: re.map((value) => Number(value > 0)),
      r0: re.map((value) => value + 0.8),
    };
  }

  test("put each cell in its place", async () => {
    const categories = [0, 1, 2, 3].map((color) => ({ label: `c${color}`, color }));
    const raster = {
      type: "raster",
      x: [2, 1],
      y: [5, 6],
      values: [0, 1, 2, Number.NaN],
      colors: { scheme: "categorical", categories },
    };
    const { at } = imageIn(await figureToSvg(onePanel(raster)), 0);
    expect([at(0.75, 0.25), at(0.25, 0.25), at(0.75, 0.75), at(0.25, 0.75)]).toEqual([1, 2, 3, 0]);
    expect((await textsOf(onePanel(raster))).filter((text) => text.startsWith("c"))).toEqual(["c0", "c1", "c2"]);
  });

  test("show one failed point among more cells than pixels", async () => {
    const map = result(spaced(0, 1, 20_001), spaced(0, 1, 11));
    map.status[20_001 * 5 + 5000] = "unverified";
    const svg = await figureToSvg(mapFigure(map));
    expect([imageIn(svg, 1).at(0.25, 0.5), imageIn(svg, 1).at(0.3, 0.5)]).toEqual([2, 0]);
    for (const label of ["failed", "stability boundary", "R₀ = 1"]) expect(svg).toContain(`>${label}<`);
    expect(svg).not.toContain("no equilibrium");
  });

  test("name each region inside it", () => {
    const labels = mapFigure(result(spaced(0, 1, 50), spaced(0, 1, 50))).panels[0].marks.filter(
      ({ type }) => type === "labels",
    );
    expect(labels.map(({ text, x }) => [text[0], x[0] > 0.5])).toEqual([
      ["endemic, stable", false],
      ["endemic, unstable", true],
    ]);
  });

  test("are curves over one axis, and slices over three", () => {
    expect(mapFigure(result(spaced(0, 1, 9), Float64Array.of(4))).panels.map(({ y }) => y.label)).toEqual([
      "Re λ, rightmost root",
      "R₀",
    ]);
    const sliced = mapFigure(result(spaced(0, 1, 4), spaced(0, 1, 3), spaced(1, 100, 100)));
    expect([sliced.subtitle, sliced.panels[0].title, sliced.panels.at(-1).title]).toEqual([
      "12 of 100 slices",
      "c = 1",
      "c = 100",
    ]);
  });
});

describe("trajectories", () => {
  const t = spaced(0, 6, 50);
  const hostile = '<script>&"\u0000';
  const runs = ["tau = 1", hostile].map((label) => ({
    label,
    t,
    series: { constructor: t, β: t.map(Math.sin), z: t.map(Math.cos) },
  }));

  test("keep a user's text as text, in well-formed XML", async () => {
    const figure = timeCourseFigure(runs, { title: hostile });
    const svg = await figureToSvg(figure);
    expect(svg).not.toContain("<script");
    expect(new Resvg(svg, { font: { loadSystemFonts: false } }).width).toBeGreaterThan(500);
    expect(await textsOf(figure)).toEqual(expect.arrayContaining(["tau = 1", "constructor", "β", '<script>&" ']));
  });

  test("name their variables, and refuse others", async () => {
    expect(await textsOf(spaceFigure(runs, ["β", "z", "constructor"]))).toEqual(
      expect.arrayContaining(["β", "z", "constructor"]),
    );
    expect(() => phasePlaneFigure(runs, ["z", "w"])).toThrow(/no series "w"/);
    expect(() => spaceFigure(runs, ["z"])).toThrow(/needs 3 variables, not 1/);
  });

  test("print at 300 dots an inch, with their text", async () => {
    const svg = await figureToSvg(phasePlaneFigure(runs, ["β", "z"]));
    const png = Buffer.from(await svgToPng(svg));
    expect(png.readUInt32BE(16)).toBe(Math.round((Number(/width="(\d+)"/.exec(svg)[1]) * 300) / 96));
    expect(png.readUInt32BE(png.indexOf("pHYs") + 4) * 0.0254).toBeCloseTo(300, 1);
    expect(png.equals(await svgToPng(svg.replace(">β<", ">γ<")))).toBe(false);
  });
});
