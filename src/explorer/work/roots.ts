import { analysisTable } from "../../io/analysis-table.js";
import { jsonPieces } from "../../io/json.js";
import { InputError } from "../../model/errors.js";
import type { Model } from "../../model/model.js";
import { rootsPanel } from "../../plot/roots.js";
import { typeset } from "../../plot/text.js";
import { describeFindings, describeStability, equilibriumTitle } from "../../report/findings.js";
import { type AnalyzedEquilibrium, type AnalyzeResult, analyze } from "../../sweep/operations/analyze.js";
import type { Note } from "../protocol.js";
import { changedValues, type Product } from "./product.js";

const MOST_LISTED = 8;

/** Draws the roots of the equilibrium that the map follows, which `analyze` lists first. */
export function rootsProduct(model: Model, roots: number): Product {
  const result = analyze(model, { roots });
  const [followed] = result.equilibria;
  if (!followed) throw new InputError("no equilibrium was found at these values");
  return {
    figure: {
      title: `Rightmost roots of ${model.name}`,
      subtitle: [equilibriumTitle(followed, 0), changedValues(result.model)].filter(Boolean).join("; "),
      panels: [rootsPanel(followed.roots)],
    },
    axes: null,
    notes: notesOn(result),
    json: () => jsonPieces(result),
    tables: () => [analysisTable(result)],
  };
}

function stateText({ state }: AnalyzedEquilibrium): string {
  const values = Object.entries(state).map(([name, value]) => `${name} = ${typeset(value)}`);
  return values.slice(0, MOST_LISTED).join(", ") + (values.length > MOST_LISTED ? ", …" : "");
}

function notesOn({ equilibria: [followed, ...others], r0, warnings }: AnalyzeResult): Note[] {
  const kind = { equilibrium: "Equilibrium", endemic: "Endemic", "disease-free": "Disease-free" }[followed.kind];
  const tone = followed.stable ? "stable" : followed.unstableRoots ? "unstable" : "warning";
  const findings = new Map(describeFindings({ ...followed, roots: followed.roots.slice(0, 1) }, (x) => typeset(x)));
  const headline = [
    findings.has("roots") ? `Rightmost root: ${findings.get("roots")}` : [],
    r0 !== null && Number.isFinite(r0) ? `R₀ = ${typeset(r0)}` : [],
  ];
  return [
    { text: `${kind}: ${describeStability(followed)}`, tone },
    ...warnings.map(({ message }): Note => ({ text: message, tone: "warning" })),
    { text: headline.flat().join("; ") },
    { text: findings.has("critical delay") ? `Critical delay: ${findings.get("critical delay")}` : "" },
    { text: `State${followed.isolated ? "" : " (one of a family)"}: ${stateText(followed)}` },
    ...others.slice(0, MOST_LISTED).map((other, i) => ({
      text: `${equilibriumTitle(other, i + 1)}, not drawn: ${describeStability(other)}; ${stateText(other)}`,
    })),
  ];
}
