// The package as its users get it, installed outside the checkout.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { launchBrowser, outputOfPage, serveFolder } from "../support/browser.js";
import { ROOT, scratch } from "../support/cli.js";

// What npm tells its scripts about this checkout must not reach the projects made here.
const env = Object.fromEntries(Object.entries(process.env).filter(([key]) => !/^(npm_|NODE_ENV$)/.test(key)));
const tool = (name) => join(ROOT, "node_modules/.bin", name);

function run(program, args, cwd) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, env, encoding: "utf8", timeout: 280_000 });
  expect(status, `${program} ${args.join(" ")}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

function install(source) {
  const project = scratch({ "package.json": '{ "private": true, "type": "module" }' });
  run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", source], project);
  return project;
}

/** A repository of the working tree, so that uncommitted changes are tested too. */
function repository() {
  const folder = scratch();
  const files = run("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], ROOT).split("\0");
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  const identity = ["-c", "user.name=test", "-c", "user.email=test@localhost"];
  for (const args of [
    ["init", "-q"],
    ["add", "."],
    [...identity, "commit", "-qm", "Test"],
  ])
    run("git", args, folder);
  return `git+${pathToFileURL(folder)}`;
}

/** Hutchinson's equilibrium is stable while r·tau < π/2, which holds at 158 of these delays. */
const PROGRAM = `
const result = await map(builtInModel("hutchinson", { set: { r: 1 } }), { x: "tau=0:2:201" });
const run = simulate(parseModel("x' = -x(t - 1)\\ninit x = 1"), { until: 2, at: [2] });
const answer = [result.re.filter((re) => re < 0).length, run.states.x[0].toFixed(6)].join(" ");
`;
const ANSWER = "158 -0.500000";
const programFrom = (from) => `import { builtInModel, map, parseModel, simulate } from "${from}";${PROGRAM}`;
const pageFor = (from) =>
  `<!doctype html><output></output><script type="module">${programFrom(from)}document.querySelector("output").textContent = answer;</script>`;

let tarball;
let packed;
beforeAll(() => {
  const folder = scratch();
  const source = scratch();
  // Packing the checkout itself would build it again, under any test that is using it.
  const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  for (const name of [...manifest.files, "LICENSE", "README.md"].filter((item) => existsSync(join(ROOT, item))))
    cpSync(join(ROOT, name), join(source, name), { recursive: true });
  writeFileSync(join(source, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  tarball = join(folder, run("npm", ["pack", "--silent", "--pack-destination", folder], source).trim());
  packed = install(tarball);
});

test("publint and arethetypeswrong find nothing", () => {
  expect(run(tool("publint"), ["--strict", tarball], ROOT)).toContain("All good");
  run(tool("attw"), [tarball, "--no-definitely-typed"], ROOT);
});

describe.each([
  ["a tarball", () => packed],
  ["a git URL", () => install(repository())],
])("installed from %s", (_, makeProject) => {
  let project;
  beforeAll(() => {
    project = makeProject();
  });

  test("the command sweeps on threads and draws, with no compiler", () => {
    const grid = ["--x", "tau=0:40:400", "--y", "z2=0.03:0.4:400", "--workers", "2"];
    run("npx", ["--no", "taumap", "map", "seiqrv", ...grid, "-o", "map.png", "-o", "map.arrow"], project);
    expect(statSync(join(project, "map.png")).size).toBeGreaterThan(10_000);
    expect(existsSync(join(project, "node_modules/assemblyscript"))).toBe(false);
  });

  test("the library has types, runs, and starts threads", () => {
    const onThreads = `
      await map(builtInModel("seiqrv"), { x: "tau=0:40:400", y: "z2=0.03:0.4:400", workers: 2 });
      // @ts-expect-error
      const misuse = () => simulate(builtInModel("seiqr"), { until: "soon" });
      console.log(answer);`;
    writeFileSync(join(project, "use.ts"), programFrom("taumap") + onThreads);
    run(tool("tsc"), ["use.ts", "--strict", "--module", "nodenext", "--target", "es2023"], project);
    const countThreads = 'let n = 0; process.on("worker", () => n++); await import("./use.js"); console.log(n);';
    expect(run(process.execPath, ["--input-type=module", "--eval", countThreads], project)).toBe(`${ANSWER}\n2\n`);
  });
});

describe("in a browser", () => {
  let browser;
  let server;
  beforeAll(async () => {
    [browser, server] = await Promise.all([launchBrowser(), serveFolder(packed)]);
  });
  afterAll(async () => {
    server?.close();
    await browser?.close();
  });

  test("a plain module script imports the library", async () => {
    writeFileSync(join(packed, "plain.html"), pageFor("./node_modules/taumap/dist/browser/taumap.js"));
    expect(await outputOfPage(browser, `${server.url}plain.html`)).toBe(ANSWER);
  });

  test("Vite builds it and serves it", async () => {
    const { build, createServer } = await import("vite");
    writeFileSync(join(packed, "index.html"), pageFor("taumap"));
    const config = { root: packed, configFile: false, logLevel: "error" };
    await build({ ...config, base: "./" });
    expect(await outputOfPage(browser, `${server.url}dist/`)).toBe(ANSWER);
    const development = await createServer({ ...config, server: { host: "127.0.0.1", port: 0 } });
    try {
      await development.listen();
      expect(await outputOfPage(browser, development.resolvedUrls.local[0])).toBe(ANSWER);
    } finally {
      await development.close();
    }
  });
});
