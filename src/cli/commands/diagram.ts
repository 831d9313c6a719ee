import { countBy } from "../../sweep/grid-sweep.js";
import { planDiagram } from "../../sweep/operations/diagram.js";
import { flag } from "../flags.js";
import { alignColumns, counted, formatCount } from "../format.js";
import { INTEGRATOR_FLAGS, LONG_RUN_FLAGS } from "../integrator-flags.js";
import { sweepCommand } from "../sweep-command.js";

export default sweepCommand({
  description: "Simulate over a range of parameters: the orbit diagram, or a map of regimes",
  examples: [
    "diagram mackey-glass --x tau=0.3:2.2:4000 --transient 300 --until 600 -o cascade.png",
    "diagram mackey-glass --x tau=0.2:3:150 --y n=4:14:100 --until 600 -o regimes.png",
    "diagram bistable.dde --x p=-0.6:0.6:121 --until 200 --carry -o hysteresis.png",
  ],
  flags: {
    ...LONG_RUN_FLAGS,
    lyapunov: flag.switch("report the largest Lyapunov exponent"),
    carry: flag.switch("start each run from the end of the last, along x and back, to show hysteresis"),
    peaks: flag.number("count", "the most peaks to keep for a point (default: 64, or 8 with more than one axis)"),
    ...INTEGRATOR_FLAGS,
  },
  figureFlags: {
    color: flag.choice(["regime", "amplitude", "period", "lyapunov"], "what colours a two-axis map (default: regime)"),
  },
  uses: ["integration"],
  plan: ({ model, grid, flags, tolerances }) => planDiagram(model, { ...grid, ...flags, ...tolerances }),
  summary(view) {
    const { model, settings } = view.header;
    const counts = countBy(view, ({ status, regime }, i) => (status[i] === "ok" ? regime[i] : status[i]));
    const total = [...counts.values()].reduce((a, b) => a + b);
    const rows = [...counts].map(([name, count]) => [
      String(name),
      formatCount(count),
      `${((100 * count) / total).toFixed(1)}%`,
    ]);
    const over = view.axes.map(({ name }) => name).join(" × ");
    return [
      `${model.name}: ${counted(total, "run")} over ${over}, ${settings.observe} from t = ${settings.transient} to ${settings.until}`,
      alignColumns(rows, "  "),
      ...(counts.has("undecided")
        ? [
            "A later --transient and --until decide more runs; so does a far lower --atol, where a state all but dies out.",
          ]
        : []),
    ].join("\n");
  },
  warnings(view) {
    const failures = [...countBy(view, ({ status }, i) => status[i])].filter(
      ([name]) => name !== "ok" && name !== "diverged",
    );
    return failures.map(([name, count]) => `${counted(count, "run")} ended with ${name}; simulate one to see why`);
  },
  figure: async (result, { color }) => (await import("../../plot/diagram.js")).diagramFigure(result, color),
});
