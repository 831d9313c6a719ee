import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { tableFromIPC } from "apache-arrow";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { builtInModel } from "../../dist/index.js";
import { gridArrow, resultArrow } from "../../dist/io/arrow-result.js";
import { writeAtomically } from "../../dist/io/atomic.js";
import { csvLines } from "../../dist/io/csv.js";
import { gridJson, gridTables } from "../../dist/io/grid-result.js";
import { jsonPieces } from "../../dist/io/json.js";
import { readStoredResult } from "../../dist/io/stored-result.js";
import { resultHeader } from "../../dist/model/record.js";
import { toAxis } from "../../dist/sweep/axis.js";
import { gather } from "../../dist/sweep/grid-sweep.js";
import { scratch } from "../support/cli.js";

const header = resultHeader("example", builtInModel("hutchinson", { set: { r: 2 } }), { until: 3 });
const states = Object.fromEntries(["__proto__", "a/*~", "t"].map((name, i) => [name, Float64Array.of(i, NaN, 1 / 3)]));
const result = {
  ...header,
  t: Float64Array.of(0, 0.1, 5e-324),
  states,
  period: Number.NaN,
  nothing: null,
  branches: [{ x: Float64Array.of(1, 2), plain: [1, Number.NaN] }, { x: new Float64Array(0) }],
};
const table = [
  { name: "t", values: result.t },
  ...Object.entries(states).map(([name, values]) => ({ name, values })),
  { name: "-x + 1", values: ['say "a, b"', "=1+1", null] },
  { name: "stable", values: [true, null, false] },
];

const block = (start, status, re, peaks) => ({
  start,
  count: 2,
  columns: { status, re: Float64Array.from(re), peaks },
});
const view = {
  header,
  axes: ["re=1:10:2:log", "tau=5,3"].map(toAxis),
  columns: { status: { labels: ["ok", "failed"] }, re: {}, peaks: { width: 2 } },
  blocks: () => [block(0, ["failed", "ok"], [NaN, 2], [[], [1, 2]]), block(2, [null, "ok"], [3, -4], [[0.5], []])],
};

async function readBack(content) {
  const path = join(scratch(), "result");
  await writeAtomically(path, content);
  return readStoredResult(path);
}

test("JSON and Arrow give back the whole result, typed arrays and NaN included", async () => {
  expect(await readBack(jsonPieces(result))).toEqual(result);
  expect(await readBack(resultArrow(result, table))).toEqual(result);
  expect(gather(await readBack(gridJson(view)))).toEqual(gather(view));
  expect(gather(await readBack(gridArrow(view)))).toEqual(gather(view));
});

test("a table with no rows is still a file of each format", async () => {
  const empty = { ...header, t: new Float64Array(0) };
  const columns = [
    { name: "t", values: empty.t },
    { name: "type", values: [] },
  ];
  expect(await readBack(resultArrow(empty, columns))).toEqual(empty);
  expect([...csvLines([columns])]).toEqual(["t,type\n"]);
});

test("JSON has null for what does not exist, and no long piece", () => {
  const json = JSON.parse([...gridJson(view)].join(""));
  expect(json).toMatchObject({ formatVersion: 1, re: [null, 2, 3, -4], status: ["failed", "ok", null, "ok"] });
  const pieces = [...jsonPieces({ t: new Float64Array(100_000).fill(Math.PI) })];
  expect(JSON.parse(pieces.join("")).t).toHaveLength(100_000);
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(200_000);
});

test("Arrow holds a plain table, with nulls and the model", () => {
  const grid = tableFromIPC(Buffer.concat([...gridArrow(view)]));
  expect(JSON.parse(grid.schema.metadata.get("taumap")).model.parameters).toEqual({ r: 2, tau: 1 });
  expect(JSON.parse(JSON.stringify(grid.get(0)))).toEqual({
    parameter_re: 1,
    tau: 5,
    status: "failed",
    re: null,
    peaks: [],
  });
  const plain = tableFromIPC(Buffer.concat([...resultArrow(result, table)]));
  expect([...plain.getChild("stable")]).toEqual([true, null, false]);
  expect([...plain.getChild("t_2")]).toEqual([2, null, 1 / 3]);
});

test("CSV has distinct names, every digit, and no cell that a spreadsheet would run", () => {
  expect(parse([...csvLines([table])].join(""))).toEqual([
    ["t", "__proto__", "a/*~", "t_2", "'-x + 1", "stable"],
    ["0", "0", "1", "2", 'say "a, b"', "true"],
    ["0.1", "", "", "", "'=1+1", ""],
    ["5e-324", ...Array(3).fill("0.3333333333333333"), "", "false"],
  ]);
  expect([...csvLines(gridTables(view))].join("")).toBe(
    "parameter_re,tau,status,re,peaks\n1,5,failed,,\n10,5,ok,2,1 2\n1,3,,3,0.5\n10,3,ok,-4,\n",
  );
});

test("a write that fails leaves the old file and nothing else", async () => {
  const folder = scratch({ "a.csv": "old" });
  function* failing() {
    yield "x".repeat(1 << 20);
    throw new Error("halfway");
  }
  await expect(writeAtomically(join(folder, "a.csv"), failing())).rejects.toThrow("halfway");
  expect([readdirSync(folder), readFileSync(join(folder, "a.csv"), "utf8")]).toEqual([["a.csv"], "old"]);
});

test("a write goes through a link, and keeps the file private", async () => {
  const folder = scratch({ "a.csv": "old" });
  const [file, link] = [join(folder, "a.csv"), join(folder, "link.csv")];
  chmodSync(file, 0o600);
  symlinkSync(file, link);
  await writeAtomically(link, "new");
  expect([readFileSync(file, "utf8"), statSync(file).mode & 0o777]).toEqual(["new", 0o600]);
});
