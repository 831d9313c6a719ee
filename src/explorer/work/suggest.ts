// Where to look first in a model of which nothing is known. The user can change all of it.
import { parametersIn } from "../../analysis/delay-parameter.js";
import { constantDelay, delayedTerms, dynamics } from "../../model/delays.js";
import { InputError } from "../../model/errors.js";
import { evaluate } from "../../model/evaluate.js";
import { nodesOf } from "../../model/graph.js";
import { type Model, parameterValues } from "../../model/model.js";
import { analyze } from "../../sweep/operations/analyze.js";
import { type Range, rangeAround, roundAbove } from "../range.js";
import type { Views } from "../state.js";

/** In a larger model the critical delay takes too long to find while the user waits for the controls. */
const MOST_ANALYZED_STATES = 12;
/** How many of the longest delays a time course lasts. */
const DELAYS_A_COURSE = 20;
const USUAL_UNTIL = 100;
/** How many time courses a run of the orbit diagram lasts. */
const COURSES_A_RUN = 8;

function delayParameters(model: Model): number[] {
  const roots = dynamics(model);
  const limits = nodesOf(roots).flatMap((node) => (node.op === "integral" ? node.args.slice(1) : []));
  return parametersIn([...delayedTerms(roots).map(({ args }) => args[0]), ...limits]);
}

function criticalDelay(model: Model, delay: string): number {
  try {
    return analyze(model, { roots: 1, delay }).equilibria[0]?.criticalDelay?.value ?? 0;
  } catch (error) {
    // The card of the roots says why such a model cannot be analysed.
    if (error instanceof InputError) return 0;
    throw error;
  }
}

/** To about twice the value; for the delay, well past the one at which stability first changes. */
export function parameterRanges(model: Model): Range[] {
  const delays = delayParameters(model);
  const analyzed = delays.length === 1 && model.states.length <= MOST_ANALYZED_STATES ? delays[0] : -1;
  return model.parameters.map(({ name, value }, index) =>
    rangeAround(name, index === analyzed ? Math.max(value, 0.8 * criticalDelay(model, name)) : value),
  );
}

/** The longest delay, with each parameter of the delays at the value that `valueAt` gives it. */
function longestDelay(model: Model, valueAt: (index: number) => number): number {
  const parameters = parameterValues(model);
  const varied = delayParameters(model);
  for (const index of varied) parameters[index] = valueAt(index);
  const delays = delayedTerms(dynamics(model)).map(({ args }) => constantDelay(args[0]));
  const constants = evaluate(
    delays.filter((delay) => delay !== undefined),
    { parameters },
  );
  // A delay that varies, or is distributed, is taken to be about as long as its parameters.
  const guesses = delays.includes(undefined) ? varied.map(valueAt) : [];
  return Math.max(0, ...[...constants, ...guesses].filter(Number.isFinite));
}

/** Shorter than usual only in a model whose delays stay short over their whole range. */
export function shortestCourse(model: Model, ranges: readonly Range[]): number {
  return Math.min(USUAL_UNTIL, DELAYS_A_COURSE * longestDelay(model, (index) => ranges[index].to) || USUAL_UNTIL);
}

/** Long enough for many delays, and for the events at given times. */
export function courseLength(model: Model, shortest: number): number {
  const parameters = parameterValues(model);
  const times = model.events.flatMap(({ kind, trigger }) => (kind === "at" ? [trigger] : []));
  const lastEvent = Math.max(0, ...evaluate(times, { parameters }).filter(Number.isFinite));
  const delay = longestDelay(model, (index) => parameters[index]);
  return roundAbove(Math.max(shortest, DELAYS_A_COURSE * delay, 1.5 * lastEvent));
}

/** The delay against the rate of infection, where the model has them. */
export function suggestSweeps(model: Model, ranges: readonly Range[]): Pick<Views, "map" | "diagram"> {
  const ofInfection = parametersIn(model.states.flatMap(({ infection }) => infection ?? []));
  const order = new Set([...delayParameters(model), ...ofInfection, ...ranges.keys()]);
  const [x, y = null] = [...order].map((index) => ranges[index]);
  if (!x) return { map: null, diagram: null };
  const delay = longestDelay(model, (index) => ranges[index].to);
  const until = COURSES_A_RUN * courseLength(model, DELAYS_A_COURSE * delay || USUAL_UNTIL);
  const { name: observe } = model.states.findLast(({ infected }) => infected) ?? model.states[0];
  return { map: { x, y }, diagram: { x, observe, transient: until / 2, until } };
}
