import { joined } from "../../fit/algebra.js";
import { columnsUsed, type FitOptions, type Moment } from "../../fit/options.js";
import type { FitResult, FittedSeries } from "../../fit/result.js";
import type { Table } from "../../io/table.js";
import { InputError } from "../../model/errors.js";
import { parseNumber, splitAssignment } from "../../sweep/number-text.js";
import { fitSummary } from "../fit-summary.js";
import { type Flag, flag, parseBounds } from "../flags.js";
import { modelCommand } from "../model-command.js";

/** A comma before the first `=` is part of a column's name, which matches without it. */
function byColumn(placeholder: string, help: string): Flag<Record<string, string> | undefined> {
  const named = flag.named(placeholder, help, String);
  const withoutCommas = (text: string): string => text.replace(/^[^=]*(?==)/, (column) => column.replaceAll(",", " "));
  return { ...named, read: (texts, name) => named.read(texts.map(withoutCommas), name) };
}

const parseMoment = (text: string, place: string): Moment =>
  /\d[-/]\d|\..*\./.test(text) ? text.trim() : parseNumber(text, place);

const CHANGES = "name=when,...";

const changes: Flag<FitOptions["changes"]> = {
  placeholder: CHANGES,
  help: "let a free parameter take a new value at each of these times or dates; repeatable",
  read(texts, name) {
    const entries = texts.map((text) => splitAssignment(text, name, CHANGES));
    const twice = entries.find(([key], i) => entries.findIndex(([other]) => other === key) < i);
    if (twice) throw new InputError(`${name} gives ${twice[0]} twice; list its times with commas`);
    return Object.fromEntries(
      entries.map(([key, list]) => [key, list.split(",").map((text) => parseMoment(text, name))]),
    );
  },
};

const weightsByColumn = byColumn("rule", "1, 1/observed or a column of weights; or COLUMN=rule for each (default: 1)");

const weights: Flag<FitOptions["weights"]> = {
  ...weightsByColumn,
  read: (texts, name) => (texts.length === 1 && !texts[0].includes("=") ? texts[0] : weightsByColumn.read(texts, name)),
};

function observationTable({ series }: FitResult): Table {
  const numbers = (pick: (one: FittedSeries) => Float64Array): Float64Array => joined(series.map(pick));
  return [
    { name: "column", values: series.flatMap(({ column, t }) => Array.from(t, () => column)) },
    { name: "t", values: numbers(({ t }) => t) },
    { name: "observed", values: numbers(({ observed }) => observed) },
    { name: "fitted", values: numbers(({ fitted }) => fitted) },
    { name: "residual", values: numbers(({ observed, fitted }) => observed.map((value, i) => value - fitted[i])) },
    { name: "weight", values: numbers((one) => one.weights) },
  ];
}

export default modelCommand({
  description: "fit parameters, delays and start values to data, with their uncertainty",
  examples: [
    "fit sir.dde flu.csv --observe in_bed=I --free beta=0.1:5,gamma=0.05:2",
    "fit seiqr cases.csv --incidence total=matured --difference total --average 7 --weights 1/observed \\\n" +
      "      --free beta=1e-10:1e-8,tau=1:14,I=1:1000 --profile --bootstrap 1000 -o fit.png -o fitted.dde",
  ],
  args: { data: "a CSV file with a column of times or dates" },
  uses: ["integration", "workers"],
  flags: {
    observe: byColumn("COLUMN=EXPR", "a column that measures the level of an expression; repeatable"),
    incidence: byColumn("COLUMN=RATE", "a column of new cases since the row before, and their rate; repeatable"),
    difference: flag.repeated("COLUMN", "this column of --incidence holds running totals; repeatable", String),
    free: flag.required(
      flag.named("name=lo:hi,...", "what to fit: parameters, or states for their start values", parseBounds),
    ),
    changes,
    average: flag.number("rows", "compare moving averages over this many rows"),
    weights,
    time: flag.text("COLUMN", "the column of times (default: the first)"),
    from: flag.single(
      "when",
      "start the model at this time or date, and leave earlier rows out (default: 0)",
      parseMoment,
    ),
    until: flag.single("when", "leave rows after this time or date out", parseMoment),
    starts: flag.number("count", "searches: one from the model's values, the rest at random (default: 16)"),
    profile: flag.switch("add profile-likelihood intervals"),
    bootstrap: flag.number("count", "add intervals from this many resamples; 1000 is usual"),
    block: flag.number("rows", "resample residuals in runs of this length (default: 1, or 4 × --average)"),
    seed: flag.number("number", "fixes the random starts and the resamples (default: 1)"),
    maxSteps: flag.number("count", "reject a trial that needs more steps (default: 50000)"),
  },
  figureFlags: { log: flag.switch("draw the data and the fit on a logarithmic axis") },
  async run({
    modelFrom,
    args: [path],
    flags: { time, ...options },
    fileFormat,
    tolerances,
    pool,
  }): Promise<FitResult> {
    const { readData } = await import("../../io/data-file.js");
    const { fit } = await import("../../sweep/operations/fit.js");
    const data = readData(path, { ...fileFormat, time, columns: columnsUsed(options) });
    return fit(modelFrom(data.startDate), data, { ...options, ...tolerances, ...pool });
  },
  summary: fitSummary,
  table: observationTable,
  figure: async (result, { log }) => (await import("../../plot/fit.js")).fitFigure(result, { log }),
  formats: {
    ".dde": ({ fittedModel }) => {
      if (fittedModel === null) throw new Error("the fit failed, so there is no fitted model to save");
      return fittedModel;
    },
  },
  warnings: ({ warnings }) => warnings.map(({ message }) => message),
  failure: ({ message }) => message ?? undefined,
});
