import { readFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { decodeLink, encodeLink } from "../../dist/explorer/link.js";
import { FIXTURES } from "../support/cli.js";

const tau = { name: "tau", from: 0, to: 3, log: false };
const STATE = {
  model: {
    name: "decay",
    source: "param β = 1, tau = 1\nx' = -β*x(t - tau)\ninit x = 1\n",
    set: { tau: 0.25 },
    init: { x: 2 },
  },
  tab: "map",
  roots: 4,
  course: { until: null, series: "x", log: false, nearEquilibrium: false },
  map: { x: tau, y: { name: "β", from: 0.1, to: 10, log: true } },
  diagram: { x: tau, observe: "x", transient: 50, until: 100 },
};

const linkOf = (text) => `#v1.${deflateSync(text).toString("base64url")}`;
const linkWith = (part) => linkOf(JSON.stringify({ ...STATE, ...part }));

test("a link gives back its state, in characters that an address keeps", async () => {
  const link = await encodeLink(STATE);
  expect(link).toMatch(/^#v1\.[\w-]+$/);
  expect(await decodeLink(link)).toEqual(STATE);
});

test("the stored link of version 1 is still read", async () => {
  expect(await decodeLink(readFileSync(join(FIXTURES, "explorer-link-v1.txt"), "utf8").trim())).toEqual(STATE);
});

test("a link that is cut anywhere is refused", async () => {
  const link = await encodeLink(STATE);
  for (let length = "#v1.".length; length < link.length; length += 7)
    await expect(decodeLink(link.slice(0, length))).rejects.toThrow("cut short or damaged");
});

test.each([
  ["not made by this page", "#section"],
  ["it has version 2, and this page reads version 1; open it with a newer taumap", "#v2.abc"],
  ["cut short or damaged", "#v1.%%%"],
  ["cut short or damaged", linkOf("not JSON")],
  ["more than the limit of 8 MB", linkOf(" ".repeat(9 * 2 ** 20))],
  ["state must be an object", linkOf("[]")],
  ["state.model.source must be text", linkWith({ model: { ...STATE.model, source: 1 } })],
  ["state.model.set.tau must be a finite number", linkWith({ model: { ...STATE.model, set: { tau: "1" } } })],
  ["state.tab must be one of map, diagram", linkWith({ tab: "other" })],
  ["the range of tau must rise", linkWith({ map: { x: { ...tau, from: 4 }, y: null } })],
  ["a log axis must start above 0", linkWith({ map: { x: { ...tau, log: true }, y: null } })],
])("a bad link is refused: %s", async (message, link) => {
  await expect(decodeLink(link)).rejects.toThrow(message);
});
