import { compileIntegration } from "../codegen/integration.js";
import type { IntegratorSettings } from "../engine/integrator.js";
import { explainOutcome, type RunOutcome, type RunStatus } from "../engine/run-status.js";
import { Tracer } from "../engine/tracer.js";
import { checkDelays, dynamics } from "../model/delays.js";
import { InputError } from "../model/errors.js";
import { state } from "../model/expression.js";
import { type Model, parameterValues } from "../model/model.js";
import { checkNumber, refuseUnknownOptions } from "../model/options.js";
import { parseExpression } from "../model/parse.js";
import { type ResultHeader, resultHeader } from "../model/record.js";
import { Course } from "./course.js";
import { type CheckedSettings, checkSettings, checkUntil, INTEGRATOR_OPTIONS } from "./settings.js";
import { RunWatch, type SimulationWarning } from "./warnings.js";

export interface SimulateOptions extends IntegratorSettings {
  /** Where the run ends. Default: the latest of `at`. */
  readonly until?: number;
  /** The times to report. Without `at` or `every`, each step gives four points. */
  readonly at?: ArrayLike<number>;
  /** Reports at the start and then at this spacing. */
  readonly every?: number;
  /** Expressions to report beside the states, such as the name of a `let`. */
  readonly observe?: readonly string[];
}

export interface SimulateSettings extends CheckedSettings {
  readonly until: number;
  readonly every?: number;
  readonly observe: readonly string[];
}

export interface SimulationStats {
  /** Accepted steps, of both methods. */
  readonly steps: number;
  readonly rejectedSteps: number;
  readonly implicitSteps: number;
}

export interface Trajectory {
  readonly status: RunStatus;
  /** Why the run stopped early, or null. */
  readonly message: string | null;
  /** `until`, or the time at which the run failed. Values after it are NaN. */
  readonly endTime: number;
  readonly t: Float64Array;
  readonly states: Readonly<Record<string, Float64Array>>;
  readonly observed: Readonly<Record<string, Float64Array>>;
  readonly warnings: readonly SimulationWarning[];
  readonly stats: SimulationStats;
}

export interface SimulationResult extends ResultHeader<"simulate", SimulateSettings>, Trajectory {}

const MOST_SAMPLED_NUMBERS = 50_000_000;

/** Integrates a model once. A run that fails returns what it has, with a `status` other than `ok`. */
export function simulate(model: Model, options: SimulateOptions): SimulationResult {
  refuseUnknownOptions("simulate", options, [...INTEGRATOR_OPTIONS, "until", "at", "every", "observe"]);
  const settings = checkSettings(options);
  const { at, every, observe = [] } = options;
  const latest = at?.length ? Array.from(at).reduce((a, b) => Math.max(a, b)) : undefined;
  const until = checkUntil(model, options.until ?? latest, settings);
  const observed = observe.map((text) => parseExpression(model, text, "observe"));
  checkDelays(model, [...dynamics(model), ...observed]);
  const columns = model.states.length + observed.length;
  const times = outputTimes(options, settings.from, until, columns);

  const program = compileIntegration(model, { observe: [...model.states.map((_, i) => state(i)), ...observed] });
  const watch = new RunWatch(model, settings);
  const course = times ? undefined : new Course(1 + columns, settings.atol);
  const rising = times?.toSorted() ?? [until];
  const { outcome, samples } = new Tracer(program, settings).run(parameterValues(model), rising, until, (points) => {
    watch.see(points, until);
    course?.see(points, until);
  });

  const positions = times?.map((time) => firstAtOrAfter(rising, time)) ?? new Float64Array();
  const sampled = (i: number): Float64Array => positions.map((row) => samples[row * columns + i]);
  const [t, ...series] = course
    ? course.finish(outcome.status === "ok" ? [until, ...samples] : undefined)
    : [times as Float64Array, ...Array.from({ length: columns }, (_, i) => sampled(i))];
  return {
    ...resultHeader("simulate", model, { ...settings, until, ...(every === undefined ? {} : { every }), observe }),
    status: outcome.status,
    message: explainOutcome(outcome, program),
    endTime: outcome.endTime,
    t,
    states: Object.fromEntries(model.states.map(({ name }, i) => [name, series[i]])),
    observed: Object.fromEntries(observe.map((text, i) => [text, series[model.states.length + i]])),
    warnings: watch.warnings(),
    stats: statsOf(outcome),
  };
}

export function statsOf({ steps, rejectedSteps, implicitSteps }: RunOutcome): SimulationStats {
  return { steps, rejectedSteps, implicitSteps };
}

function outputTimes(
  { at, every }: SimulateOptions,
  from: number,
  until: number,
  columns: number,
): Float64Array | undefined {
  if (at !== undefined && every !== undefined) throw new InputError("give either at or every, not both");
  if (at === undefined && every === undefined) return undefined;
  const spacing = every === undefined ? 0 : checkNumber("every", every, { above: 0 });
  const length = at?.length ?? Math.floor(((until - from) / spacing) * (1 + 1e-12)) + 1;
  if (length * columns > MOST_SAMPLED_NUMBERS) {
    throw new InputError(
      `${length} times of ${columns} values each is past the limit of ${MOST_SAMPLED_NUMBERS} numbers`,
    );
  }
  if (at) return Float64Array.from(at, (time) => checkNumber("each time in at", time, { min: from, max: until }));
  // Dividing by a whole number gives 0.3 where multiplying by 0.1 would give 0.30000000000000004.
  const perUnit = 1 / spacing;
  const offset = (k: number): number => (Number.isInteger(perUnit) ? k / perUnit : k * spacing);
  return Float64Array.from({ length }, (_, k) => Math.min(until, from + offset(k)));
}

export function firstAtOrAfter(rising: ArrayLike<number>, time: number): number {
  let [low, high] = [0, rising.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rising[middle] < time) low = middle + 1;
    else high = middle;
  }
  return low;
}
