import type { IntegratorSettings } from "../../engine/integrator.js";
import { RUN_STATUSES, type RunStatus } from "../../engine/run-status.js";
import { checkDelays } from "../../model/delays.js";
import { editModelText } from "../../model/edit-text.js";
import { type Model, parameterValues } from "../../model/model.js";
import { checkNumber, refuseUnknownOptions } from "../../model/options.js";
import { parseExpression } from "../../model/parse.js";
import { checkSeed } from "../../model/random.js";
import { type ResultHeader, resultHeader } from "../../model/record.js";
import { groupEndings } from "../../simulation/attractors.js";
import { checkTransient, longRunJob, REGIMES, type Regime } from "../../simulation/long-run.js";
import {
  drawWaves,
  type HistorySource,
  historySource,
  type Range,
  waveText,
  withWaveHistories,
} from "../../simulation/random-history.js";
import { type CheckedSettings, checkSettings, checkUntil, INTEGRATOR_OPTIONS } from "../../simulation/settings.js";
import { negativeBelow } from "../../simulation/warnings.js";
import { evidenceColumns, kernel } from "../kernels/evidence.js";
import { RUN_OPTIONS, type RunOptions, runSweep } from "../run.js";

export interface EvidenceOptions extends IntegratorSettings, RunOptions {
  /** Where each run ends. */
  readonly until: number;
  /** The time before which a run does not count towards its attractor. Default: half way. */
  readonly transient?: number;
  /** The expression whose peaks give the period. Default: the first state. */
  readonly observe?: string;
  /** The number of histories. Default: 200. */
  readonly histories?: number;
  /** Default: 1. */
  readonly seed?: number;
  /** The low and high value of a state's histories. Default: from 0 to twice its start value. */
  readonly range?: Readonly<Record<string, Range>>;
}

export interface EvidenceSettings extends CheckedSettings, Required<Pick<EvidenceOptions, OwnOption>> {}

type ByState = Readonly<Record<string, number>>;

export interface Attractor {
  readonly regime: Regime;
  /** How many runs reached it. */
  readonly runs: number;
  readonly period: number;
  readonly min: ByState;
  readonly max: ByState;
}

export interface EvidenceRun {
  readonly status: RunStatus;
  readonly regime: Regime;
  /** A position in `attractors`, or null. */
  readonly attractor: number | null;
  /** The `nonnegative` states that went below 0. */
  readonly negative: readonly string[];
  /** Over the whole run. */
  readonly min: ByState;
  readonly max: ByState;
}

export interface Counterexample {
  /** The claim that it speaks against. */
  readonly against: "bounded" | "nonnegative" | "one-attractor";
  /** A position in `runs`. */
  readonly run: number;
  /** The model's text with this run's history and parameter values. */
  readonly source: string;
}

export interface EvidenceResult extends ResultHeader<"evidence", EvidenceSettings> {
  /** The most often reached first. */
  readonly attractors: readonly Attractor[];
  readonly counterexamples: readonly Counterexample[];
  readonly runs: readonly EvidenceRun[];
}

const OWN_OPTIONS = ["until", "transient", "observe", "histories", "seed", "range"] as const;
type OwnOption = (typeof OWN_OPTIONS)[number];
const MOST_HISTORIES = 100_000;

/** Integrates from many random histories. What it finds is evidence on global behaviour, never proof. */
export async function evidence(model: Model, options: EvidenceOptions): Promise<EvidenceResult> {
  refuseUnknownOptions("evidence", options, [...INTEGRATOR_OPTIONS, ...RUN_OPTIONS, ...OWN_OPTIONS]);
  const settings = checkSettings(options);
  const until = checkUntil(model, options.until, settings);
  const transient = checkTransient(options.transient, settings.from, until);
  const histories = checkNumber("histories", options.histories ?? 200, { integer: true, min: 1, max: MOST_HISTORIES });
  const { observe = model.states[0].name } = options;
  checkDelays(model);
  const source = historySource(model, checkSeed(options.seed ?? 1), settings.from, options.range ?? {});
  const { states } = model;

  const reduction = { start: transient, until, watched: [...states.keys()], peaks: 0, bounds: true };
  const longRun = longRunJob(
    withWaveHistories(model),
    parseExpression(model, observe, "observe"),
    false,
    settings,
    reduction,
  );
  const job = { ...longRun, parameters: parameterValues(model), histories: source };
  const sweep = {
    kernel,
    job,
    columns: evidenceColumns(states.length),
    points: histories,
    tileSize: 32,
    secondsPerPoint: 2e-3,
  };
  const columns = await runSweep(sweep, options);

  const ofRun = (column: Float64Array, run: number): Float64Array =>
    column.subarray(run * states.length, (run + 1) * states.length);
  const byState = <T>(values: ArrayLike<T>): Record<string, T> =>
    Object.fromEntries(states.map(({ name }, i) => [name, values[i]]));
  const endings = Array.from(columns.period, (period, run) => {
    return { regime: REGIMES[columns.regime[run]], period, min: ofRun(columns.min, run), max: ofRun(columns.max, run) };
  });
  const groups = groupEndings(
    endings,
    source.ranges.map(([low, high]) => high - low),
  );
  const attractorOf = new Map(groups.flatMap((group, i) => group.runs.map((run) => [run, i])));
  const runs = endings.map(({ regime }, run): EvidenceRun => {
    const lowest = ofRun(columns.lowest, run);
    const negative = states.filter(({ nonnegative }, i) => nonnegative && lowest[i] < negativeBelow(settings.atol));
    return {
      status: RUN_STATUSES[columns.status[run]],
      regime,
      attractor: attractorOf.get(run) ?? null,
      negative: negative.map(({ name }) => name),
      min: byState(lowest),
      max: byState(ofRun(columns.highest, run)),
    };
  });
  const own = { until, transient, observe, histories, seed: source.seed, range: byState(source.ranges) };
  return {
    ...resultHeader("evidence", model, { ...settings, ...own }),
    attractors: groups.map(({ regime, runs, period, min, max }) => ({
      regime,
      runs: runs.length,
      period,
      min: byState(min),
      max: byState(max),
    })),
    counterexamples: counterexamples(model, source, runs),
    runs,
  };
}

function counterexamples(model: Model, source: HistorySource, runs: readonly EvidenceRun[]): Counterexample[] {
  const firsts = [
    ["bounded", runs.findIndex(({ regime }) => regime === "diverged")],
    ["nonnegative", runs.findIndex(({ negative }) => negative.length > 0)],
    ["one-attractor", runs.findIndex(({ attractor }) => attractor === 1)],
  ] as const;
  const param = new Map(Object.entries(model.values.set).map(([name, value]) => [name, String(value)]));
  return firsts
    .filter(([, run]) => run >= 0)
    .map(([against, run]) => {
      const history = new Map(drawWaves(source, run).map((wave, i) => [model.states[i].name, waveText(wave)]));
      return { against, run, source: editModelText(model.source, { param, history, init: history }) };
    });
}
