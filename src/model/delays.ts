import { affineIn } from "./derivative.js";
import { ModelError } from "./errors.js";
import { evaluate } from "./evaluate.js";
import { type Delayed, type Expr, isConstant, neg } from "./expression.js";
import { contains, nodesOf, varies } from "./graph.js";
import { type Model, parameterValues } from "./model.js";

/** Every expression that a run evaluates as it goes. */
export function dynamics(model: Model): Expr[] {
  const ofEvents = model.events.flatMap((event) => [event.trigger, ...event.assignments.map(({ value }) => value)]);
  return [...model.states.map(({ rate }) => rate), ...ofEvents];
}

export function delayedTerms(roots: readonly Expr[]): Delayed[] {
  return nodesOf(roots).filter((node) => node.op === "delayed");
}

/** The τ of a time written as t − τ, where τ depends on the parameters alone. */
export function constantDelay(time: Expr): Expr | undefined {
  const line = affineIn(time, "time");
  return line && isConstant(line.slope, 1) && !contains([line.offset], varies) ? neg(line.offset) : undefined;
}

/** The delay of each term under the roots that has a constant one. */
export function constantDelays(roots: readonly Expr[]): Expr[] {
  return delayedTerms(roots).flatMap(({ args }) => constantDelay(args[0]) ?? []);
}

/** At the present parameter values; 0 in a model with none. */
export function longestConstantDelay(model: Model): number {
  const delays = constantDelays(dynamics(model));
  return evaluate(delays, { parameters: parameterValues(model) }).reduce((a, b) => Math.max(a, b), 0);
}

/** Refuses a model whose present parameter values make a constant delay negative. */
export function checkDelays(model: Model, roots: readonly Expr[] = dynamics(model)): void {
  const parameters = parameterValues(model);
  for (const { args, place } of delayedTerms(roots)) {
    const delay = constantDelay(args[0]);
    const [value] = delay ? evaluate([delay], { parameters }) : [0];
    if (value >= 0 && Number.isFinite(value)) continue;
    const fault = value < 0 ? "looks into the future" : "has no finite delay";
    throw new ModelError(`${place.text} ${fault}: its delay is ${value}, and must be 0 or more`, place);
  }
}
