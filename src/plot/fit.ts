// A fit: each series with its curve and band, its residuals, and the profiles.
import { isoDate, MILLISECONDS_A_DAY } from "../fit/data.js";
import type { FitResult, FittedSeries, ParameterEstimate, Profile } from "../fit/result.js";
import type { Axis, Figure, Panel, Tick } from "./figure.js";

const MOST_DATE_TICKS = 5;

/** Round dates: whole days for a short span, and first days of months for a long one. */
function dateTicks(startDate: string, from: number, until: number): Tick[] {
  const origin = Date.parse(startDate);
  const first = new Date(origin + Math.ceil(from) * MILLISECONDS_A_DAY);
  const [year, month, day] = [first.getUTCFullYear(), first.getUTCMonth(), first.getUTCDate()];
  const wanted = (until - from) / MOST_DATE_TICKS;
  const days = [1, 2, 4, 7, 14].find((step) => step >= wanted);
  const months = [1, 2, 3, 4, 6, 12].find((step) => 30.5 * step >= wanted) ?? 12 * Math.ceil(wanted / 365);
  const instants = Array.from({ length: MOST_DATE_TICKS + 2 }, (_, i) =>
    days ? Date.UTC(year, month, day + i * days) : Date.UTC(year, month - (month % months) + i * months),
  );
  const ticks = instants.map((instant) => ({
    value: (instant - origin) / MILLISECONDS_A_DAY,
    text: days ? isoDate(instant).slice(5) : isoDate(instant).slice(0, 7),
  }));
  return ticks.filter(({ value }) => value >= from && value <= until);
}

function timeAxis({ data: { startDate }, series }: FitResult): Axis {
  const from = Math.min(...series.map(({ t }) => t[0]));
  const until = Math.max(...series.map(({ t }) => t[t.length - 1]));
  const margin = (until - from) / 50 || 1;
  const domain = [from - margin, until + margin] as const;
  if (startDate === null || until - from < 2) return { label: "t", domain };
  return { label: `date (t = 0 is ${startDate})`, domain, ticks: dateTicks(startDate, ...domain) };
}

const withoutFolder = (path: string): string => path.replace(/^.*[/\\]/s, "");

const radiusFor = ({ t }: FittedSeries): number => (t.length > 300 ? 1.2 : t.length > 60 ? 1.8 : 3);

function fitPanel(series: FittedSeries, x: Axis, average: number, log: boolean): Panel {
  const { column, kind, t, observed, band, rSquared } = series;
  const drawable = (values: Float64Array): Float64Array =>
    values.map((value) => (log && value <= 0 ? Number.NaN : value));
  const label = `${kind === "incidence" ? "new per row" : column}${average > 1 ? `, ${average}-row mean` : ""}`;
  return {
    title: `${column}${Number.isNaN(rSquared) ? "" : `, R² = ${rSquared.toFixed(rSquared > 0.999 ? 4 : 3)}`}`,
    x,
    y: { label, scale: log ? "log" : "linear" },
    marks: [
      {
        type: "band",
        x: band.t,
        low: drawable(band.low),
        high: drawable(band.high),
        color: "blue",
        label: "95% confidence band",
      },
      { type: "points", x: t, y: drawable(observed), radius: radiusFor(series), color: "black", label: "data" },
      { type: "line", x: band.t, y: drawable(band.value), color: "blue", label: "fit" },
    ],
  };
}

function residualPanel(series: FittedSeries, x: Axis): Panel {
  const { column, t, observed, fitted, weights } = series;
  const residuals = observed.map((value, i) => (value - fitted[i]) * Math.sqrt(weights[i]));
  return {
    title: `${column}, residuals`,
    x,
    y: { label: weights.every((weight) => weight === 1) ? "data − fit" : "(data − fit) × √weight" },
    marks: [
      { type: "rule", axis: "y", value: 0 },
      { type: "points", x: t, y: residuals, radius: radiusFor(series), color: "black" },
    ],
  };
}

/** In units of the rise that ends an interval, so that a flat profile looks flat. */
function profilePanel(name: string, estimate: ParameterEstimate, profile: Profile, objective: number): Panel {
  const { values, objectives, threshold } = profile;
  const rises = objectives.map((value) => (value - objective) / (threshold - objective));
  const spansDecades = values[0] > 0 && values[values.length - 1] > 50 * values[0];
  const label = estimate.kind === "start" ? `${name} at the start` : name;
  return {
    title: `Profile of ${name}${estimate.cause ? ` (not identifiable)` : estimate.atBound ? " (at a bound)" : ""}`,
    x: { label, scale: spansDecades ? "log" : "linear" },
    y: { label: "objective, scaled rise", domain: [Math.min(0, ...rises) - 0.05, 1.6] },
    marks: [
      { type: "rule", axis: "y", value: 1, dash: "dashed", label: "95% limit" },
      { type: "line", x: values, y: rises, color: "red", label: "profile" },
      { type: "points", x: [estimate.value], y: [0], color: "red" },
    ],
  };
}

export function fitFigure(result: FitResult, { log = false }: { readonly log?: boolean } = {}): Figure {
  const { model, data, series, settings, parameters, objective } = result;
  if (series.length === 0) throw new Error("the fit failed, so there is nothing to draw");
  const x = timeAxis(result);
  const profiles = Object.entries(parameters).flatMap(([name, estimate]) =>
    estimate.profile ? [profilePanel(name, estimate, estimate.profile, objective)] : [],
  );
  return {
    title: `${withoutFolder(model.name)} fitted to ${withoutFolder(data.name)}`,
    panels: [...series.flatMap((one) => [fitPanel(one, x, settings.average, log), residualPanel(one, x)]), ...profiles],
    columns: series.length === 1 && profiles.length > 2 ? 3 : 2,
  };
}
