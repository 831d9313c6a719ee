// Which number "the delay" of a model is, for the questions that vary it.
import { type AutonomousForm, autonomousForm } from "../model/autonomous.js";
import { affineIn } from "../model/derivative.js";
import { InputError } from "../model/errors.js";
import { evaluate } from "../model/evaluate.js";
import { type Expr, parameter, sub, TIME } from "../model/expression.js";
import { nodesOf, rewrite } from "../model/graph.js";
import { type Model, parameterValues } from "../model/model.js";
import { parameterIndex } from "../model/names.js";

export interface DelayParameter {
  /** The model given or, where its one delay is not a parameter, a copy in which it is the last one. */
  readonly model: Model;
  readonly index: number;
  /** Null in such a copy. */
  readonly name: string | null;
  /** Whether it is the model's only delay, and neither the coefficients nor the equilibria depend on it. */
  readonly pure: boolean;
}

export function parametersIn(roots: readonly Expr[]): number[] {
  const indices = nodesOf(roots).flatMap((node) => (node.op === "parameter" ? [node.index] : []));
  return [...new Set(indices)].sort((a, b) => a - b);
}

/** Whether the coefficients share a parameter with the delays, as a survival factor e^(−μτ) does. */
export function coefficientsDependOnDelay({ rates, delays }: AutonomousForm): boolean {
  const inRates = new Set(parametersIn(rates));
  return parametersIn(delays).some((index) => inRates.has(index));
}

/** The parameter that was named, or the only one that the delays grow with, or the only delay; else why there is none. */
export function chooseDelay(model: Model, form: AutonomousForm, named?: string): DelayParameter | string {
  const candidates = parametersIn(form.delays);
  const names = candidates.map((index) => model.parameters[index].name);
  const single = form.delays.length === 1 && !form.hasQuadrature;
  const independent = !coefficientsDependOnDelay(form);
  const chosen = (index: number): DelayParameter => {
    const pure = single && independent && form.delays[0].op === "parameter";
    return { model, index, name: model.parameters[index].name, pure };
  };
  if (named !== undefined) {
    const index = parameterIndex(model, named);
    if (candidates.includes(index)) return chosen(index);
    throw new InputError(
      `no delay depends on "${named}"${names.length > 0 ? `; the delays use ${names.join(", ")}` : ""}`,
    );
  }
  if (form.delays.length === 0) return "the model has no delay";
  if (candidates.length === 1 && form.delays.some((delay) => growsInProportion(delay))) return chosen(candidates[0]);
  if (single && independent && nodesOf(form.delays).every(({ op }) => op !== "state" && op !== "input")) {
    return { model: withFreeDelay(model), index: model.parameters.length, name: null, pure: true };
  }
  if (candidates.length === 0) return "no delay is a parameter";
  return `name the parameter to vary (${names.slice(0, 5).join(", ")}${names.length > 5 ? ", …" : ""}) with --delay`;
}

/** Whether a delay is a positive multiple of its one parameter, plus a constant. */
function growsInProportion(delay: Expr): boolean {
  const [asTime] = rewrite([delay], (node) => (node.op === "parameter" ? TIME : undefined));
  const slope = affineIn(asTime, "time")?.slope;
  return slope?.op === "constant" && slope.value > 0;
}

function withFreeDelay(model: Model): Model {
  const [value] = evaluate(autonomousForm(model, 1).delays, { parameters: parameterValues(model) });
  const time = sub(TIME, parameter(model.parameters.length));
  const freed = (root: Expr): Expr =>
    rewrite([root], (node) => (node.op === "delayed" ? { ...node, args: [time] } : undefined))[0];
  return {
    ...model,
    parameters: [...model.parameters, { name: "the delay", value }],
    states: model.states.map((item) => ({
      ...item,
      rate: freed(item.rate),
      infection: item.infection && freed(item.infection),
    })),
  };
}
