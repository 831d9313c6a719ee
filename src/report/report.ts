// The `report` operation: an analysis and a simulation of one model, which document.ts sets as a page.
import { roundUp } from "../analysis/delay-analysis.js";
import { autonomousForm } from "../model/autonomous.js";
import { constantDelays, delayedTerms, dynamics } from "../model/delays.js";
import { InputError } from "../model/errors.js";
import { evaluate } from "../model/evaluate.js";
import { type Model, parameterValues } from "../model/model.js";
import { checkNumber, refuseUnknownOptions } from "../model/options.js";
import { parseExpression } from "../model/parse.js";
import { type ResultHeader, resultHeader } from "../model/record.js";
import { type SimulationResult, simulate } from "../simulation/simulate.js";
import { type AnalyzeOptions, type AnalyzeResult, analyze } from "../sweep/operations/analyze.js";

export interface ReportOptions extends AnalyzeOptions {
  /** The end of the time courses. Default: from the delays and the model's time scale. */
  readonly until?: number;
  /** Two or three expressions. The phase plane has the first two. Default: the delayed states, then the others. */
  readonly variables?: readonly string[];
  readonly rtol?: number;
  readonly atol?: number;
}

export interface ReportResult
  extends ResultHeader<"report", ReportOptions & { readonly variables: readonly string[] }> {
  /** Null for a model that depends on time. */
  readonly analysis: AnalyzeResult | null;
  /** Why there is no analysis. */
  readonly refusal: string | null;
  readonly simulation: SimulationResult;
}

const USUAL_END = 100;

export function report(model: Model, options: ReportOptions = {}): ReportResult {
  const known = ["until", "variables", "rtol", "atol", "roots", "near", "delay", "maxDelay", "x", "y"];
  refuseUnknownOptions("report", options, known);
  const { until: givenEnd, variables: given, rtol, atol, ...ofAnalysis } = options;
  if (given && (given.length < 2 || given.length > 3))
    throw new InputError(`variables needs 2 or 3 expressions, not ${given.length}`);
  for (const text of given ?? []) parseExpression(model, text, "variables");

  const refusal = whyNotAutonomous(model);
  const analysis = refusal === null ? analyze(model, ofAnalysis) : null;
  const longestDelay = Math.max(0, ...delayValues(model));
  const until = checkNumber("until", givenEnd ?? usualEnd(analysis, longestDelay), { above: 0 });
  const variables = given ?? usualVariables(model, longestDelay);
  const simulation = simulate(model, { until, observe: variables, rtol, atol });
  return { ...resultHeader("report", model, { ...options, until, variables }), analysis, refusal, simulation };
}

function whyNotAutonomous(model: Model): string | null {
  try {
    autonomousForm(model, 1);
    return null;
  } catch (error) {
    if (error instanceof InputError) return error.message.split("\n")[0];
    throw error;
  }
}

function delayValues(model: Model): number[] {
  const delays = constantDelays(dynamics(model));
  return evaluate(delays, { parameters: parameterValues(model) }).filter(Number.isFinite);
}

/** Long enough for a typical mode to die away, and for many delays to pass. */
function usualEnd(analysis: AnalyzeResult | null, longestDelay: number): number {
  const roots = analysis?.equilibria[0]?.roots ?? [];
  const rates = roots.map(({ re, im }) => Math.hypot(re, im)).filter((rate) => rate > 0);
  const middle = rates.sort((a, b) => a - b)[Math.floor((rates.length - 1) / 2)];
  return roundUp(Math.max(middle ? 15 / middle : USUAL_END, 30 * longestDelay));
}

/** A model with fewer than three states is unfolded by its own past, or else by time. */
function usualVariables(model: Model, longestDelay: number): string[] {
  const delayed = delayedTerms(dynamics(model)).map(({ index }) => model.states[index].name);
  const names = [...new Set([...delayed, ...model.states.map(({ name }) => name)])];
  const lags = longestDelay > 0 ? [1, 0.5].map((share) => Number((share * longestDelay).toPrecision(4))) : [];
  return [...names, ...lags.map((lag) => `${names[0]}(t - ${lag})`), "t"].slice(0, 3);
}
