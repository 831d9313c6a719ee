// The page's queue of jobs, against a stand-in worker and a clock that the test moves.
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Channel } from "../../dist/explorer/page/channel.js";

let workers, reports, channel;

class StandInWorker {
  jobs = [];
  ended = false;
  constructor() {
    workers.push(this);
  }
  postMessage({ job }) {
    if (job) this.jobs.push(job);
  }
  terminate() {
    this.ended = true;
  }
  finish() {
    this.onmessage({ data: { type: "end", fault: null } });
  }
}

beforeEach(() => {
  vi.useFakeTimers();
  vi.stubGlobal("window", globalThis).stubGlobal("Worker", StandInWorker).stubGlobal("WORKER_SOURCE", "");
  [workers, reports] = [[], []];
  channel = new Channel((_, isStale) => reports.push(isStale ? "stale" : "current"));
});
afterEach(() => vi.useRealTimers().unstubAllGlobals());

test("jobs that are replaced while they wait are skipped", () => {
  for (const job of ["a", "b", "c"]) channel.run(job);
  workers[0].finish();
  workers[0].finish();
  vi.runAllTimers();
  expect(workers).toMatchObject([{ jobs: ["a", "c"], ended: false }]);
  expect(reports).toEqual(["stale", "current"]);
});

test("a stale job that does not stop loses its worker, but only once the requests pause", () => {
  for (let job = 1; job <= 100; job++) {
    channel.run(job);
    vi.advanceTimersByTime(100);
  }
  expect(workers).toMatchObject([{ jobs: [1], ended: false }]);
  vi.runAllTimers();
  expect(workers).toMatchObject([{ ended: true }, { jobs: [100], ended: false }]);
});

test("a job that is cancelled during its pause never starts", () => {
  channel.run("a", 200);
  channel.cancel();
  vi.runAllTimers();
  expect(workers).toEqual([]);
});
