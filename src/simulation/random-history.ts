// Random histories: each state waves about a level, and stays inside its range.
import { longestConstantDelay } from "../model/delays.js";
import { InputError } from "../model/errors.js";
import { evaluate } from "../model/evaluate.js";
import { add, apply, mul, parameter, TIME } from "../model/expression.js";
import { type Model, parameterValues } from "../model/model.js";
import { stateIndex } from "../model/names.js";
import { checkNumber } from "../model/options.js";
import { Random } from "../model/random.js";

export type Range = readonly [low: number, high: number];

/** level + amplitude × sin(frequency × t + phase) */
type Wave = [level: number, amplitude: number, frequency: number, phase: number];

export interface HistorySource {
  readonly seed: number;
  /** For each state. */
  readonly ranges: readonly Range[];
  /** Up to two waves fit in this time. */
  readonly longestDelay: number;
}

/** By default a state ranges from 0 to twice its start value. */
export function historySource(
  model: Model,
  seed: number,
  from: number,
  given: Readonly<Record<string, Range>>,
): HistorySource {
  const parameters = parameterValues(model);
  const ranges = model.states.map(({ init, nonnegative }): Range => {
    const [start] = evaluate([init], { parameters, time: from });
    return start === 0 ? [nonnegative ? 0 : -1, 1] : [Math.min(0, 2 * start), Math.max(0, 2 * start)];
  });
  for (const [name, range] of Object.entries(given)) {
    if (range?.length !== 2) throw new InputError(`the range of ${name} must be a low and a high value`);
    const low = checkNumber(`the low end of the range of ${name}`, range[0]);
    ranges[stateIndex(model, name)] = [
      low,
      checkNumber(`the high end of the range of ${name}`, range[1], { min: low }),
    ];
  }
  return { seed, ranges, longestDelay: longestConstantDelay(model) || 1 };
}

/** The model with four more parameters for each state, which `drawWaves` fills. */
export function withWaveHistories(model: Model): Model {
  const states = model.states.map((state, i) => {
    const [level, amplitude, frequency, phase] = [0, 1, 2, 3].map((k) =>
      parameter(model.parameters.length + 4 * i + k),
    );
    const history = add(level, mul(amplitude, apply("sin", add(mul(frequency, TIME), phase))));
    return { ...state, history, init: history };
  });
  const added = Array.from({ length: 4 * states.length }, (_, i) => ({ name: `wave ${i}`, value: 0 }));
  return { ...model, states, parameters: [...model.parameters, ...added] };
}

export function drawWaves({ seed, ranges, longestDelay }: HistorySource, run: number): Wave[] {
  const random = new Random(seed, run);
  return ranges.map(([low, high]) => {
    const level = random.uniform(low, high);
    const amplitude = random.uniform(0, Math.min(level - low, high - level));
    return [level, amplitude, random.uniform(0, (4 * Math.PI) / longestDelay), random.uniform(0, 2 * Math.PI)];
  });
}

/** In the model language, with every digit, so that a run from this text is the same run. */
export function waveText([level, amplitude, frequency, phase]: Wave): string {
  return `${level} + ${amplitude}*sin(${frequency}*t + ${phase})`;
}
