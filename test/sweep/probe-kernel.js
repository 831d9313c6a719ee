// A kernel that shows where and what it computed, and misbehaves on request.
import { threadId } from "node:worker_threads";
import { InputError } from "../../dist/model/errors.js";

const MISHAPS = {
  exit: () => process.exit(3),
  throw: () => null.property,
  refuse() {
    throw new InputError("this job is refused");
  },
  hang() {
    for (;;);
  },
};

export const kernel = {
  name: import.meta.url.replace(/\.js$/, ""),
  prepare:
    ({ mishap, at, millisecondsPerTile = 0 }) =>
    ({ index, start, count }, columns) => {
      if (index === at) MISHAPS[mishap]();
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, millisecondsPerTile);
      for (let i = 0; i < count; i++) {
        const point = start + i;
        columns.root[i] = Math.sqrt(point);
        columns.thread[i] = threadId;
        if (point % 3 < 2) columns.remainder[i] = point % 3;
        columns.digits.set([...String(point % 1000)].map(Number), 3 * i);
      }
    },
};

export function probeSweep({ points = 1000, tileSize = 64, secondsPerPoint = 1, ...job } = {}) {
  const columns = { remainder: { labels: ["zero", "one"] }, root: {}, digits: { width: 3 }, thread: {} };
  return { kernel, job, columns, points, tileSize, secondsPerPoint };
}
