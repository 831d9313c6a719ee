// The report as one HTML file that loads nothing and runs nothing.
import { VERSION } from "../generated/version.js";
import { modelFromRecord } from "../model/record.js";
import { analysisFigure } from "../plot/analysis.js";
import type { Figure } from "../plot/figure.js";
import { figureToSvg } from "../plot/render.js";
import { typeset } from "../plot/text.js";
import { phasePlaneFigure, spaceFigure, timeCourseFigure } from "../plot/trajectories.js";
import type { AnalyzeResult } from "../sweep/operations/analyze.js";
import { equations } from "./equations.js";
import { describeFindings, describeStability, equilibriumTitle } from "./findings.js";
import { type Content, html, Markup } from "./markup.js";
import type { ReportResult } from "./report.js";

const STYLE = new Markup(`
body { font: 16px/1.5 system-ui, sans-serif; color: #111; background: white; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
h2 { margin-top: 2.2rem; border-bottom: 1px solid #ccc; }
h3 { font-size: 1.05rem; margin-bottom: 0.3rem; }
figure { margin: 1rem 0; break-inside: avoid; }
figcaption, footer, .note { color: #555; font-size: 0.9rem; }
footer { margin-top: 3rem; }
svg { max-width: 100%; height: auto; }
pre { background: #f5f5f5; padding: 0.8rem; overflow-x: auto; }
th { text-align: left; font-weight: normal; color: #555; white-space: nowrap; padding-right: 1.2rem; }
th, td { vertical-align: top; }
.equation { font-size: 1.15rem; padding: 0.3rem 0; overflow-x: auto; overflow-y: hidden; }
.equation mi { text-transform: none; font-style: italic; }
.equation math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", serif; }
table { margin: 0.8rem 0; }
.values span { display: inline-block; margin-right: 1.4em; }
.warning { border-left: 4px solid #e69f00; padding-left: 0.8rem; }
`);

/** Past this length a model is shown as its text alone. */
const TYPESET_CHARACTERS = 20_000;

const number = (value: number): string => (Number.isNaN(value) ? "undefined" : typeset(value, 6));

export async function reportHtml(result: ReportResult): Promise<string> {
  const { model, analysis, refusal } = result;
  const findings = analysis
    ? [await reproduction(analysis), await equilibria(analysis)]
    : html`<h2>Equilibria</h2><p class="warning">${refusal ?? ""}</p>`;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${model.name}: taumap report</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${model.name}</h1>
${description(result)}
${findings}
${await trajectories(result)}
<footer>Computed by taumap ${VERSION}.</footer>
</body>
</html>
`.text;
}

async function figure(drawing: Figure, caption: string): Promise<Markup> {
  const svg = new Markup(await figureToSvg({ ...drawing, title: undefined, subtitle: undefined }));
  return html`<figure>${svg}<figcaption>${caption}</figcaption></figure>`;
}

function values(record: Readonly<Record<string, number>>): Markup {
  const items = Object.entries(record).map(([name, value]) => html`<span>${name} = ${number(value)}</span> `);
  return html`<div class="values">${items}</div>`;
}

function table(rows: readonly (readonly [string, Content])[]): Markup {
  return html`<table>${rows.map(([name, content]) => html`<tr><th scope="row">${name}</th><td>${content}</td></tr>`)}</table>`;
}

function warnings(items: readonly { readonly message: string }[]): Markup[] {
  return items.map(({ message }) => html`<p class="warning">${message}</p>`);
}

function description({ model, simulation }: ReportResult): Markup {
  const comment = /^(?:#.*\r?\n)+/.exec(model.source)?.[0].replace(/^#\s*/gm, "") ?? "";
  const start = Object.fromEntries(
    Object.entries(simulation.states).map(([name, series]) => [name, series[0] ?? Number.NaN]),
  );
  const typesets = model.source.length <= TYPESET_CHARACTERS;
  const parsed = modelFromRecord(model);
  return html`<p>${comment}</p>
<h2>Equations</h2>
${typesets ? equations(parsed) : []}
${table([
  ["parameters", values(model.parameters)],
  ["start", values(start)],
])}
<details${typesets && parsed.events.length === 0 ? "" : " open"}><summary>The model file</summary><pre>${model.source}</pre></details>`;
}

async function reproduction(analysis: AnalyzeResult): Promise<Content> {
  const { r0, sensitivity, r0Curves } = analysis;
  if (r0 === null || sensitivity === null) return [];
  const hasBars = Object.values(sensitivity).some((index) => Math.abs(index) > 0);
  const barsCaption = "The change in R₀, in percent, for a rise of 1% in each parameter that it depends on.";
  return html`<h2>Basic reproduction number</h2>
<p><strong>R₀ = ${number(r0)}</strong>, the spectral radius of the next-generation matrix at the disease-free equilibrium.</p>
${warnings(analysis.warnings.filter(({ code }) => code === "r0"))}
${hasBars ? [table([["sensitivity", values(sensitivity)]]), await figure(analysisFigure(analysis, "sensitivity"), barsCaption)] : []}
${r0Curves ? await figure(analysisFigure(analysis, "r0"), `R₀ against ${r0Curves.x.name}.`) : []}`;
}

async function equilibria(analysis: AnalyzeResult): Promise<Markup> {
  const heading = html`<h2>Equilibria, roots and critical delays</h2>`;
  if (analysis.equilibria.length === 0) return html`${heading}<p class="warning">No equilibrium was found.</p>`;
  const sections = analysis.equilibria.map((item, i) => {
    const rows = table([["state", values(item.state)], ...describeFindings(item, number)]);
    return html`<h3>${equilibriumTitle(item, i)}: ${describeStability(item)}</h3>${rows}`;
  });
  return html`${heading}${sections}
${warnings(analysis.warnings.filter(({ code }) => code !== "r0"))}
${analysis.notes.map((note) => html`<p class="note">${note}</p>`)}
${await figure(analysisFigure(analysis, "roots"), "The rightmost characteristic roots.")}`;
}

async function trajectories({ simulation, settings: { variables } }: ReportResult): Promise<Markup> {
  const { t, states, observed, status, message } = simulation;
  const runs = [{ label: "", t, series: observed }];
  const courses = timeCourseFigure([{ label: "", t, series: states }], {
    scale: status === "diverged" ? "symlog" : "linear",
  });
  const plane = variables.slice(0, 2);
  return html`<h2>Time courses</h2>
${warnings([...(status === "ok" ? [] : [{ message: message ?? status }]), ...simulation.warnings])}
${await figure(courses, `The states against time${courses.subtitle ? `: ${courses.subtitle}` : ""}.`)}
<h2>Phase space</h2>
${await figure(phasePlaneFigure(runs, plane), `The phase plane of ${plane.join(" and ")}.`)}
${variables.length === 3 ? await figure(spaceFigure(runs, variables), `The path through ${variables.join(", ")}.`) : []}`;
}
