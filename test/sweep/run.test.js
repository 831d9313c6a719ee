import { threadId } from "node:worker_threads";
import { expect, test } from "vitest";
import { InputError } from "../../dist/index.js";
import { toAxis } from "../../dist/sweep/axis.js";
import { decodeColumns } from "../../dist/sweep/columns.js";
import { gather } from "../../dist/sweep/grid-sweep.js";
import { runSweep } from "../../dist/sweep/run.js";
import { tileComputer } from "../../dist/sweep/sweep.js";
import { kernel, probeSweep } from "./probe-kernel.js";

const threadsOf = ({ thread }) => new Set(thread);

test("every point lands in its place, with labels and lists decoded", async () => {
  const sweep = probeSweep({ secondsPerPoint: 0 });
  const { root, remainder, digits } = decodeColumns(sweep.columns, await runSweep(sweep));
  expect(root).toEqual(Float64Array.from({ length: 1000 }, (_, i) => Math.sqrt(i)));
  expect(remainder.slice(63, 67)).toEqual(["zero", "one", null, "zero"]);
  expect([digits[7], digits[64], digits[999]]).toEqual([[7], [6, 4], [9, 9, 9]]);
});

test("a small job stays in this thread, a large one goes to the pool, and the columns are the same", async () => {
  const here = await runSweep(probeSweep({ secondsPerPoint: 0 }), { workers: 2 });
  const pooled = await runSweep(probeSweep({ millisecondsPerTile: 5 }), { workers: 2 });
  expect(threadsOf(here)).toEqual(new Set([threadId]));
  expect(threadsOf(pooled).size).toBe(2);
  expect(threadsOf(pooled)).not.toContain(threadId);
  expect({ ...pooled, thread: null }).toEqual({ ...here, thread: null });
});

test("a job that turns out slower than its estimate moves to the pool", async () => {
  const result = await runSweep(probeSweep({ secondsPerPoint: 0, millisecondsPerTile: 50 }), { workers: 2 });
  expect(result.thread[0]).toBe(threadId);
  expect(result.thread[999]).not.toBe(threadId);
});

const SHORT_TILES = { points: 64 * 64, secondsPerPoint: 5e-4, millisecondsPerTile: 40 };

test("with short tiles this thread stands in for one of the workers", async () => {
  const result = await runSweep(probeSweep(SHORT_TILES), { workers: 2 });
  expect(threadsOf(result)).toContain(threadId);
  expect(threadsOf(result).size).toBeGreaterThan(1);
  expect(result.root).toEqual(result.root.map((_, i) => Math.sqrt(i)));
});

test("it hands over to a worker when the tiles turn out long", async () => {
  const sweep = probeSweep({ ...SHORT_TILES, points: 32 * 64, millisecondsPerTile: 260 });
  const { thread } = await runSweep(sweep, { workers: 2 });
  expect(thread.filter((id) => id === threadId)).toHaveLength(64);
  expect(new Set(thread).size).toBe(3);
});

test("a failure there stops the workers too", async () => {
  await expect(runSweep(probeSweep({ ...SHORT_TILES, mishap: "refuse", at: 0 }), { workers: 2 })).rejects.toThrow(
    InputError,
  );
});

test("progress rises from nothing to all of the points", async () => {
  const seen = [];
  await runSweep(probeSweep(), { workers: 2, onProgress: ({ done, total }) => seen.push(done / total) });
  expect(seen).toEqual(seen.toSorted((a, b) => a - b));
  expect([seen[0], seen.at(-1), seen.length]).toEqual([0, 1, 17]);
});

test.each([
  ["this thread", { secondsPerPoint: 0 }, 1],
  ["a pool with a tile that never ends", { mishap: "hang", at: 1 }, 2],
])("an abort stops %s", async (_, job, workers) => {
  const controller = new AbortController();
  let calls = 0;
  const onProgress = ({ done }) => {
    calls++;
    if (done > 0) controller.abort(new Error("enough"));
  };
  await expect(runSweep(probeSweep(job), { workers, signal: controller.signal, onProgress })).rejects.toThrow("enough");
  expect(calls).toBe(2);
});

test.each(["exit", "throw"])("a worker that fails by %s ends the sweep with an error", async (mishap) => {
  await expect(runSweep(probeSweep({ mishap, at: 3 }), { workers: 2 })).rejects.toThrow(/^a worker failed/);
});

test("a kernel that cannot be loaded ends the sweep with an error", async () => {
  const sweep = { ...probeSweep(), kernel: { ...kernel, name: "absent" } };
  await expect(runSweep(sweep, { workers: 2 })).rejects.toThrow(/^a worker failed.*absent/);
});

test("bad input found in a worker is still bad input", async () => {
  await expect(runSweep(probeSweep({ mishap: "refuse", at: 3 }), { workers: 2 })).rejects.toThrow(InputError);
});

test("another executor can be brought, and is closed", async () => {
  let closed = false;
  const executor = ({ job, columns }) => {
    const compute = tileComputer(kernel, job, columns);
    return { concurrency: 3, run: async (tile) => compute(tile), close: () => (closed = true) };
  };
  const { root } = await runSweep(probeSweep({ secondsPerPoint: 0 }), { executor });
  expect([root[900], closed]).toEqual([30, true]);
});

test("too many points for memory, and a bad number of workers, are refused", async () => {
  await expect(runSweep(probeSweep({ points: 1e9 }))).rejects.toThrow(/limit for a result in memory/);
  await expect(runSweep(probeSweep(), { workers: 0 })).rejects.toThrow(/workers must be at least 1/);
});

test("thinning keeps the ends and the short axes, and each value stays with its point", () => {
  const axes = ["a=0:100:101", "b=0:2:3", "c=0:50:51"].map(toAxis);
  const code = (a, b, c) => a + 1000 * b + 10_000 * c;
  const all = Float64Array.from({ length: 101 * 3 * 51 }, (_, i) =>
    code(i % 101, Math.floor(i / 101) % 3, Math.floor(i / 303)),
  );
  function* blocks() {
    for (let start = 0; start < all.length; start += 77) {
      const value = all.subarray(start, start + 77);
      yield { start, count: value.length, columns: { value } };
    }
  }
  const view = { header: {}, axes, columns: { value: {} }, blocks };
  expect(gather(view).value).toEqual(all);
  const thin = gather(view, 400);
  const [a, b, c] = thin.axes.map(({ values }) => [...values]);
  expect([a.length, a[0], a.at(-1), b, c.at(-1)]).toEqual([11, 0, 100, [0, 1, 2], 50]);
  expect([...thin.value]).toEqual(c.flatMap((k) => b.flatMap((j) => a.map((i) => code(i, j, k)))));
});
