import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { CLI, refusal, scratch, startTaumap, taumap } from "../support/cli.js";

const SWEEP = ["map", "hutchinson", "--x", "tau=0:3:500", "--y", "r=0.1:2:400"];
const TO_FILE = [...SWEEP, "-o", "out.arrow", "--workers", "2"];
const CHECKPOINT = "out.arrow.checkpoint";

let unbroken;
beforeAll(() => {
  const cwd = scratch();
  taumap([...SWEEP, "-o", "out.arrow", "--workers", "1"], { cwd });
  unbroken = readFileSync(join(cwd, "out.arrow"));
});

function expectResumeToFinish(cwd) {
  expect(existsSync(join(cwd, "out.arrow"))).toBe(false);
  const { status, stderr } = taumap([...TO_FILE, "--resume"], { cwd });
  expect(status, stderr).toBe(0);
  expect(stderr).toMatch(/resuming: out.arrow.checkpoint holds [\d,]+ points/);
  expect(readFileSync(join(cwd, "out.arrow")).equals(unbroken)).toBe(true);
  expect(readdirSync(cwd)).toEqual(["out.arrow"]);
}

/** Options under which each worker runs `code` in place of handing back its fourth message. */
function sabotage(code) {
  const script = `const threads = require("node:worker_threads");
    const post = MessagePort.prototype.postMessage;
    let messages = 0;
    if (!threads.isMainThread) MessagePort.prototype.postMessage = function (...args) {
      if (++messages < 4) post.apply(this, args); else { ${code} }
    };`;
  const preload = join(scratch({ "sabotage.cjs": script }), "sabotage.cjs");
  return { env: { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(preload)}` } };
}

describe("--resume gives the bits of an unbroken run", () => {
  test.each([
    ["SIGINT", { status: 130 }],
    ["SIGKILL", { signal: "SIGKILL" }],
  ])("after %s", async (signal, ending) => {
    const cwd = scratch();
    const { child, finished } = startTaumap(TO_FILE, { cwd, ...sabotage("for (;;);") });
    const size = () => statSync(join(cwd, CHECKPOINT), { throwIfNoEntry: false })?.size ?? 0;
    await expect.poll(size, { timeout: 60_000 }).toBeGreaterThan(200_000);
    child.kill(signal);
    expect(await finished).toMatchObject(ending);
    expectResumeToFinish(cwd);
  });

  test("after a worker crashed", () => {
    const cwd = scratch();
    const { status, stderr } = taumap(TO_FILE, { cwd, ...sabotage("process.exit(9);") });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/--resume\nerror: a worker failed/)]);
    expectResumeToFinish(cwd);
  });

  test.skipIf(process.platform === "win32")("after the disk took no more, and a stored byte went bad", () => {
    const cwd = scratch();
    const limited = ["-c", 'ulimit -f 2000 && exec "$@"', "sh", process.execPath, CLI, ...TO_FILE];
    const { status, stderr } = spawnSync("sh", limited, { cwd, encoding: "utf8" });
    expect([status, stderr]).toEqual([1, expect.stringContaining(`error: cannot write ${CHECKPOINT}`)]);
    const bytes = readFileSync(join(cwd, CHECKPOINT));
    bytes[10_000] ^= 1;
    writeFileSync(join(cwd, CHECKPOINT), bytes);
    expectResumeToFinish(cwd);
  });
});

describe("a checkpoint of another sweep", () => {
  const SMALL = ["map", "hutchinson", "--x", "tau=0:2:5"];
  let cwd;
  beforeAll(() => {
    cwd = scratch({ "notes.txt": "precious" });
    expect(taumap([...SMALL, "--checkpoint", "kept"], { cwd }).status).toBe(0);
  });

  test.each([
    [["map", "mackey-glass", "--x", "tau=0:2:5"], "another model"],
    [["map", "hutchinson", "--x", "tau=0:3:5"], "another grid"],
    [[...SMALL, "--set", "r=1"], "other parameter or start values"],
    [[...SMALL, "--shard", "1/2"], "shard 1/1"],
  ])("is refused by %j --resume", (args, reason) => {
    expect(refusal([...args, "--checkpoint", "kept", "--resume"], { cwd })).toContain(`it comes from ${reason}`);
  });

  test("is never overwritten, nor is any other file", () => {
    const before = readFileSync(join(cwd, "kept"));
    const other = [...SWEEP, "--init", "x=2"];
    expect(refusal([...other, "--checkpoint", "kept"], { cwd })).toContain("remove it, or name another file");
    expect(refusal([...other, "--checkpoint", "notes.txt"], { cwd })).toContain("is not a checkpoint");
    copyFileSync(join(cwd, "kept"), join(cwd, "a.json.checkpoint"));
    expect(taumap([...other, "-o", "a.json"], { cwd }).status).toBe(0);
    expect(readFileSync(join(cwd, "a.json.checkpoint.old"))).toEqual(before);
    expect(readFileSync(join(cwd, "notes.txt"), "utf8")).toBe("precious");
  });
});

describe("shards", () => {
  const part = (k) => `out.arrow.${k}-of-3.shard`;
  let cwd;
  beforeAll(() => {
    cwd = scratch();
    for (const k of [1, 2, 3]) expect(taumap([...TO_FILE, "--shard", `${k}/3`], { cwd }).stdout).toContain(part(k));
  });

  test("merge to the bits of one run, in any order", () => {
    expect(taumap(["merge", part(3), part(1), part(2), "-o", "out.arrow"], { cwd }).status).toBe(0);
    expect(readFileSync(join(cwd, "out.arrow")).equals(unbroken)).toBe(true);
  });

  test("that are missing, repeated, foreign or unfinished are all named", () => {
    taumap(["map", "hutchinson", "--x", "tau=0:1:9", "--shard", "2/3", "-o", "other.shard"], { cwd });
    writeFileSync(join(cwd, "cut.shard"), readFileSync(join(cwd, part(3))).subarray(0, -1));
    const message = refusal(["merge", "other.shard", part(1), part(1), "cut.shard", "-o", "bad.csv"], { cwd });
    expect(message).toMatch(/other.shard is foreign: .* another grid/);
    expect(message).toContain("shard 1/3 is repeated");
    expect(message).toContain("cut.shard is unfinished");
    expect(message).toContain("missing: shard 2/3");
    expect(existsSync(join(cwd, "bad.csv"))).toBe(false);
  });

  test("of a diagram merge too, and may be empty", () => {
    const diagram = [
      "diagram",
      "hutchinson",
      "--x",
      "r=1:2:20",
      "--observe",
      "x",
      "--transient",
      "50",
      "--until",
      "90",
    ];
    const folder = scratch();
    for (const shard of ["1/2", "2/2"]) taumap([...diagram, "--shard", shard], { cwd: folder });
    expect(taumap(["merge", folder, "--json"]).stdout).toBe(taumap([...diagram, "--json"]).stdout);
    expect(readdirSync(folder)).toEqual(["taumap-diagram.1-of-2.shard", "taumap-diagram.2-of-2.shard"]);
  });
});

test.each([
  [["--shard", "0/2"], /expected K\/N/],
  [["--slurm", "2"], /needs -o/],
  [["--print-script"], /need --slurm/],
  [["--slurm", "2", "-o", "a.csv", "--sbatch=--array=1-9"], /cannot pass --array/],
])("%j is bad input", (flags, message) => {
  expect(refusal([...SWEEP, ...flags])).toMatch(message);
});
