import { compileIntegration } from "../codegen/integration.js";
import type { IntegratorSettings } from "../engine/integrator.js";
import { explainOutcome, type RunOutcome, type RunStatus } from "../engine/run-status.js";
import { Tracer } from "../engine/tracer.js";
import { checkDelays } from "../model/delays.js";
import { InputError } from "../model/errors.js";
import { evaluate } from "../model/evaluate.js";
import { type Model, parameterValues } from "../model/model.js";
import { checkNumber, refuseUnknownOptions } from "../model/options.js";
import { checkSettings, checkUntil, INTEGRATOR_OPTIONS } from "./settings.js";
import { firstAtOrAfter, type SimulationStats, statsOf } from "./simulate.js";
import { interpolate } from "./traced-step.js";
import { RunWatch, type SimulationWarning } from "./warnings.js";

export interface SolveOptions extends IntegratorSettings {
  readonly until: number;
}

/** A run that keeps all its steps. */
export interface Solution {
  readonly status: RunStatus;
  /** Why the run stopped early, or null. */
  readonly message: string | null;
  /** The latest time that `at` takes. */
  readonly endTime: number;
  readonly warnings: readonly SimulationWarning[];
  readonly stats: SimulationStats;
  /** The states at any time up to `endTime`. At an event it is the value after it; before the start, the history. */
  at(t: number): Record<string, number>;
  /** Goes on to a later time, taking the very steps that one long run would. Returns this same solution. */
  extend(until: number): Solution;
}

const MOST_KEPT_NUMBERS = 100_000_000;
const SAME_TIME = 16 * Number.EPSILON;

export function solve(model: Model, options: SolveOptions): Solution {
  refuseUnknownOptions("solve", options, [...INTEGRATOR_OPTIONS, "until"]);
  const settings = checkSettings(options);
  let until = checkUntil(model, options.until, settings);
  checkDelays(model);
  const parameters = parameterValues(model);
  const program = compileIntegration(model);
  const tracer = new Tracer(program, settings);
  const steps: number[][] = [];
  const starts: number[] = [];
  const keep = (points: Float64Array): void => {
    if (steps.length * points.length > MOST_KEPT_NUMBERS) {
      throw new InputError(`a solution keeps at most ${MOST_KEPT_NUMBERS} numbers; for a run this long use simulate`);
    }
    steps.push(Array.from(points));
    starts.push(points[0]);
  };

  let outcome: RunOutcome = tracer.run(parameters, [], until, keep).outcome;
  // A run that ends on an event has no step yet that starts after the jump, so it is taken a hair further.
  const passEnd = (): void => {
    if (outcome.status === "ok") tracer.resume(until + 2 * SAME_TIME * Math.abs(until) + Number.MIN_VALUE, keep);
  };
  passEnd();

  const valuesAt = (time: number): number[] => {
    if (time >= settings.from && steps.length > 0) {
      const step = steps[Math.max(0, firstAtOrAfter(starts, time + SAME_TIME * Math.abs(time) + Number.MIN_VALUE) - 1)];
      return model.states.map((_, i) => interpolate(step, 1 + i, time));
    }
    return model.states.map(({ history, init }) => {
      const [root, at] = history && time < settings.from ? [history, time] : [init, settings.from];
      return evaluate([root], { parameters, time: at })[0];
    });
  };

  const solution: Solution = {
    get status() {
      return outcome.status;
    },
    get message() {
      return explainOutcome(outcome, program);
    },
    get endTime() {
      return outcome.endTime;
    },
    get stats() {
      return statsOf(outcome);
    },
    get warnings() {
      const watch = new RunWatch(model, settings);
      for (const step of steps) watch.see(Float64Array.from(step), until);
      return watch.warnings();
    },
    at(t) {
      const values = valuesAt(checkNumber("t", t, { max: outcome.endTime }));
      return Object.fromEntries(model.states.map(({ name }, i) => [name, values[i]]));
    },
    extend(later) {
      until = checkUntil(model, checkNumber("until", later, { min: until }), settings);
      outcome = tracer.resume(until, keep);
      passEnd();
      return solution;
    },
  };
  return solution;
}
