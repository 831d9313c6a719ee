import { parse } from "node:path";
import { type ReportResult, report } from "../../report/report.js";
import { flag } from "../flags.js";
import { counted, formatNumber } from "../format.js";
import { modelCommand } from "../model-command.js";
import { ANALYSIS_FLAGS } from "./analyze.js";

function summary({ model, analysis, simulation }: ReportResult): string {
  const parts = [
    analysis && Number.isFinite(analysis.r0) ? `R0 = ${formatNumber(analysis.r0)}` : [],
    analysis ? counted(analysis.equilibria.length, "equilibrium", "equilibria") : [],
    `time courses to t = ${formatNumber(simulation.endTime)}`,
  ];
  return `${model.name}: ${parts.flat().join(", ")}`;
}

export default modelCommand({
  description: "Write a self-contained HTML report: equations, equilibria, R0, roots, critical delays and trajectories",
  examples: ["report seiqrv --set tau=0.01 --variables I,Q,V -o seiqrv.html"],
  uses: ["integration"],
  flags: {
    until: flag.number("T", "the end of the time courses (default: from the model's time scale)"),
    variables: flag.list("a,b,c", "the axes of the phase plane and of the three-variable view", String),
    ...ANALYSIS_FLAGS,
  },
  defaultOutput: ({ name }) => `${parse(name).name}-report.html`,
  run: ({ model, flags, tolerances }): ReportResult => report(model, { ...flags, ...tolerances }),
  summary,
  formats: { ".html": async (result) => (await import("../../report/document.js")).reportHtml(result) },
  warnings: ({ analysis, refusal, simulation }) => [
    ...(refusal === null ? [] : [`the report has no equilibria: ${refusal}`]),
    ...[...(analysis?.warnings ?? []), ...simulation.warnings].map(({ message }) => message),
    // A run that diverges is a finding of the report, which is still complete.
    ...(simulation.message === null ? [] : [simulation.message]),
  ],
});
