// Writes the two records of assembly/integration/program.ts.
import type { ProgramShape } from "../codegen/integration.js";

export const METHODS = ["auto", "explicit", "implicit"] as const;
export type Method = (typeof METHODS)[number];

export interface IntegratorSettings {
  /** The start time. Default: 0. */
  readonly from?: number;
  /** The relative error allowed in a step. Default: 1e-6. */
  readonly rtol?: number;
  /** The absolute error allowed in a step. Default: 1e-9. */
  readonly atol?: number;
  /** `explicit` is Dormand–Prince and `implicit` is Radau IIA. `auto`, the default, changes between them. */
  readonly method?: Method;
  /** The longest step. Default: no limit. */
  readonly maxStep?: number;
  /** The most steps in a run. Default: 10 million. */
  readonly maxSteps?: number;
}

export const DEFAULT_SETTINGS = { from: 0, rtol: 1e-6, atol: 1e-9, method: "auto", maxSteps: 10_000_000 } as const;

/** A run has diverged when a state is this many times larger than all were at the start. */
export const GROWTH_LIMIT = 1e100;

export function settingsRecord(settings: IntegratorSettings, growthLimit = GROWTH_LIMIT): number[] {
  const { from = DEFAULT_SETTINGS.from, rtol = DEFAULT_SETTINGS.rtol, atol = DEFAULT_SETTINGS.atol } = settings;
  const { method = DEFAULT_SETTINGS.method, maxSteps = DEFAULT_SETTINGS.maxSteps } = settings;
  return [
    from,
    rtol,
    atol,
    settings.maxStep ?? Number.POSITIVE_INFINITY,
    maxSteps,
    METHODS.indexOf(method),
    growthLimit,
  ];
}

const EVENT_KINDS = ["at", "every", "when"];
const METHOD_ORDER = 5;
const MOST_MARKS = 1500;

/** One jump breeds C(m + k, k) discontinuities up to order k through m delays. The rest are left to error control. */
function highestOrder(delays: number): number {
  let count = ((delays + 1) * (delays + 2)) / 2;
  let order = 2;
  while (order < METHOD_ORDER && (count * (delays + order + 1)) / (order + 1) <= MOST_MARKS) {
    order++;
    count *= (delays + order) / order;
  }
  return order;
}

export function programRecord(shape: ProgramShape): number[] {
  const counts = [
    shape.states,
    shape.parameters,
    shape.constants,
    shape.columnStates.length,
    shape.lagSpans.length,
    shape.pastRows,
    shape.switches,
    shape.tracks,
    shape.signals,
    shape.events.length,
    shape.observedStates.length,
    shape.jacobianTable.length / 3,
    shape.jacobianTimes,
    shape.historyBreaks,
    shape.resultRows,
    highestOrder(shape.lagSpans.length + shape.tracks),
    shape.firstTangent,
    shape.firstHidden,
    Number(shape.historyVaries),
    Number(shape.isForced),
    Number(shape.hasFreeLookups),
  ];
  let assigned = 0;
  const eventTable = shape.events.flatMap(({ kind, assignedStates }) => {
    assigned += assignedStates.length;
    return [EVENT_KINDS.indexOf(kind), assigned];
  });
  const lists = [
    shape.columnStates,
    shape.lagSpans.flatMap(({ firstColumn, columnCount, firstRow }) => [firstColumn, columnCount, firstRow]),
    eventTable,
    shape.events.flatMap(({ assignedStates }) => assignedStates),
    shape.jacobianTable,
    shape.observedStates,
  ];
  const offsets = lists.map((_, i) =>
    lists.slice(0, i).reduce((sum, { length }) => sum + length, counts.length + lists.length),
  );
  return [...counts, ...offsets, ...lists.flat()];
}
