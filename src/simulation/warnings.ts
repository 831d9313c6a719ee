import { TRACE_POINTS } from "../engine/tracer.js";
import { delayedTerms } from "../model/delays.js";
import { evaluate } from "../model/evaluate.js";
import { type Model, parameterValues } from "../model/model.js";
import { RegrowthWatch } from "./regrowth.js";
import type { CheckedSettings } from "./settings.js";
import { bisect, interpolate, mayFallBelow, turningTime } from "./traced-step.js";

export interface SimulationWarning {
  readonly code: "negative" | "below-atol" | "event-before-start";
  /** The state that it is about, if any. */
  readonly state: string | null;
  readonly t: number;
  readonly message: string;
}

/** A state closer to 0 than this may be below it by integration error alone. */
export const negativeBelow = (atol: number): number => -10 * atol;

const BISECTIONS = 50;

const short = (value: number): number => Number(value.toPrecision(4));

/** Watches the steps of a run for what deserves a warning. Its observables must begin with the states. */
export class RunWatch {
  private readonly dips = new Map<number, { t: number; lowest: number }>();
  private readonly regrowth: RegrowthWatch;
  /** The `nonnegative` states. */
  private readonly watched: number[];
  /** For each watched state, how low it must go to be news. */
  private readonly levels: number[];

  constructor(
    private readonly model: Model,
    private readonly settings: CheckedSettings,
  ) {
    this.regrowth = new RegrowthWatch(model, settings.atol);
    this.watched = model.states.flatMap(({ nonnegative }, index) => (nonnegative ? [index] : []));
    this.levels = this.watched.map(() => negativeBelow(settings.atol));
  }

  see(points: Float64Array, until: number): void {
    this.regrowth.see(points, until);
    for (let i = 0; i < this.watched.length && points[0] <= until; i++) {
      if (mayFallBelow(points, 1 + this.watched[i], this.levels[i])) this.inspect(points, i, until);
    }
  }

  warnings(): SimulationWarning[] {
    const negative = [...this.dips].map(([index, { t, lowest }]): SimulationWarning => {
      const { name } = this.model.states[index];
      const fact = `${name} goes below 0 at t = ${short(t)}, as low as ${short(lowest)}; it is not clamped.`;
      return { code: "negative", state: name, t, message: `${fact} ${this.causes(index, lowest)}` };
    });
    const lost = this.regrowth.found.map(({ group, t }): SimulationWarning => {
      const names = group.map((index) => this.model.states[index].name);
      const fact = `${names.join(", ")} fell below atol at t = ${short(t)} and grew back from there`;
      const message = `${fact}, so all after that may be wrong. Run again with a far lower atol, such as 1e-200.`;
      return { code: "below-atol", state: names[0], t, message };
    });
    return [...this.missedEvents(), ...[...negative, ...lost].sort((a, b) => a.t - b.t)];
  }

  private inspect(points: Float64Array, watchedIndex: number, until: number): void {
    const state = this.watched[watchedIndex];
    const valueAt = (time: number): number => interpolate(points, 1 + state, time);
    const end = Math.min(points[points.length - points.length / TRACE_POINTS], until);
    for (const time of [points[0], Math.min(turningTime(points, 1 + state), end), end]) {
      const value = valueAt(time);
      if (!(value < this.levels[watchedIndex])) continue;
      this.levels[watchedIndex] = value;
      const crossing = (): number =>
        valueAt(points[0]) < 0 ? points[0] : bisect(points[0], time, (t) => valueAt(t) < 0, BISECTIONS);
      this.dips.set(state, { t: this.dips.get(state)?.t ?? crossing(), lowest: value });
    }
  }

  private causes(index: number, lowest: number): string {
    if (lowest > -1e3 * this.settings.atol)
      return "That is near atol, so it may be integration error: lower atol to tell.";
    const [first] = this.dips.keys();
    const { name, rate } = this.model.states[index];
    if (delayedTerms([rate]).length === 0) {
      const feeder = this.model.states[first].name;
      return first === index
        ? `Check that each outflow of ${name} vanishes with ${name}.`
        : `${feeder} went below 0 before it.`;
    }
    return (
      `Delayed epidemic models usually do this for one of two reasons. An outflow is taken at a delayed time, so ${name} ` +
      `keeps losing what it held a delay ago, even when empty. Or the start value does not match the history: ${name} ` +
      "starts with less than the cohort that the history has put on its way out."
    );
  }

  private missedEvents(): SimulationWarning[] {
    const parameters = parameterValues(this.model);
    return this.model.events.flatMap(({ kind, trigger, place }): SimulationWarning[] => {
      const [t] = kind === "at" ? evaluate([trigger], { parameters }) : [];
      if (!(t < this.settings.from)) return [];
      const message = `the event on line ${place.line} is at t = ${t}, before the start, so it never fires`;
      return [{ code: "event-before-start", state: null, t, message }];
    });
  }
}
