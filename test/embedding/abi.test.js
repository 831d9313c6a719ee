import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { compile } from "../../dist/embedding/compile.js";
import { builtInModel, map, parseModel, simulate, withValues } from "../../dist/index.js";
import { ROOT, scratch, taumapJson } from "../support/cli.js";

const instantiate = (bytes, imports) => new WebAssembly.Instance(new WebAssembly.Module(bytes), imports).exports;

/** A host that knows only what docs/embedding.md says. */
function embed(model, options) {
  const { manifest, ...modules } = compile(model, options);
  const exports = instantiate(modules.model, { core: instantiate(modules.core) });
  const view = (address, length) => new Float64Array(exports.memory.buffer, address, length);
  const store = (values) => {
    const address = exports.allocate(8 * values.length);
    view(address, values.length).set(values);
    return address;
  };
  const vectors = (sets) =>
    store(sets.flatMap((set) => manifest.parameters.map(({ name, value }) => set[name] ?? value)));
  const rows = (address, count, width) =>
    Array.from({ length: count }, (_, i) => [...view(address + 8 * i * width, width)]);
  return {
    manifest,
    exports,
    integrate(sets, times) {
      const width = times.length * manifest.integrate.columns.length;
      const [samples, outcomes] = [width, 2].map((doubles) => exports.allocate(8 * sets.length * doubles));
      const code = exports.integrate(sets.length, vectors(sets), times.length, store(times), samples, outcomes);
      return { code, samples: rows(samples, sets.length, width), outcomes: rows(outcomes, sets.length, 2) };
    },
    scan(sets) {
      const results = exports.allocate(8 * sets.length * 6);
      exports.scan(sets.length, vectors(sets), results);
      return rows(results, sets.length, 6);
    },
  };
}

test("version 1 is these exports, over a core of under 100 kB gzipped that imports nothing", () => {
  const { exports, manifest } = embed(builtInModel("hutchinson"));
  expect(Object.keys(exports).sort()).toEqual(["abiVersion", "allocate", "integrate", "memory", "scan"]);
  expect([exports.abiVersion(), manifest.abiVersion]).toEqual([1, 1]);
  const { core } = compile(builtInModel("hutchinson"));
  expect(gzipSync(core).length).toBeLessThan(100_000);
  expect(WebAssembly.Module.imports(new WebAssembly.Module(core))).toEqual([]);
});

test.each([
  ["seiqr", builtInModel("seiqr"), { rtol: 1e-8, observe: ["matured"] }],
  [
    "events, a table, a distributed and a varying delay",
    parseModel(
      `param tau = 1, u = 0
       x' = u - integral(x(t - s), s, 0, tau) / 4 - x(t - 1 - sin(t)/2) / 4
       every 3: x = x + 1
       init x = 1`,
      { tables: { u: { times: [0, 4], values: [1, 2] } } },
    ),
    { from: -1 },
  ],
])("integrate gives the bits of simulate: %s", (_, model, options) => {
  const sets = [{ tau: 0.5 }, { tau: 2 }];
  const { code, samples, outcomes } = embed(model, options).integrate(sets, [1, 10]);
  const expected = sets.map((set) => {
    const { states, observed } = simulate(withValues(model, { set }), { ...options, at: [1, 10] });
    return [0, 1].flatMap((i) => Object.values({ ...states, ...observed }).map((values) => values[i]));
  });
  expect({ code, samples, outcomes }).toEqual({ code: 0, samples: expected, outcomes: sets.map(() => [0, 10]) });
});

test("thousands of runs each land in their place, and a failed one has its status and time", () => {
  const host = embed(parseModel("param a = 1, tau = 1\nx' = -a*x(t - tau)\ninit x = 1"));
  const sets = Array.from({ length: 2500 }, (_, i) => ({ a: i / 1000, tau: i === 2000 ? -1 : 1 }));
  const { samples, outcomes } = host.integrate(sets, [0, 1]);
  for (const i of [0, 1023, 1024, 2499]) expect(samples[i]).toEqual([1, expect.closeTo(1 - i / 1000, 9)]);
  expect([host.manifest.integrate.statuses[outcomes[2000][0]], outcomes[2000][1]]).toEqual(["bad-delay", 0]);
  expect(samples[2000][1]).toBeNaN();
});

test.each([[[]], [[0]], [[2, 1]], [[-1, 1]], [[Number.NaN, 1]], [[Number.POSITIVE_INFINITY]]])(
  "the times %j are refused",
  (times) => {
    expect(embed(builtInModel("hutchinson")).integrate([{}], times).code).toBe(1);
  },
);

test("scan agrees with map, between integrations in the same instance", async () => {
  const model = builtInModel("seiqrv");
  const host = embed(model);
  const [taus, rates] = [
    [0, 10, 40],
    [0.03, 0.2],
  ];
  const expected = await map(model, { x: { name: "tau", values: taus }, y: { name: "z2", values: rates } });
  const before = host.integrate([{}], [1]);
  const results = host.scan(rates.flatMap((z2) => taus.map((tau) => ({ tau, z2 }))));
  const { statuses, kinds } = host.manifest.scan;
  for (const [i, [status, kind, ...numbers]] of results.entries()) {
    expect([statuses[status], kinds[kind]]).toEqual(["ok", expected.kind[i]]);
    expect(numbers).toEqual(["unstableRoots", "re", "im", "r0"].map((name) => expect.closeTo(expected[name][i], 9)));
  }
  expect(host.integrate([{}], [1])).toEqual(before);
});

test("a model with no parameters is integrated and scanned", () => {
  const host = embed(parseModel("x' = -x\ninit x = 1"));
  expect(host.integrate([{}, {}], [1]).samples).toEqual(Array(2).fill([expect.closeTo(Math.exp(-1), 5)]));
  expect(host.scan([{}])[0][3]).toBeCloseTo(-1, 12);
});

test.each([
  ["x' = sin(t) - x(t - 1)", /time/],
  ["x' = -integral(x(t - s), s, 0, 1)", /distributed delay/],
])("%s has no scan, and the manifest says why", (equation, reason) => {
  const { exports, manifest } = embed(parseModel(`${equation}\ninit x = 1`));
  expect([exports.scan, manifest.scan, manifest.scanRefusal]).toEqual([undefined, null, expect.stringMatching(reason)]);
});

test("a core serves one model", () => {
  const compiled = compile(builtInModel("hutchinson"));
  const core = instantiate(compiled.core);
  instantiate(compiled.model, { core });
  expect(() => instantiate(compiled.model, { core })).toThrow(WebAssembly.RuntimeError);
});

describe("the example hosts", () => {
  function output(host) {
    const cwd = scratch();
    expect(taumapJson(["compile", "mackey-glass"], { cwd })).toMatchObject({ command: "compile", abiVersion: 1 });
    const args = [join(ROOT, "examples/embedding", host), "mackey-glass-wasm"];
    const { stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
    return stdout + stderr;
  }

  test("the plain host integrates and scans", () => {
    const last = simulate(builtInModel("mackey-glass", { set: { tau: 1 } }), { at: [20] }).states.x[0];
    const lines = output("host.mjs").trim().split("\n");
    expect(lines.map((line) => /(\d) unstable \(ok\)/.exec(line)?.[1])).toEqual(["0", "0", "2", "2"]);
    expect(lines[3]).toContain(`x(20) = ${last.toFixed(6)} (ok)`);
  });

  test("the loader's host finds the Hopf point of λ + 1 + 4·exp(−λτ)", () => {
    const critical = Math.acos(-1 / 4) / Math.sqrt(15);
    expect(output("loader-host.mjs")).toBe(`stability is lost at tau = ${critical.toFixed(8)}\n`);
  });
});
