import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/cli.js";

/** Each may import only those before it. docs/architecture.md has the same order. */
// biome-ignore format: one line
const LAYERS = ["generated", "model", "codegen", "engine", "simulation", "analysis", "continuation", "embedding", "fit", "sweep", "plot", "report", "io", "explorer", "cli"];
const MAY_USE_NODE = ["io", "cli", join("sweep", "node")];

const files = readdirSync(join(ROOT, "src"), { recursive: true }).filter(
  (file) => file.endsWith(".ts") && file.includes(sep),
);
const imports = files.flatMap((file) => {
  const text = readFileSync(join(ROOT, "src", file), "utf8");
  return [...text.matchAll(/(?:from |import\()"([^"]+)"/g)].map(([, target]) => ({ file, target }));
});
const layerOf = (file) => LAYERS.indexOf(file.split(sep)[0]);

test("imports point one way", () => {
  const inside = imports.filter(({ target }) => target.startsWith("."));
  expect(inside.length).toBeGreaterThan(500);
  const isForward = ({ file, target }) => {
    const reached = layerOf(join(dirname(file), target));
    return reached >= 0 && reached <= layerOf(file);
  };
  expect(inside.filter((item) => !isForward(item))).toEqual([]);
});

test("only the outer layers import from Node", () => {
  const users = imports.filter(({ target }) => target.startsWith("node:")).map(({ file }) => file);
  expect(users).not.toEqual([]);
  expect(users.filter((file) => !MAY_USE_NODE.some((folder) => file.startsWith(folder + sep)))).toEqual([]);
});
