import type { Estimate, FitResult, ParameterEstimate, Profile } from "../fit/result.js";
import type { Interval } from "../fit/statistics.js";
import { dot } from "../model/vectors.js";
import { alignColumns, counted, formatNumber } from "./format.js";

const STRONG_CORRELATION = 0.9;
const MOST_PAIRS_SHOWN = 6;
/** A search whose objective is within this share of the best has found the same fit. */
const SAME_OBJECTIVE = 1e-3;
/** So has one whose objective is below this share of the data's own sum of squares. */
const AS_GOOD_AS_EXACT = 1e-9;

/** With enough digits to tell its ends apart. */
function formatInterval(interval: Interval | null | undefined): string {
  if (!interval) return "-";
  const size = Math.max(...interval.map(Math.abs)) / (interval[1] - interval[0]);
  const digits = Math.min(12, 3 + Math.max(0, Math.floor(Math.log10(size)) || 0));
  return interval.map((end) => formatNumber(end, digits)).join(" to ");
}

function remark({ cause, atBound, from }: ParameterEstimate): string {
  const remarks = [
    from !== undefined && `from t = ${from}`,
    cause && `not identifiable (${cause})`,
    atBound && `at its ${atBound} bound`,
  ];
  return remarks.filter(Boolean).join("; ");
}

function estimates({ parameters, r0, settings }: FitResult): string {
  const optional = (profile: string, bootstrap: string): string[] => [
    ...(settings.profile ? [profile] : []),
    ...(settings.bootstrap > 0 ? [bootstrap] : []),
  ];
  const row = (name: string, estimate: Estimate & { profile?: Profile }, note: string): string[] => [
    name,
    formatNumber(estimate.value),
    formatNumber(estimate.standardError, 3),
    formatInterval(estimate.interval),
    ...optional(formatInterval(estimate.profile?.interval), formatInterval(estimate.bootstrap?.interval)),
    note,
  ];
  const ofR0 = r0.map((one) => {
    const remarks = [
      r0.length > 1 && `from t = ${one.from}`,
      one.identifiable ? !one.interval && "depends on a bound" : "not identifiable",
    ];
    return row("R0", one, remarks.filter(Boolean).join("; "));
  });
  return alignColumns(
    [
      ["", "value", "std. error", "95% interval", ...optional("by profile", "by bootstrap")],
      ...Object.entries(parameters).map(([name, one]) =>
        row(one.kind === "start" ? `${name} at start` : name, one, remark(one)),
      ),
      ...ofR0,
    ],
    "  ",
  );
}

function correlations({ parameters, correlation }: FitResult): string[] {
  const names = Object.keys(parameters);
  const pairs = names.flatMap((a, i) => names.slice(i + 1).map((b, k) => ({ a, b, value: correlation[i][i + 1 + k] })));
  const strong = pairs.filter(({ value }) => Math.abs(value) > STRONG_CORRELATION);
  const strongest = strong.sort((x, y) => Math.abs(y.value) - Math.abs(x.value)).slice(0, MOST_PAIRS_SHOWN);
  const listed = strongest.map(({ a, b, value }) => `${a} and ${b} (${value.toFixed(3)})`);
  return listed.length > 0 ? [`Most strongly correlated: ${listed.join(", ")}`] : [];
}

export function fitSummary(result: FitResult): string {
  const { model, data, objective, series, searchObjectives, undetermined } = result;
  const title = `${model.name} fitted to ${data.name}: ${counted(result.observations, "observation")}`;
  if (result.status === "failed") return `${title}; the fit failed`;
  const size = series.reduce(
    (sum, { observed, weights }) =>
      sum +
      dot(
        weights,
        observed.map((value) => value ** 2),
      ),
    0,
  );
  const agreeing = searchObjectives.filter(
    (end) => end <= (1 + SAME_OBJECTIVE) * objective + AS_GOOD_AS_EXACT * size,
  ).length;
  const ofSeries = series.map(
    ({ column, rSquared, meanAbsolutePercentageError: error, missing }) =>
      `${column}: R² ${formatNumber(rSquared, 4)}, mean absolute error ${formatNumber(error, 3)}%` +
      (missing > 0 ? `, ${counted(missing, "missing value")} left out` : ""),
  );
  return [
    title,
    "",
    estimates(result),
    "",
    ...undetermined.map(({ cause, message }) => `${cause === "structural" ? "Structural" : "Practical"}: ${message}`),
    ...correlations(result),
    ...ofSeries,
    `Objective ${formatNumber(objective)}, reached from ${Math.max(1, agreeing)} of ${counted(searchObjectives.length, "start")}`,
  ].join("\n");
}
