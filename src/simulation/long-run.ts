// Long runs that are reduced to a verdict: what `diagram` and `evidence` share.
import { hasTangent } from "../codegen/integration/system.js";
import { compileIntegration, type IntegrationProgram } from "../codegen/integration.js";
import { Reducer, type Reduction, type RunSummary } from "../engine/reducer.js";
import type { Expr } from "../model/expression.js";
import { nodesOf } from "../model/graph.js";
import type { Model } from "../model/model.js";
import { checkNumber } from "../model/options.js";
import { selfSeededGroups } from "./regrowth.js";
import type { CheckedSettings } from "./settings.js";

export const REGIMES = ["steady", "periodic", "chaotic", "diverged", "undecided"] as const;
export type Regime = (typeof REGIMES)[number];

export type Verdict = Omit<RunSummary, "regime"> & { readonly regime: Regime };

/** It can be posted to a worker. */
export interface LongRunJob {
  readonly program: IntegrationProgram;
  /** With a tangent, for a second look at runs that are irregular. */
  readonly recheck: IntegrationProgram | undefined;
  readonly settings: CheckedSettings;
  readonly reduction: Reduction;
}

/** The time at which the transient ends; by default, half way. */
export function checkTransient(transient: number | undefined, from: number, until: number): number {
  return checkNumber("transient", transient ?? (from + until) / 2, { min: from, below: until });
}

/** Without `lyapunov`, only the runs that might be chaotic pay for a tangent. A chain cannot be run again, so it always does. */
export function longRunJob(
  model: Model,
  observable: Expr,
  lyapunov: boolean,
  settings: CheckedSettings,
  wanted: Omit<Reduction, "selfSeeded">,
): LongRunJob {
  const matters = (index: number): boolean =>
    wanted.watched.includes(index) || (observable.op === "state" && observable.index === index);
  const reduction = { ...wanted, selfSeeded: [...new Set(selfSeededGroups(model).flat())].filter(matters) };
  const compile = (tangent: boolean): IntegrationProgram =>
    compileIntegration(model, { observe: [observable], tangent });
  const canRecheck = hasTangent(model);
  const tangent = lyapunov || (canRecheck && reduction.chain !== undefined);
  return {
    program: compile(tangent),
    recheck: canRecheck && !tangent ? compile(true) : undefined,
    settings,
    reduction,
  };
}

/** The function that it returns takes the parameters of so many runs, one after another. */
export function longRunner(job: LongRunJob): (runs: number, parameters: Float64Array) => Verdict[] {
  const reducer = new Reducer(job.program, job.settings);
  const count = job.program.shape.parameters;
  let rechecker: Reducer | undefined;
  return (runs, parameters) => {
    const summaries = reducer.reduce(runs, parameters, job.reduction);
    const irregular = summaries.flatMap(({ regime }, run) => (regime === "irregular" ? [run] : []));
    const chaotic = new Set<number>();
    if (job.recheck && irregular.length > 0) {
      rechecker ??= new Reducer(job.recheck, job.settings);
      const again = irregular.flatMap((run) => [...parameters.subarray(run * count, (run + 1) * count)]);
      const second = rechecker.reduce(irregular.length, again, job.reduction);
      for (const [i, run] of irregular.entries()) if (second[i].regime === "chaotic") chaotic.add(run);
    }
    return summaries.map((summary, run) => {
      const unproven = chaotic.has(run) ? "chaotic" : "undecided";
      return { ...summary, regime: summary.regime === "irregular" ? unproven : summary.regime };
    });
  };
}

/** The other states that can move an expression, directly or through others. A running total moves nothing. */
export function statesBehind(model: Model, observable: Expr): number[] {
  const statesIn = (roots: readonly Expr[]): number[] =>
    nodesOf(roots).flatMap((node) => (node.op === "state" || node.op === "delayed" ? [node.index] : []));
  const found = new Set(statesIn([observable, ...model.events.map(({ trigger }) => trigger)]));
  const assignments = model.events.flatMap((event) => event.assignments);
  for (const index of found) {
    const assigned = assignments.filter((item) => item.target === "parameter" || item.index === index);
    for (const other of statesIn([model.states[index].rate, ...assigned.map(({ value }) => value)])) found.add(other);
  }
  return [...found].filter((index) => observable.op !== "state" || index !== observable.index);
}
