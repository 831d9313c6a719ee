// Starts `taumap explore`, and works its page as a user would.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { startTaumap } from "./cli.js";

/** Serves on a free port. Gives `{ url, stop }`; `stop` presses Ctrl-C and gives the command's outcome. */
export async function startExplorer(args = [], options = {}) {
  const { child, finished } = startTaumap(["explore", ...args, "--port", "0"], { timeout: 900_000, ...options });
  const failed = finished.then(({ stderr }) => [`the server ended: ${stderr}`]);
  const [line] = await Promise.race([once(child.stdout, "data"), failed]);
  expect(line).toMatch(/^http:/);
  return { url: line.trim(), stop: () => child.kill("SIGINT") && finished };
}

/** `page.faults` collects uncaught errors and what the browser logs as one, such as a blocked script. */
export async function openPage(browser, url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, ...options });
  page.setDefaultTimeout(120_000);
  page.faults = [];
  page.on("pageerror", (error) => page.faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && page.faults.push(message.text()));
  await page.goto(url);
  return page;
}

/** Waits until each of these cards shows its finished result. */
export async function finished(page, ...cards) {
  for (const card of cards) await page.locator(`#${card}[data-phase="done"]`).waitFor();
}

export const field = (page, name) => page.getByLabel(name, { exact: true }).filter({ visible: true });

export async function enter(page, name, value) {
  await field(page, name).fill(String(value));
  await field(page, name).press("Enter");
}

export async function numberIn(page, name) {
  return Number(await field(page, name).inputValue());
}

export const notes = (page, card) => page.locator(`#${card} .notes`).textContent();

/** Gives `{ name, path, bytes, text }` of what a card's export button downloads. */
export async function exported(page, card, format) {
  const button = page.locator(`#${card} .exports`).getByText(format, { exact: true });
  const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
  const path = await download.path();
  const bytes = readFileSync(path);
  return { name: download.suggestedFilename(), path, bytes, text: bytes.toString() };
}

/** The page's coordinates of a place in the frame of a plot, given as fractions from its lower left corner. */
export async function placeIn(page, name, across, up) {
  const { x, y, width, height } = await field(page, name).boundingBox();
  return [x + across * width, y + (1 - up) * height];
}
