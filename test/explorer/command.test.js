import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { expect, test } from "vitest";
import { refusal, scratch, taumap } from "../support/cli.js";
import { startExplorer } from "../support/explorer.js";

const startOf = (html) => JSON.parse(/id="start">(.*?)<\/script>/s.exec(html)[1]);

test("it serves on loopback the files that --static writes, and nothing else", async () => {
  const source = "# </script> $& β\nparam a = 1\nx' = -a*x(t - 1)\ninit x = 1\n";
  const cwd = scratch({ "own.dde": source });
  const args = [join(cwd, "own.dde"), "--set", "a=2"];
  expect(taumap(["explore", ...args, "--static", "site"], { cwd }).status).toBe(0);
  const { url, stop } = await startExplorer(args, { cwd });
  try {
    const { hostname, port } = new URL(url);
    expect(hostname).toBe("127.0.0.1");
    expect(startOf(await (await fetch(url)).text())).toEqual({ name: "own.dde", source, set: { a: 2 }, init: {} });
    for (const file of readdirSync(join(cwd, "site")))
      expect((await (await fetch(url + file)).text()) === readFileSync(join(cwd, "site", file), "utf8")).toBe(true);

    expect((await fetch(`${url}own.dde`)).status).toBe(404);
    expect((await fetch(url, { method: "POST" })).status).toBe(405);
    const [response] = await once(get(url, { headers: { host: "elsewhere.invalid" } }), "response");
    expect(response.resume().statusCode).toBe(403);
    expect(refusal(["explore", "--port", port])).toContain(`cannot listen on port ${port}: it is in use`);
  } finally {
    expect((await stop()).status).toBe(130);
  }
});

test("--static replaces its own files, and no others", () => {
  const cwd = scratch({ "index.html": "mine" });
  expect(refusal(["explore", "--static", "."], { cwd })).toContain("index.html exists, and was not written by taumap");
  expect(readdirSync(cwd)).toEqual(["index.html"]);
  expect(refusal(["explore", "--static", "index.html"], { cwd })).toContain("a file has that name");
  for (const model of ["seiqr", "hutchinson"])
    expect(taumap(["explore", model, "--static", "site"], { cwd }).status).toBe(0);
  expect(startOf(readFileSync(join(cwd, "site/index.html"), "utf8")).name).toBe("hutchinson");
});

test.each([
  [["seiqrw"], 'did you mean "seiqr'],
  [["--set", "tua=1"], 'did you mean "tau"?'],
  [["--port", "70000"], "--port must be at most 65535"],
  [["--port", "0", "--static", "site"], "--static does not go with --port"],
])("it refuses %j", (args, message) => {
  expect(refusal(["explore", ...args])).toContain(message);
});
