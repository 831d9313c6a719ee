import type { Table } from "../../io/table.js";
import { type FamilyResult, labelledRuns, simulateFamily } from "../../simulation/family.js";
import { type SimulationResult, simulate, type Trajectory } from "../../simulation/simulate.js";
import { toAxis } from "../../sweep/axis.js";
import { flag } from "../flags.js";
import { alignColumns, counted, formatCount, formatNumber } from "../format.js";
import { INTEGRATOR_FLAGS } from "../integrator-flags.js";
import { modelCommand } from "../model-command.js";

type Result = SimulationResult | FamilyResult;

const MOST_LISTED_TIMES = 20;

const seriesOf = ({ states, observed }: Trajectory): [string, Float64Array][] => [
  ...Object.entries(states),
  ...Object.entries(observed),
];
const withLabel = (label: string, text: string): string => (label ? `${label}: ${text}` : text);

/** A few times are listed in full; of many, each series' ends and range. */
function summaryRows(run: Trajectory): string[][] {
  const series = seriesOf(run);
  if (run.t.length <= MOST_LISTED_TIMES) {
    const rows = Array.from(run.t, (t, i) => [t, ...series.map(([, values]) => values[i])].map((x) => formatNumber(x)));
    return [["t", ...series.map(([name]) => name)], ...rows];
  }
  const rows = series.map(([name, all]) => {
    let [last, min, max] = [all[0], all[0], all[0]];
    for (let i = 1; i < all.length; i++) {
      if (all[i] < min) min = all[i];
      if (all[i] > max) max = all[i];
      if (!Number.isNaN(all[i])) last = all[i];
    }
    return [name, ...[all[0], last, min, max].map((x) => formatNumber(x))];
  });
  return [["", "first", "last", "min", "max"], ...rows];
}

function summary(result: Result): string {
  const parts = labelledRuns(result).map((run) => {
    const { steps, implicitSteps } = run.stats;
    const effort = counted(steps, "step") + (implicitSteps > 0 ? ` (${formatCount(implicitSteps)} implicit)` : "");
    const span = `t = ${result.settings.from} to ${formatNumber(run.endTime)}`;
    const heading = [result.model.name, run.label, span, effort, run.status].filter(Boolean).join(", ");
    return `${heading}\n${alignColumns(summaryRows(run), "  ")}`;
  });
  return parts.join("\n\n");
}

/** The runs of a family follow each other, told apart by a first column. */
function table(result: Result): Table {
  const columnsOf = (run: Trajectory): [string, Float64Array][] => [["t", run.t], ...seriesOf(run)];
  if (!("runs" in result)) return columnsOf(result).map(([name, values]) => ({ name, values }));
  const runs = result.runs.map((run) => [[result.vary, run.t.map(() => run.value)] as const, ...columnsOf(run)]);
  return runs[0].map(([name], i) => ({ name, values: runs.flatMap((columns) => Array.from(columns[i][1])) }));
}

export default modelCommand({
  description: "Integrate a model over time",
  examples: [
    "simulate seiqr --until 100 -o course.png -o course.csv",
    "simulate seiqrv --until 30 --vary tau=0,0.021,0.032 --show S,I -o delays.png",
    "simulate mackey-glass --until 300 --observe 'x(t - tau)' --phase 'x,x(t - tau)' -o attractor.png",
  ],
  flags: {
    until: flag.number("T", "the time at which the run ends (required without --at)"),
    at: flag.numbers("t1,t2,...", "the times to report (default: four points for each step)"),
    every: flag.number("DT", "report at this spacing"),
    observe: flag.list("expr,...", "expressions to report beside the states", String),
    vary: flag.single("axis", "one run for each value of a parameter, as in tau=0,1,2", toAxis),
    ...INTEGRATOR_FLAGS,
  },
  figureFlags: {
    show: flag.list("name,...", "the series to draw over time (default: all)", String),
    phase: flag.list("x,y[,z]", "draw two or three series against each other", String),
    scale: flag.choice(["linear", "log", "symlog"], "the vertical scale of time courses (default: linear)"),
  },
  uses: ["integration"],
  run({ model, flags: { vary, ...flags }, tolerances }): Result {
    const options = { ...flags, ...tolerances };
    return vary ? simulateFamily(model, vary.name, vary.values, options) : simulate(model, options);
  },
  summary,
  table,
  figure: async (result, view) => (await import("../../plot/simulation.js")).simulationFigure(result, view),
  warnings: (result) =>
    labelledRuns(result).flatMap(({ label, warnings }) => warnings.map(({ message }) => withLabel(label, message))),
  failure(result) {
    const messages = labelledRuns(result).flatMap(({ label, message }) => (message ? [withLabel(label, message)] : []));
    return messages.length > 0 ? messages.join("\n") : undefined;
  },
});
