// The explorer as static files, and its links.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { launchBrowser, serveFolder } from "../support/browser.js";
import { FIXTURES, scratch, taumap } from "../support/cli.js";
import { enter, exported, field, finished, notes, numberIn, openPage } from "../support/explorer.js";

const MARKUP = `</script><img src=x onerror="document.title='run'"><!-- $& `;
const SOURCE = `# ${MARKUP}\nparam constructor = 1, __proto__ = 0.5, β = 1\nx' = -β*x(t - __proto__) + constructor\ninit x = 0\n`;

let browser, folder, server, page;
beforeAll(async () => {
  const cwd = scratch({ "<b>own.dde": SOURCE });
  expect(taumap(["explore", "<b>own.dde", "--set", "beta=2", "--static", "site/deep"], { cwd }).status).toBe(0);
  folder = join(cwd, "site");
  [browser, server] = await Promise.all([launchBrowser(), serveFolder(folder)]);
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));
afterEach(async () => {
  await page.close();
  expect(page.faults).toEqual([]);
});

const address = (fragment = "") => `${server.url}deep/${fragment}`;
const controls = () =>
  page.evaluate(() =>
    [...document.querySelectorAll("input, select, textarea, [role=tab]")].map((item) => [
      item.value,
      item.checked,
      item.ariaSelected,
    ]),
  );

test("the files work with no server, and users' text stays text", async () => {
  page = await openPage(browser, pathToFileURL(join(folder, "deep/index.html")).href);
  await finished(page, "course", "roots", "map");
  expect(await notes(page, "roots")).toMatch(/: stable.*State: x = 0\.5/);
  expect(await field(page, "Model text").inputValue()).toBe(SOURCE);
  await enter(page, "value of __proto__", 1);
  await finished(page, "roots");
  expect(await notes(page, "roots")).toMatch(/: unstable/);
  expect((await exported(page, "map", "SVG")).text).toContain("&lt;b&gt;own.dde");

  await field(page, "Model text").fill(`x' = ${MARKUP}`);
  await page.locator("#backdrop mark").waitFor();
  expect(await page.locator("img, b").count()).toBe(0);
  expect(await page.title()).toBe("<b>own.dde · taumap");
});

test("a link restores every control", async () => {
  page = await openPage(browser, address(), { permissions: ["clipboard-read", "clipboard-write"] });
  await field(page, "Open a built-in model").selectOption("mackey-glass");
  await enter(page, "value of n", 9.6);
  await enter(page, "until", 55);
  await enter(page, "count of roots", 3);
  await field(page, "y parameter").selectOption("n");
  await field(page, "log y").check();
  await page.getByRole("tab", { name: "Orbit diagram" }).click();
  await enter(page, "observe", "x(t - tau)");
  await page.getByRole("button", { name: "Copy link" }).click();
  await page.getByRole("button", { name: "Copied" }).waitFor();
  const [link, before] = [await page.evaluate(() => navigator.clipboard.readText()), await controls()];
  await page.close();

  page = await openPage(browser, link);
  await finished(page, "course", "roots");
  expect(await controls()).toEqual(before);
  expect(await numberIn(page, "value of n")).toBe(9.6);
});

test("a stored link of version 1 opens", async () => {
  page = await openPage(browser, address(readFileSync(join(FIXTURES, "explorer-link-v1.txt"), "utf8").trim()));
  await finished(page, "roots");
  expect([await numberIn(page, "value of tau"), await numberIn(page, "x to")]).toEqual([0.25, 3]);
});

test("a bad link says why, and the page still works", async () => {
  page = await openPage(browser, address("#v1.eJyrVs"));
  await finished(page, "roots");
  expect(await page.getByRole("alert").textContent()).toMatch(/^This link cannot be opened: it is cut short/);
  await enter(page, "value of β", 3);
  await page.evaluate(() => location.assign("#v7.abc"));
  await page.getByText("it has version 7").waitFor();
  expect(await numberIn(page, "value of β")).toBe(3);
});

test("Back returns to the text that a built-in model replaced", async () => {
  page = await openPage(browser, address());
  await finished(page, "roots");
  await field(page, "Model text").fill("param mine = 4\nx' = -x\ninit x = mine");
  await field(page, "Open a built-in model").selectOption("hutchinson");
  await field(page, "value of r").waitFor();
  await page.goBack();
  expect(await numberIn(page, "value of mine")).toBe(4);
});

test("a model that depends on time is simulated, and the other plots say why they are empty", async () => {
  page = await openPage(browser, address());
  await finished(page, "roots");
  await field(page, "Model text").fill("x' = sin(t) - x(t - 1)\ninit x = 1");
  await page.locator("#roots .notes", { hasText: /^No roots: .*time/ }).waitFor();
  await finished(page, "course");
  expect(await notes(page, "map")).toMatch(/needs a parameter/);
});
