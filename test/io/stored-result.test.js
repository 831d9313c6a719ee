// test/fixtures/results holds files as version 1 of each format wrote them. They must stay readable.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { builtInModel, InputError, map, readResult, simulate, writeResult } from "../../dist/index.js";
import { FIXTURES, refusal, scratch, taumap, taumapJson } from "../support/cli.js";

const stored = (name) => join(FIXTURES, "results", name);
const FILES = ["simulate.json", "simulate.arrow", "map.json", "map.arrow", "map.checkpoint"];

test.each(["simulate.json", "simulate.arrow"])("%s is read", async (name) => {
  const { command, t, states } = await readResult(stored(name));
  expect([command, t]).toEqual(["simulate", Float64Array.of(0, 0.5, 1)]);
  // Until t = 1, x = 0.5·exp(0.9·t).
  expect(states.x[2]).toBeCloseTo(0.5 * Math.exp(0.9), 5);
});

test.each([
  [["plot", stored("map.json")]],
  [["plot", stored("map.arrow")]],
  [["plot", stored("map.checkpoint")]],
  [["merge", stored("map.1-of-2.shard"), stored("map.2-of-2.shard")]],
])("%j is read", (args) => {
  const { axes, unstableRoots, status } = taumapJson(args);
  expect(axes.map(({ values }) => values)).toEqual([
    [0, 1, 2],
    [1, 2],
  ]);
  // A pair of roots crosses at r·tau = π/2.
  expect([unstableRoots, status]).toEqual([[0, 0, 2, 0, 2, 2], Array(6).fill("ok")]);
});

test.each([
  ["family.json", ".svg"],
  ["diagram.json", ".svg"],
  ["evidence.json", ".csv"],
  ["branch.json", ".svg"],
  ["curves.json", ".svg"],
  ["orbit.json", ".svg"],
  ["report.json", ".html"],
])("%s opens whole, and gives its %s", (name, extension) => {
  const cwd = scratch();
  expect(taumapJson(["plot", stored(name), "-o", `out${extension}`], { cwd })).toEqual(
    JSON.parse(readFileSync(stored(name), "utf8")),
  );
  expect(readFileSync(join(cwd, `out${extension}`), "utf8")).toMatch(/hutchinson|periodic/);
});

test("a diagram's lists of peaks come back from Arrow", async () => {
  expect(await readResult(stored("diagram.arrow"))).toEqual(await readResult(stored("diagram.json")));
});

test.each([
  [["simulate", "seiqr", "--until", "50"]],
  [["analyze", "seiqrv"]],
  [["map", "seiqrv", "--x", "tau=0:40:30", "--y", "z2=0.03:0.4:20"]],
  [["branch", "hutchinson", "--x", "r=1:2"]],
])("plot draws the picture of %j again", (args) => {
  const cwd = scratch();
  taumap([...args, "-o", "a.svg", "-o", "a.json", "-o", "a.arrow"], { cwd });
  for (const source of ["a.json", "a.arrow"]) {
    expect(taumap(["plot", source, "-o", `${source}.svg`], { cwd }).status).toBe(0);
    expect(readFileSync(join(cwd, `${source}.svg`), "utf8")).toBe(readFileSync(join(cwd, "a.svg"), "utf8"));
  }
});

test("the library writes a result and reads the same one back", async () => {
  const model = builtInModel("hutchinson");
  for (const result of [simulate(model, { until: 3 }), await map(model, { x: "tau=0:2:7" })]) {
    for (const name of ["a.json", "a.arrow"]) {
      const path = join(scratch(), name);
      await writeResult(path, result);
      expect(await readResult(path)).toEqual(result);
    }
  }
});

test.each([
  ["t,x\n0,1\n", /is not a result in JSON or Arrow/],
  ['{"a": 1}', /is not a result of taumap/],
  ['{"formatVersion": 2}', /needs a newer taumap/],
  ['{"formatVersion": 1, "command": "../main", "model": {"name": "", "source": ""}}', /not an analysis/],
  ['{"formatVersion": 1, "command": "simulate", "model": {"name": "", "source": ""}}', /not a whole result/],
])("plot refuses %j", (text, message) => {
  expect(refusal(["plot", "a.json"], { cwd: scratch({ "a.json": text }) })).toMatch(message);
});

test.each(FILES)("a damaged %s is read or is refused as bad input", async (name) => {
  const [original, path] = [readFileSync(stored(name)), join(scratch(), name)];
  const place = fc.noBias(fc.nat(original.length - 1));
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('09-e"[]{},')));
  let refused = 0;
  const property = fc.asyncProperty(
    fc.array(fc.tuple(place, byte), { minLength: 1, maxLength: 3 }),
    fc.option(place, { freq: 2 }),
    async (edits, end) => {
      const bytes = Buffer.from(original);
      for (const [at, value] of edits) bytes[at] = value;
      writeFileSync(path, bytes.subarray(0, end ?? undefined));
      await readResult(path).catch((error) => {
        expect(error, error.stack).toBeInstanceOf(InputError);
        refused++;
      });
    },
  );
  await fc.assert(property, { seed: 7, numRuns: Number(process.env.FUZZ_RUNS ?? 300) });
  expect(refused).toBeGreaterThan(100);
});
