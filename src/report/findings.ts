// The findings of `analyze` in words, for the terminal and for the HTML report.
import type { CriticalDelay } from "../analysis/delay-analysis.js";
import { superscript } from "../plot/text.js";
import type { AnalyzedEquilibrium } from "../sweep/operations/analyze.js";

export type Format = (value: number) => string;

export function describeStability({ status, stable, unstableRoots }: AnalyzedEquilibrium): string {
  if (status !== "ok") return "stability not verified";
  if (stable) return "stable";
  if (unstableRoots === 0) return "marginal: a root lies on the imaginary axis";
  return `unstable, with ${unstableRoots} ${unstableRoots === 1 ? "root" : "roots"} right of the imaginary axis`;
}

export function equilibriumTitle({ kind, isolated }: AnalyzedEquilibrium, position: number): string {
  const details = [kind === "equilibrium" ? [] : kind, isolated ? [] : "one of a family"].flat();
  return `Equilibrium ${position + 1}${details.length > 0 ? ` (${details.join(", ")})` : ""}`;
}

/** A heading and a text for each finding that the equilibrium has, besides its state. */
export function describeFindings(equilibrium: AnalyzedEquilibrium, format: Format): [string, string][] {
  const { roots, characteristic, routhHurwitz, criticalDelay } = equilibrium;
  const texts = roots.map(({ re, im }) => (im === 0 ? format(re) : `${format(re)} ± ${format(im)}i`));
  const rows: [string, string][] = roots.length > 0 ? [["roots", texts.join(", ")]] : [];
  if (characteristic)
    rows.push(["P(λ)", polynomial(characteristic.p, format)], ["Q(λ)", polynomial(characteristic.q, format)]);
  if (routhHurwitz) rows.push(["Routh–Hurwitz", `${routhHurwitz.verdict} at zero delay`]);
  if (criticalDelay) rows.push(["critical delay", describeCriticalDelay(criticalDelay, format)]);
  return rows;
}

function polynomial(coefficients: readonly number[], format: Format): string {
  const terms = coefficients.flatMap((coefficient, i) => {
    const power = coefficients.length - 1 - i;
    const factor = Math.abs(coefficient) === 1 && power > 0 ? [] : format(Math.abs(coefficient));
    const variable = power === 0 ? [] : `λ${power > 1 ? superscript(power) : ""}`;
    return coefficient === 0 ? [] : [`${coefficient < 0 ? "−" : "+"} ${[factor, variable].flat().join(" ")}`];
  });
  return terms.join(" ").replace(/^\+ /, "").replace(/^− /, "−") || "0";
}

function describeCriticalDelay(found: CriticalDelay, format: Format): string {
  const { verdict, value, frequency, direction, searched, unstableAtStart } = found;
  const name = found.parameter ?? "delay";
  const range = searched ? `${name} from ${format(searched[0])} to ${format(searched[1])}` : "";
  if (verdict === "stable-for-all-delays") return "none: stable for all delays";
  if (verdict === "unstable-for-all-delays") return "none: unstable for all delays";
  if (value === null) return `none found for ${range}${unstableAtStart ? ", where it is unstable" : ""}`;
  const root = frequency ? `a pair with ω = ${format(frequency)}` : "a real root";
  const remarks = [unstableAtStart ? "unstable before it" : [], searched ? `searched ${range}` : []].flat();
  const crossing = `${name} = ${format(value)}: ${root} crosses to the ${direction === "destabilizing" ? "right" : "left"}`;
  return remarks.length > 0 ? `${crossing} (${remarks.join("; ")})` : crossing;
}
