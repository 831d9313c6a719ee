// The first-wave fit of docs/pakistan-fit.md with 1,000 bootstrap resamples.
// It uses pakistan.csv in $TAUMAP_DATA if that is there, and otherwise a synthetic series of the same shape.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { readData } from "../dist/io/data-file.js";
import { builtInModel } from "../dist/model/parse.js";
import { Random } from "../dist/model/random.js";
import { fit } from "../dist/sweep/operations/fit.js";
import { COLUMN, END_OF_FIRST_WAVE, FREE } from "../examples/fit/pakistan-procedure.mjs";
import { printTable, requireAgreement, timeAll } from "./support/measure.mjs";

/** A wave with a sharp peak and a long tail. As with the real one, the model cannot follow it, which slows a fit. */
function syntheticWave() {
  const random = new Random(1);
  const t = Array.from({ length: 184 }, (_, day) => day);
  const bump = (day, height, centre, width) => height * Math.exp(-(((day - centre) / width) ** 2));
  let total = 0;
  const totals = t.map((day) => {
    const expected = bump(day, 2300, 108, 45) + bump(day, 3500, 105, 13) + bump(day, 400, 190, 40);
    total += Math.round(expected * Math.exp(0.2 * random.normal()));
    return total;
  });
  return { name: "a synthetic series", t, startDate: "2020-03-01", columns: { [COLUMN]: totals } };
}

const path = join(process.env.TAUMAP_DATA ?? "", "pakistan.csv");
const data = existsSync(path) ? readData(path, { name: "Pakistan's cases" }) : syntheticWave();
const procedure = {
  incidence: { [COLUMN]: "matured" },
  difference: [COLUMN],
  average: 7,
  weights: "1/observed",
  until: END_OF_FIRST_WAVE,
  free: FREE,
};

const results = [];
const variant = (options) => async () => {
  results.push(await fit(builtInModel("seiqr"), data, { ...procedure, workers: 2, ...options }));
};
const times = await timeAll(
  { "16 starts": variant({}), "16 starts and 1,000 resamples": variant({ bootstrap: 1000 }) },
  { milliseconds: 0, rounds: 1 },
);

for (const { status, objective, parameters } of results) {
  requireAgreement("the objective", status === "ok" ? Math.abs(objective - results[0].objective) : Number.NaN, 0);
  const failed = parameters.tau.bootstrap?.samples.filter(Number.isNaN).length ?? 0;
  requireAgreement("the number of fitted resamples", failed, 0);
}
printTable(
  `Fit of nine parameters of seiqr to ${data.name}, ${results[0].observations} observations, two workers`,
  ["Work", "Seconds"],
  Object.entries(times).map(([name, milliseconds]) => [name, milliseconds / 1000]),
);
