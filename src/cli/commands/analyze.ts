import { analysisTable } from "../../io/analysis-table.js";
import { describeFindings, describeStability, equilibriumTitle } from "../../report/findings.js";
import { type AnalyzeResult, analyze } from "../../sweep/operations/analyze.js";
import { flag } from "../flags.js";
import { alignColumns, formatNumber } from "../format.js";
import { modelCommand } from "../model-command.js";

export const ANALYSIS_FLAGS = {
  roots: flag.number("count", "how many of the rightmost roots to list (default: 6)"),
  near: flag.values("list first the equilibrium nearest to these state values"),
  delay: flag.text("name", "the parameter whose critical value is sought (default: the only delay)"),
  maxDelay: flag.number("number", "where a search for the critical delay ends (default: from the model's time scale)"),
  x: flag.text("axis", "compute R0 along a parameter, and where it is 1: name=lo:hi:count[:log] or name=v1,v2,v3"),
  y: flag.text("axis", "one curve of R0 for each value of a second parameter"),
};

const LISTED = 30;

function listed(values: readonly (readonly [string, number])[], digits?: number): string {
  const items = values.slice(0, LISTED).map(([name, value]) => `${name} = ${formatNumber(value, digits)}`);
  return items.join(", ") + (values.length > LISTED ? `, and ${values.length - LISTED} more` : "");
}

function r0Summary({ r0, sensitivity, r0Curves }: AnalyzeResult): string[] {
  if (r0 === null) return [];
  const acting = Object.entries(sensitivity ?? {}).filter(([, index]) => index !== 0);
  acting.sort(([, a], [, b]) => Math.abs(b) - Math.abs(a));
  const rows = r0 > 0 && acting.length > 0 ? [["sensitivity", listed(acting, 4)]] : [];
  for (const { y, thresholds } of r0Curves?.curves ?? []) {
    const name = r0Curves?.x.name;
    const where = thresholds.map((value) => `${name} = ${formatNumber(value)}`).join(", ");
    const condition = y === null ? "" : ` for ${r0Curves?.y?.name} = ${formatNumber(y)}`;
    rows.push(["R0 = 1", `${where ? `at ${where}` : `nowhere in the range of ${name}`}${condition}`]);
  }
  return [
    `${Number.isNaN(r0) ? "R0 is undefined" : `R0 = ${formatNumber(r0)}`}\n${alignColumns(rows, "  ")}`.trimEnd(),
  ];
}

function summary(result: AnalyzeResult): string {
  const equilibria = result.equilibria.map((equilibrium, i) => {
    const rows = [["state", listed(Object.entries(equilibrium.state))], ...describeFindings(equilibrium, formatNumber)];
    return `${equilibriumTitle(equilibrium, i)}: ${describeStability(equilibrium)}\n${alignColumns(rows, "  ")}`;
  });
  return [...r0Summary(result), ...equilibria, result.notes.join("\n")].filter(Boolean).join("\n\n");
}

export default modelCommand({
  description: "Find the equilibria, their characteristic roots and critical delays, and R0 with its sensitivities",
  examples: [
    "analyze seiqrv --set tau=5 -o roots.png",
    "analyze seiqr --view sensitivity -o sensitivity.svg",
    "analyze seiqr --x nu=0:0.1:200 --y q=0.1,0.4,0.7 -o r0.png",
  ],
  flags: ANALYSIS_FLAGS,
  figureFlags: {
    view: flag.choice(["roots", "sensitivity", "r0"], "what to draw (default: r0 with --x, else the other two)"),
  },
  run: ({ model, flags }): AnalyzeResult => analyze(model, flags),
  summary,
  table: analysisTable,
  figure: async (result, { view }) => (await import("../../plot/analysis.js")).analysisFigure(result, view),
  warnings: ({ warnings }) => warnings.map(({ message }) => message),
  failure({ equilibria }) {
    if (equilibria.length === 0) return "no equilibrium was found; if the model has one, point to it with --near";
    return equilibria.some(({ status }) => status === "ok") ? undefined : "the roots could not be verified";
  },
});
