import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { commandNames } from "../../dist/cli/command.js";
import { refusal, scratch, startTaumap, taumap, taumapJson } from "../support/cli.js";

const SIMULATE = ["simulate", "hutchinson", "--until", "5"];

test("help lists every command, and each has help with examples", async () => {
  const { status, stdout } = taumap([]);
  expect(status).toBe(0);
  for (const name of commandNames()) {
    expect(stdout).toMatch(new RegExp(`^  ${name} +[A-Z]`, "m"));
    expect(taumap(["help", name]).stdout).toContain(`Examples:\n  taumap ${name}`);
  }
});

test.each([
  [["simulat"], /unknown command 'simulat'.*Did you mean simulate/s],
  [[...SIMULATE, "--rtoll", "1"], /unknown option '--rtoll'.*Did you mean --rtol/s],
  [["map", "hutchinson"], /--x axis is required/],
  [[...SIMULATE, "--until", "6"], /--until is given 2 times/],
  [[...SIMULATE, "--set", "r="], /--set: expected name=value/],
  [[...SIMULATE, "--set", "r=1", "--set", "r=2"], /--set gives r twice/],
  [[...SIMULATE, "--set", "r=1,2"], /one value for each name, and r has several/],
  [[...SIMULATE, "--set", "r=1", "--table", "r=r.csv"], /r is given by both --set and --table/],
  [[...SIMULATE, "--init", "x=one"], /--init x: "one" is not a number/],
  [[...SIMULATE, "--workers", "1.5"], /--workers must be a whole number/],
  [["simulate", "absent.dde", "--until", "1"], /cannot read absent.dde: there is no such file/],
])("%j is bad input", (args, message) => {
  expect(refusal(args)).toMatch(message);
});

test.each([
  ["map.pdf", /must end in one of .csv .json .arrow .svg .png/],
  ["absent/map.png", /there is no folder absent/],
  ["folder.csv", /it is a folder/],
  ["./model.json", /it is an input/],
])("the output %s is refused before a billion points are computed", (output, message) => {
  const cwd = scratch({ "model.json": "param a = 1, b = 1\nx' = -a*x(t - b)\ninit x = 1" });
  mkdirSync(join(cwd, "folder.csv"));
  const args = ["map", "model.json", "--x", "a=0:1:1e5", "--y", "b=0:1:1e4", "-o", output];
  expect(refusal(args, { cwd })).toMatch(message);
});

test("-o writes every format, and --json prints the result alone", () => {
  const cwd = scratch();
  const names = ["a.CSV", "a.arrow", "a.json", "a.png", "a.svg"];
  const result = taumapJson([...SIMULATE, "--set", "r=1", ...names.flatMap((name) => ["-o", name])], { cwd });
  expect(result).toMatchObject({ formatVersion: 1, command: "simulate", model: { parameters: { r: 1 } } });
  expect(readdirSync(cwd).sort()).toEqual(names);
  const [csv, arrow, json, png, svg] = names.map((name) => readFileSync(join(cwd, name), "latin1"));
  expect([csv.slice(0, 10), arrow.slice(0, 6), png.slice(1, 4), svg.slice(0, 4)]).toEqual([
    "t,x\n0,0.5\n",
    "ARROW1",
    "PNG",
    "<svg",
  ]);
  expect(JSON.parse(json)).toEqual(result);
});

test("a reader that leaves early causes no error and costs no file", async () => {
  const cwd = scratch();
  const { child, finished } = startTaumap([...SIMULATE, "--every", "1e-4", "--json", "-o", "a.csv"], { cwd });
  child.stdout.once("data", () => child.stdout.destroy());
  expect(await finished).toMatchObject({ status: 0, stderr: "wrote a.csv\n" });
  expect(existsSync(join(cwd, "a.csv"))).toBe(true);
});

test("--table makes a parameter follow a file, in steps or along lines", () => {
  const cwd = scratch({
    "m.dde": "param a = 0, b = 0\nx' = a\ny' = b\ninit x = 0, y = 0",
    "a.csv": "day;B;a\n2020-03-01;9;1,5\n2020-03-03;9;3,5\n",
    "b.csv": "date,level\n2020-03-02,0\n2020-03-04,1\n",
  });
  const finalValues = (...tables) => {
    const args = ["simulate", "m.dde", "--until", "4", "--at", "4", ...tables.flatMap((text) => ["--table", text])];
    const { x, y } = taumapJson(args, { cwd }).states;
    return [x[0], y[0]];
  };
  expect(finalValues("a=a.csv", "b=b.csv")).toEqual([expect.closeTo(10, 8), expect.closeTo(1, 8)]);
  expect(finalValues("a=a.csv:linear")).toEqual([expect.closeTo(12, 8), 0]);
});
