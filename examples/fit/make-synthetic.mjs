// Prints outbreak-synthetic.csv: a run of outbreak.dde at known values, with seeded noise of variance equal to the mean.
// Usage: node examples/fit/make-synthetic.mjs > examples/fit/outbreak-synthetic.csv
import { readFileSync } from "node:fs";
import { parseModel } from "../../dist/model/parse.js";
import { Random } from "../../dist/model/random.js";
import { simulate } from "../../dist/simulation/simulate.js";

const TRUTH = { beta: 0.6, gamma: 0.2, tau: 4.5 };
const FIRST_ILL = 25;

const source = readFileSync(new URL("outbreak.dde", import.meta.url), "utf8");
const model = parseModel(`${source}total' = onsets\ninit total = 0`, { set: TRUTH, init: { I: FIRST_ILL } });
const { t, states } = simulate(model, { until: 99, every: 1, rtol: 1e-10 });

const random = new Random(1);
const count = (mean) => Math.max(0, Math.round(mean + Math.sqrt(mean) * random.normal()));
const values = Object.entries({ ...TRUTH, "I(0)": FIRST_ILL }).map(([name, value]) => `${name} = ${value}`);

console.log(`# Synthetic data, made by make-synthetic.mjs from outbreak.dde with ${values.join("; ")}`);
console.log("date,new_cases,ill");
for (const day of t) {
  const date = new Date(Date.UTC(2030, 0, 1 + day)).toISOString().slice(0, 10);
  const newCases = day === 0 ? "" : count(states.total[day] - states.total[day - 1]);
  console.log(`${date},${newCases},${count(states.I[day])}`);
}
