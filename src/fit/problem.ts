// Puts a model, data and settings together as a least-squares problem.
import { compileIntegration } from "../codegen/integration.js";
import { checkDelays } from "../model/delays.js";
import { InputError } from "../model/errors.js";
import { evaluate } from "../model/evaluate.js";
import { type Expr, state, ZERO } from "../model/expression.js";
import { contains, dependents, nodesOf } from "../model/graph.js";
import { type Model, parameterValues, type State } from "../model/model.js";
import { parameterIndex } from "../model/names.js";
import { parseExpression } from "../model/parse.js";
import { joined } from "./algebra.js";
import { coordinateFor, positionOf } from "./coordinates.js";
import type { DataSet, Warning } from "./data.js";
import { FIT_LIMITS, type FitSettings, timeOf } from "./options.js";
import type { Experiment } from "./predictor.js";
import { readSeries, type Series, type Span } from "./series.js";
import { type Changes, findUnknowns, type Unknown, variedModel } from "./unknowns.js";

export interface Problem {
  readonly model: Model;
  readonly unknowns: readonly Unknown[];
  readonly series: readonly Series[];
  readonly experiment: Experiment;
  /** The weighted observations, one series after another. */
  readonly target: Float64Array;
  /** The model's own values, as a point of the search. */
  readonly start: Float64Array;
  readonly warnings: readonly Warning[];
}

function spanOf(data: DataSet, settings: FitSettings, warnings: Warning[]): Span {
  const from = timeOf(settings.from ?? 0, data.startDate, "from");
  const until = settings.until === undefined ? Infinity : timeOf(settings.until, data.startDate, "until");
  if (until <= from) throw new InputError(`until must be after the start, but they are t = ${until} and t = ${from}`);
  if (settings.from !== undefined) return { from, until };
  const times = Float64Array.from(data.t).sort();
  const [first, last] = [times[0], times[times.length - 1]];
  if (first < 0) throw new InputError(`the data begins at t = ${first}, before the model starts at 0; see --from`);
  if (first > 2 * (last - first)) {
    const message = `the model starts at t = 0, long before the data at t = ${first}; --from ${first} starts it there`;
    warnings.push({ code: "late-data", message });
  }
  return { from, until };
}

function changeTimes(model: Model, data: DataSet, settings: FitSettings, from: number, end: number): Changes {
  const changes = new Map<string, number[]>();
  for (const [given, moments] of Object.entries(settings.changes)) {
    const { name } = model.parameters[parameterIndex(model, given)];
    if (!Array.isArray(moments)) throw new InputError(`the changes of "${name}" must be a list of times or dates`);
    const times = moments.map((moment) => timeOf(moment, data.startDate, `a change of "${name}"`));
    const stray = times.findIndex((time, i) => time <= (times[i - 1] ?? from) || time >= end);
    if (stray >= 0) {
      throw new InputError(
        `"${name}" cannot change at ${moments[stray]}: changes must rise, and lie between t = ${from} and t = ${end}`,
      );
    }
    changes.set(name, times);
  }
  return changes;
}

/** Those infected at t − τ were infected at the rate that held then. A model with a constant rate need not say so. */
function laggedRateWarnings(varied: Model, changes: Changes): Warning[] {
  const rates = varied.states.map(({ rate }) => rate);
  const reachingBack = dependents(rates, (node) => node.op === "delayed");
  const products = nodesOf(rates).filter(({ op }) => op === "mul");
  return varied.definitions.flatMap(({ name, value }) => {
    const isPresentFactor = (node: Expr): boolean =>
      !reachingBack.has(node) && contains([node], (part) => part === value);
    const isSuspect = ({ args }: Expr): boolean =>
      args.some(isPresentFactor) && args.some((arg) => reachingBack.has(arg));
    if (!changes.has(name) || !products.some(isSuspect)) return [];
    const message = `"${name}" changes, and its present value multiplies a delayed term; if the value at the delayed time is meant, write ${name}(t - DELAY) there`;
    return [{ code: "present-rate", message }];
  });
}

/** New cases are the growth of an extra state that adds up their rate. */
function withCounters(varied: Model, series: readonly Series[]): { counting: Model; observe: Expr[] } {
  const states: State[] = [...varied.states];
  const observe = series.map(({ column, expression, since }) => {
    const rate = parseExpression(varied, expression, `the expression for "${column}"`);
    if (!since) return rate;
    const [name, { place }] = [`the total of ${column}`, states[0]];
    const plain = { history: undefined, nonnegative: false, infected: false, infection: undefined };
    return state(states.push({ name, place, rate, init: ZERO, ...plain }) - 1);
  });
  return { counting: { ...varied, states }, observe };
}

/** A model in small units must be fitted as exactly as one in persons, so `atol` shrinks with its start values. */
function smallestScale(model: Model, from: number): number {
  const starts = evaluate(
    model.states.map(({ init }) => init),
    { parameters: parameterValues(model), time: from },
  );
  return Math.min(1, ...starts.map(Math.abs).filter((size) => size > 1e-100));
}

/** With fewer blocks, every resample is nearly the data itself and the intervals shrink to nothing. */
const FEWEST_BLOCKS = 4;

function checkBlock({ bootstrap, block }: FitSettings, series: readonly Series[]): void {
  const short = series.find(({ t }) => t.length < FEWEST_BLOCKS * block);
  if (bootstrap === 0 || block === 1 || !short) return;
  throw new InputError(
    `blocks of ${block} are too long for the ${short.t.length} observations of "${short.column}"; ` +
      `choose a --block that goes into them ${FEWEST_BLOCKS} times or more`,
  );
}

export function setUpProblem(model: Model, data: DataSet, settings: FitSettings): Problem {
  if (typeof data?.t?.length !== "number" || typeof data.columns !== "object") {
    throw new InputError("the data must be an object such as { t: [0, 1, 2], columns: { cases: [3, 8, 26] } }");
  }
  checkDelays(model);
  const warnings = [...(data.warnings ?? [])];
  const span = spanOf(data, settings, warnings);
  const { series, warnings: ofSeries } = readSeries(data, settings, span);
  const end = Math.max(...series.map(({ times }) => times[times.length - 1]));
  if (end <= span.from) throw new InputError(`the data has no row after the start, t = ${span.from}`);
  const changes = changeTimes(model, data, settings, span.from, end);
  const unknowns = findUnknowns(model, settings.free, changes, span.from, warnings);

  const rootWeights = joined(series.map(({ weights }) => weights.map(Math.sqrt)));
  const [rows, free] = [rootWeights.length, unknowns.length];
  if (rows <= free) throw new InputError(`${rows} observations are too few to fit ${free} parameters`);
  if (rows * free > FIT_LIMITS.jacobianEntries) {
    throw new InputError(
      `${rows} observations times ${free} parameters is over the limit of ${FIT_LIMITS.jacobianEntries}`,
    );
  }
  checkBlock(settings, series);
  const varied = variedModel(model, unknowns);
  const { counting, observe } = withCounters(varied, series);
  const coordinates = unknowns.map(({ bounds, start }) => coordinateFor(bounds, start));
  const experiment: Experiment = {
    program: compileIntegration(counting, { observe }),
    from: span.from,
    rtol: settings.rtol,
    atol: settings.atol * smallestScale(varied, span.from),
    maxSteps: settings.maxSteps,
    parameters: parameterValues(varied),
    slots: unknowns.map(({ variable }) => parameterIndex(varied, variable)),
    coordinates,
    schedules: series.map(({ times, since, average }) => ({ times, since, average })),
    rootWeights,
  };
  return {
    model,
    unknowns,
    series,
    experiment,
    target: joined(series.map(({ observed }) => observed)).map((value, i) => value * rootWeights[i]),
    start: Float64Array.from(unknowns, ({ start }, i) => positionOf(coordinates[i], start)),
    warnings: [...warnings, ...ofSeries, ...laggedRateWarnings(varied, changes)],
  };
}
