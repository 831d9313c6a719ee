// Timing and tables for the benchmarks.
import { Bench } from "tinybench";

const ROUNDS = 5;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * The median milliseconds for a call of each named function. The functions take turns over several rounds, so a slow
 * spell of the machine falls on all alike.
 */
export async function timeAll(functions, { milliseconds = 200, rounds = ROUNDS } = {}) {
  const times = new Map(Object.keys(functions).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    const warmup = { warmup: round === 0, warmupTime: milliseconds, warmupIterations: 1 };
    const bench = new Bench({ time: milliseconds, iterations: 1, throws: true, ...warmup });
    for (const [name, run] of Object.entries(functions))
      bench.add(name, run, { async: run.constructor.name === "AsyncFunction" });
    for (const task of await bench.run()) times.get(task.name).push(task.result.latency.p50);
  }
  return Object.fromEntries([...times].map(([name, all]) => [name, median(all)]));
}

/** Three significant digits, with thousands marked. */
export const figure = (value) => Number(value.toPrecision(3)).toLocaleString("en-US", { maximumFractionDigits: 12 });

/** Prints a Markdown table. */
export function printTable(title, header, rows) {
  const cells = [header, ...rows].map((row) => row.map((cell) => (typeof cell === "number" ? figure(cell) : cell)));
  const widths = header.map((_, i) => Math.max(...cells.map((row) => row[i].length)));
  const line = (row) => `| ${row.map((cell, i) => cell.padEnd(widths[i])).join(" | ")} |`;
  const rule = `|${widths.map((width) => "-".repeat(width + 2)).join("|")}|`;
  console.log(`\n## ${title}\n\n${[line(cells[0]), rule, ...cells.slice(1).map(line)].join("\n")}`);
}

/** A time means nothing for a wrong answer, so this ends the benchmark. */
export function requireAgreement(what, difference, allowed) {
  if (!(difference <= allowed)) throw new Error(`${what} is off by ${difference}, and only ${allowed} is allowed`);
}
