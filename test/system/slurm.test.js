import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { CLI, ROOT, scratch, taumap } from "../support/cli.js";

const PATIENCE = { timeout: 200_000, interval: 100 };
const MODEL = "it's a $model.dde";

describe.skipIf(process.getuid?.() !== 0)("on a one-node Slurm, which only root can start", () => {
  let cluster;
  let env;

  /** Runs a program inside the cluster's network. */
  function run(words, cwd = ROOT) {
    const enter = [`--target=${cluster.pid}`, "--net", "--uts"];
    const { status, stdout, stderr } = spawnSync("nsenter", [...enter, ...words], { cwd, env, encoding: "utf8" });
    expect(status, stderr).toBe(0);
    return stdout;
  }

  const queueEmpties = () => expect.poll(() => run(["squeue", "--noheader"]), PATIENCE).toBe("");
  const submit = (words, cwd) => run([process.execPath, CLI, ...words], cwd);
  const jobsIn = (text) => [...text.matchAll(/^submitted job (?:array )?(\d+)/gm)].map(([, id]) => id);
  const partsIn = (cwd) => join(cwd, readdirSync(cwd).find((name) => name.includes(".parts-")) ?? "none");

  function awkwardFolder() {
    const folder = join(scratch(), `a "b" it's $(touch x) 50%j`);
    mkdirSync(folder);
    writeFileSync(join(folder, MODEL), readFileSync(join(ROOT, "models/seiqrv.dde")));
    return folder;
  }

  function expectSameAsLocal(sweep, cwd, output) {
    expect(taumap([...sweep, "-o", "local.arrow"], { cwd }).status).toBe(0);
    expect(readFileSync(join(cwd, output)).equals(readFileSync(join(cwd, "local.arrow")))).toBe(true);
  }

  beforeAll(async () => {
    const folder = scratch();
    env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/sbin`, SLURM_CONF: join(folder, "slurm.conf") };
    cluster = spawn("unshare", ["--net", "--uts", "sh", join(ROOT, "test/system/slurm-cluster.sh"), folder], { env });
    let log = "";
    for (const stream of [cluster.stdout, cluster.stderr]) stream.on("data", (text) => (log += text));
    await vi.waitFor(() => expect(log).toMatch(/^started$/m), { timeout: 30_000 });
    await vi.waitFor(() => expect(run(["sinfo", "--noheader", "--format=%T"]), log).toBe("idle\n"), {
      timeout: 60_000,
    });
  });

  afterAll(async () => {
    cluster.stdin.end();
    if (cluster.exitCode === null) await once(cluster, "exit");
  });

  test("an array and its merge give the bits of a local run, in a folder with spaces and quotes", async () => {
    const cwd = awkwardFolder();
    const sweep = ["map", MODEL, "--x", "tau=0:40:200", "--y", "z2=0.03:0.4:100", "--set", "z1=0.1"];
    const slurm = ["--slurm", "3", "--sbatch=--comment=it's two words", "--sbatch", "-t 7 -p test"];
    const jobs = jobsIn(submit([...sweep, "-o", "o'ut `id`.arrow", "-o", "map.png", ...slurm], cwd));
    expect(jobs).toHaveLength(2);
    for (const job of jobs)
      expect(run(["scontrol", "show", "job", job])).toMatch(/TimeLimit=00:07:00.*Comment=it's two words/s);
    await queueEmpties();
    expect(readFileSync(join(partsIn(cwd), "merge.log"), "utf8")).toContain("wrote map.png");
    expectSameAsLocal(sweep, cwd, "o'ut `id`.arrow");
    expect(existsSync(join(cwd, "x"))).toBe(false);
  });

  test("a requeued shard resumes", async () => {
    const cwd = awkwardFolder();
    const sweep = ["map", MODEL, "--x", "tau=0:40:1000", "--y", "z2=0.03:0.4:600"];
    const [array] = jobsIn(submit([...sweep, "-o", "out.arrow", "--slurm", "1"], cwd));
    const shard = join(partsIn(cwd), "1.shard");
    const size = () => statSync(shard, { throwIfNoEntry: false })?.size ?? 0;
    await expect.poll(size, { ...PATIENCE, interval: 10 }).toBeGreaterThan(500_000);
    run(["scontrol", "requeue", `${array}_1`]);
    await queueEmpties();
    expect(readFileSync(join(partsIn(cwd), "1.log"), "utf8")).toMatch(/resuming: .* holds [\d,]+ points/);
    expectSameAsLocal(sweep, cwd, "out.arrow");
  });

  test("a printed script submits the jobs, which refuse a model that was edited since", async () => {
    const cwd = awkwardFolder();
    const words = ["map", MODEL, "--x", "tau=0:40:50", "-o", "out.csv", "--slurm", "2", "--print-script"];
    writeFileSync(join(cwd, "submit.sh"), submit(words, cwd));
    expect(run(["squeue", "--noheader"])).toBe("");
    writeFileSync(join(cwd, MODEL), "param tau = 1\nx' = -x(t - tau)\ninit x = 1");
    run(["sh", "submit.sh"], cwd);
    await queueEmpties();
    expect(readFileSync(join(partsIn(cwd), "2.log"), "utf8")).toContain("changed after this job was submitted");
    expect(existsSync(join(cwd, "out.csv"))).toBe(false);
  });
});
