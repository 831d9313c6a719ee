// The explorer's page in Chromium. Hutchinson's equation loses stability at r·tau = π/2, which checks its answers.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { launchBrowser } from "../support/browser.js";
import { scratch, taumap, taumapJson } from "../support/cli.js";
import {
  enter,
  exported,
  field,
  finished,
  notes,
  numberIn,
  openPage,
  placeIn,
  startExplorer,
} from "../support/explorer.js";

let browser, server, page;
beforeAll(async () => {
  [browser, server] = await Promise.all([launchBrowser(), startExplorer(["hutchinson"])]);
});
afterAll(() => Promise.all([browser?.close(), server?.stop()]));
afterEach(async () => {
  await page.close();
  expect(page.faults).toEqual([]);
});

async function open(options) {
  page = await openPage(browser, server.url, options);
  await finished(page, "course", "roots");
}

const json = async (card) => JSON.parse((await exported(page, card, "JSON")).text);
const mapRanges = () => Promise.all(["x from", "x to", "y from", "y to"].map((name) => numberIn(page, name)));

test("a number or a slider moves the roots and the time course", async () => {
  await open();
  expect(await notes(page, "roots")).toMatch(/^Equilibrium: unstable, with 2 roots/);
  await enter(page, "value of r", Math.PI / 2);
  const [root] = (await json("roots")).equilibria[0].roots;
  expect(root.re).toBeCloseTo(0, 8);
  expect(root.im).toBeCloseTo(Math.PI / 2, 8);

  await field(page, "r").fill("0.5");
  expect(await numberIn(page, "value of r")).toBe(0.5);
  expect((await json("course")).states.x.at(-1)).toBeCloseTo(1, 4);
  await finished(page, "roots");
  expect(await notes(page, "roots")).toMatch(/^Equilibrium: stable/);

  await field(page, "start near equilibrium").check();
  expect((await json("course")).states.x[0]).toBeCloseTo(1.02, 12);
  await page.getByRole("button", { name: "Reset", exact: true }).click();
  expect(await numberIn(page, "value of r")).toBe(1.8);
});

test("a text that is not a number, or a range that falls, is refused at its field", async () => {
  await open();
  const complaint = (name) => field(page, name).evaluate((input) => input.validationMessage);
  await enter(page, "value of r", "1,5");
  expect(await complaint("value of r")).toBe('value of r: "1,5" is not a number');
  await enter(page, "x from", 9);
  expect(await complaint("x from")).toMatch(/the range of tau must rise/);
  expect((await json("roots")).model.parameters.r).toBe(1.8);

  await enter(page, "value of tau", -1);
  await page.locator("#course .notes", { hasText: /line 4.*looks into the future/ }).waitFor();
  expect(await page.locator("#course svg").count()).toBe(0);
});

test("the map fills in from coarse to fine, and is right at every point", async () => {
  await open();
  await finished(page, "map");
  await page.evaluate(() => {
    const target = document.querySelector("#map .notes");
    window.sides = [];
    const see = () => window.sides.push(Number.parseInt(target.textContent, 10));
    new MutationObserver(see).observe(target, { childList: true });
  });
  await enter(page, "x to", 3);
  await finished(page, "map");
  expect(await page.evaluate(() => window.sides)).toEqual([16, 46, 136, 361]);

  const { axes, unstableRoots, status } = await json("map");
  const [taus, rates] = axes.map(({ values }) => values);
  const pairs = (product) => Math.floor((product + 1.5 * Math.PI) / (2 * Math.PI));
  const expected = rates.flatMap((r) => taus.map((tau) => 2 * pairs(r * tau)));
  expect(new Set(status)).toEqual(new Set(["ok"]));
  expect(expected.filter((count, i) => count !== unstableRoots[i])).toEqual([]);
});

test("a click picks the point under the pointer, and does not start the map again", async () => {
  await open();
  await finished(page, "map");
  expect(await mapRanges()).toEqual([0, 2, 0, 4]);
  const tick = await page.locator('#map [aria-label="x-axis tick label"] text').getByText("0.5").boundingBox();
  const [, y] = await placeIn(page, "Point of the map", 0, 0.25);
  await page.mouse.click(tick.x + tick.width / 2, y);
  expect(await page.locator("#map").getAttribute("data-phase")).toBe("done");
  const { model, equilibria } = await json("roots");
  expect(model.parameters.tau).toBeCloseTo(0.5, 1);
  expect(model.parameters.r).toBeCloseTo(1, 1);
  expect(equilibria[0].stable).toBe(true);
  expect((await json("course")).model.parameters).toEqual(model.parameters);
});

test("dragging zooms the map, and the zoom can be reset", async () => {
  await open();
  await enter(page, "y to", 2);
  await finished(page, "map");
  await page.mouse.move(...(await placeIn(page, "Point of the map", 0.25, 0.5)));
  await page.mouse.down();
  await page.mouse.move(...(await placeIn(page, "Point of the map", 0.75, 0.75)), { steps: 3 });
  await page.mouse.up();
  const zoomed = await mapRanges();
  for (const [i, end] of [0.5, 1.5, 1, 1.5].entries()) expect(zoomed[i]).toBeCloseTo(end, 1);
  await finished(page, "map");
  expect((await json("map")).axes.flatMap(({ values }) => [values[0], values.at(-1)])).toEqual(zoomed);
  await page.getByRole("button", { name: "Reset zoom" }).click();
  expect(await mapRanges()).toEqual([0, 2, 0, 2]);
});

test("it works by keyboard alone", async () => {
  await open();
  await finished(page, "map");
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const tabTo = async (name) => {
    const isFocused = () => field(page, name).evaluate((element) => element === document.activeElement);
    for (let i = 0; i < 40 && !(await isFocused()); i++) await press("Tab");
    expect(await isFocused()).toBe(true);
  };
  await tabTo("r");
  await press("ArrowRight");
  expect(await numberIn(page, "value of r")).toBe(1.82);
  await tabTo("Point of the map");
  await press("ArrowLeft", "ArrowLeft", "Shift+ArrowUp");
  expect([await numberIn(page, "value of tau"), await numberIn(page, "value of r")]).toEqual([0.9, 1.83]);
  await press("+");
  expect(await mapRanges()).toEqual([0.45, 1.45, 0.915, 2.915]);
  await press("0");
  expect(await mapRanges()).toEqual([0, 2, 0, 4]);

  await page.getByText("Skip to the plots").press("Enter");
  await press("ArrowRight");
  await finished(page, "diagram");
  await tabTo("Point of the diagram");
  await press("ArrowRight");
  expect(await numberIn(page, "value of tau")).toBe(0.95);
  await tabTo("Export the orbit diagram as CSV");
  const [download] = await Promise.all([page.waitForEvent("download"), press("Enter")]);
  expect(download.suggestedFilename()).toBe("hutchinson-diagram.csv");
});

test("an error is marked in the text, and the plots say that they are out of date", async () => {
  await open();
  await enter(page, "value of r", 1);
  await enter(page, "value of tau", 0.5);
  const source = await field(page, "Model text").inputValue();
  await field(page, "Model text").fill(source.replace("t - tau", "t - tua"));
  await page.getByRole("button", { name: "Line 4, column 25" }).click();
  expect(await page.locator("#model-fault").textContent()).toContain('did you mean "tau"?');
  expect(await page.locator("#backdrop mark").textContent()).toBe("tua");
  expect(await notes(page, "course")).toMatch(/out of date/);
  expect(await field(page, "Export the roots as JSON").isDisabled()).toBe(true);

  // The button selected the faulty text.
  await page.keyboard.type("tau");
  expect((await json("roots")).model.parameters).toEqual({ r: 1, tau: 0.5 });
  await field(page, "Model text").fill(source.replace("r = 1.8", "K = 3, r = 0.7").replace("(1 - ", "(K - "));
  expect((await json("roots")).model.parameters).toEqual({ K: 3, r: 0.7, tau: 0.5 });
  expect(await numberIn(page, "value of K")).toBe(3);
  expect((await exported(page, "roots", "SVG")).name).toBe("hutchinson-edited-roots.svg");
});

test.each([
  ["course", ["simulate", "--set", "r=1.7", "--until", "40"]],
  ["roots", ["analyze", "--set", "r=1.7"]],
  ["map", ["map", "--x", "tau=0:2:361", "--y", "r=0:4:361"]],
  ["diagram", ["diagram", "--set", "r=1.7", "--x", "tau=0:2:1001", "--transient", "160", "--until", "320"]],
])("the exports of the %s are the command's own, and plot reads them", async (card, [command, ...flags]) => {
  await open();
  await enter(page, "value of r", 1.7);
  if (card === "diagram") await page.getByRole("tab", { name: "Orbit diagram" }).click();
  await finished(page, card);
  const cwd = scratch();
  const expected = taumapJson([command, "hutchinson", ...flags, "-o", "own.csv"], { cwd });
  const stored = await exported(page, card, "JSON");
  expect(JSON.stringify(JSON.parse(stored.text)) === JSON.stringify(expected)).toBe(true);
  expect((await exported(page, card, "CSV")).text === readFileSync(join(cwd, "own.csv"), "utf8")).toBe(true);
  expect(taumap(["plot", stored.path, "-o", "again.svg"], { cwd }).status).toBe(0);

  const [svg, png] = [await exported(page, card, "SVG"), await exported(page, card, "PNG")];
  expect(svg.text).toMatch(/^<svg.*of hutchinson</s);
  expect(png.bytes.toString("latin1", 1, 4)).toBe("PNG");
  expect(png.bytes.readUInt32BE(16) / Number(/ width="(\d+)"/.exec(svg.text)[1])).toBeCloseTo(300 / 96, 2);
});

test("endless work leaves the page free, and is cancelled when it is no longer wanted", async () => {
  await open();
  await page.getByRole("tab", { name: "Orbit diagram" }).click();
  await field(page, "Model text").fill("param w = 1\nx' = w*y\ny' = -w*x\ninit x = 1, y = 0");
  await field(page, "value of w").waitFor();
  await finished(page, "course");
  await enter(page, "until", 1e9);
  await enter(page, "each run until", 1e9);
  await page.locator("#course").getByRole("button", { name: "Stop" }).waitFor();
  const busy = page.workers();

  await enter(page, "until", 2 * Math.PI);
  await enter(page, "each run until", 500);
  await finished(page, "course", "diagram");
  expect((await json("course")).states.x.at(-1)).toBeCloseTo(1, 4);
  expect((await json("diagram")).settings.until).toBe(500);
  await expect.poll(() => busy.some((worker) => !page.workers().includes(worker)), { timeout: 60_000 }).toBe(true);

  await enter(page, "each run until", 1e9);
  await page.locator("#diagram").getByRole("button", { name: "Stop" }).click();
  expect(await notes(page, "diagram")).toBe("Stopped before the first result.");
});

test("the page's own thread runs no WebAssembly, and needs no isolation", async () => {
  page = await openPage(browser, "about:blank");
  await page.addInitScript(() => delete window.WebAssembly);
  await page.goto(server.url);
  await finished(page, "course", "roots", "map");
  expect(await page.evaluate(() => [typeof WebAssembly, crossOriginIsolated])).toEqual(["undefined", false]);
});

test.each([320, 800])("nothing sticks out of a window %d pixels wide", async (width) => {
  await open({ viewport: { width, height: 700 } });
  await finished(page, "map");
  const outside = await page.evaluate(() =>
    [...document.querySelectorAll(".card :is(button, input, select, textarea, svg)")]
      .filter((item) => item.checkVisibility())
      .filter((item) => item.getBoundingClientRect().right > item.closest(".card").getBoundingClientRect().right)
      .map((item) => item.ariaLabel ?? item.textContent),
  );
  expect(outside).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
  expect((await field(page, "Point of the map").boundingBox()).width).toBeGreaterThan(width / 3);
});
