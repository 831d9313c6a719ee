import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { launchBrowser, serveFolder } from "../support/browser.js";
import { ROOT, scratch, taumap } from "../support/cli.js";

test("the example page runs a compiled model as its slider moves", async () => {
  const cwd = scratch();
  expect(taumap(["compile", "mackey-glass", "-o", "compiled"], { cwd }).status).toBe(0);
  copyFileSync(join(ROOT, "examples/embedding/index.html"), join(cwd, "index.html"));
  const [browser, server] = await Promise.all([launchBrowser(), serveFolder(cwd)]);
  onTestFinished(() => Promise.all([browser.close(), server.close()]));
  const page = await browser.newPage();
  await page.goto(server.url);
  const summary = () => page.locator("output:not(:empty)").textContent();
  // The Hopf point is at tau = 0.4708.
  expect(await summary()).toMatch(/^tau = 1: the equilibrium is unstable/);
  await page.getByLabel("Delay").fill("0.47");
  expect(await summary()).toMatch(/^tau = 0.47: the equilibrium is stable/);
  expect((await page.locator("polyline").getAttribute("points")).split(" ")).toHaveLength(801);
});
