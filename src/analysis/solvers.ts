// A distributed delay is analysed as a Gauss sum over discrete delays. The nodes double until the answer settles.
import { compileStability, type StabilityProgram } from "../codegen/stability.js";
import type { Complex } from "../engine/eigenvalues.js";
import { StabilitySolver } from "../engine/stability.js";
import { atRest, autonomousForm } from "../model/autonomous.js";
import { InputError } from "../model/errors.js";
import { evaluate } from "../model/evaluate.js";
import { contains } from "../model/graph.js";
import { type Model, parameterValues } from "../model/model.js";
import { stateIndex } from "../model/names.js";
import { checkNumber } from "../model/options.js";
import { nextGeneration } from "./next-generation.js";

const NODE_COUNTS = [8, 16, 32, 64, 128, 256];
/** The nodes stop doubling past this many delayed terms, which only many integrals reach. */
const MOST_TERMS = 2000;
const SETTLED = 1e-9;
/** A root below this fraction of 1/τ need only settle relative to that. */
const SLOWEST = 1e-3;

export interface SolverOptions {
  /** Follow the equilibrium nearest to these state values. */
  readonly near?: Readonly<Record<string, number>>;
  /** Fixes the number of quadrature nodes, which leaves their error to the caller. */
  readonly nodes?: number;
}

/** Equilibria and roots are mostly asked of the same model, one after the other. */
const programs = new WeakMap<Model, Map<number, StabilityProgram>>();

export function stabilityProgram(model: Model, nodes: number = NODE_COUNTS[0]): StabilityProgram {
  const byNodes = programs.get(model) ?? new Map<number, StabilityProgram>();
  let program = byNodes.get(nodes);
  if (!program) {
    const form = autonomousForm(model, nodes);
    program = compileStability(model, form, nextGeneration(model, form));
    programs.set(model, byNodes.set(nodes, program));
  }
  return program;
}

/** A value for each state, or NaN where none is given. */
export function nearValues(model: Model, near: SolverOptions["near"] = {}): Float64Array {
  if (typeof near !== "object" || near === null) throw new InputError("near must give values by state, as in { x: 1 }");
  const values = new Float64Array(model.states.length).fill(Number.NaN);
  for (const [name, value] of Object.entries(near))
    values[stateIndex(model, name)] = checkNumber(`near ${name}`, value);
  return values;
}

/** Whether two quadratures agree on a number, relative to it or to the scale of its kind. */
export function hasSettled(coarse: number, fine: number, scale = 0): boolean {
  return Object.is(coarse, fine) || Math.abs(coarse - fine) <= SETTLED * Math.max(Math.abs(fine), scale);
}

/** Infinite where the start values give none, so that no allowance is made. */
function longestDelayAtStart(model: Model): number {
  const form = autonomousForm(model, NODE_COUNTS[0]);
  const parameters = parameterValues(model);
  const states = evaluate(
    model.states.map(({ init }) => init),
    { parameters, time: 0 },
  );
  return Math.max(0, ...evaluate(atRest(form, form.delays), { parameters, states })) || Number.POSITIVE_INFINITY;
}

/** A model's solvers, from the coarsest quadrature up, each compiled when it is first needed. */
export class Solvers {
  /** True when there is only one, since no quadrature has to be controlled. */
  readonly isExact: boolean;
  private readonly near: Float64Array;
  private readonly compiled: StabilitySolver[];
  private longestDelay: number | undefined;

  /** `first` is the program of the coarsest, where it has been compiled already. */
  constructor(
    private readonly model: Model,
    { near, nodes }: SolverOptions = {},
    first: StabilityProgram = stabilityProgram(model, nodes),
  ) {
    const rates = model.states.flatMap(({ rate, infection }) => (infection ? [rate, infection] : [rate]));
    this.isExact = nodes !== undefined || !contains(rates, ({ op }) => op === "integral");
    this.near = nearValues(model, near);
    this.compiled = [new StabilitySolver(first, this.near)];
  }

  /** Whether two quadratures agree on a root. Near 0 the longest delay gives the scale. */
  agreeOnRoot(coarse: Complex, fine: Complex): boolean {
    this.longestDelay ??= longestDelayAtStart(this.model);
    const size = Math.max(SLOWEST / this.longestDelay, Math.hypot(fine.re, fine.im) || 0);
    return hasSettled(coarse.re, fine.re, size) && hasSettled(coarse.im, fine.im, size);
  }

  get coarsest(): StabilitySolver {
    return this.compiled[0];
  }

  /** Each has twice the nodes of the one before, starting with twice those of the coarsest. */
  *finer(): Generator<StabilitySolver> {
    if (this.isExact) return;
    for (let level = 1; level < NODE_COUNTS.length; level++) {
      if (level === this.compiled.length) {
        if (level > 1 && autonomousForm(this.model, NODE_COUNTS[level]).terms.length > MOST_TERMS) return;
        this.compiled.push(new StabilitySolver(stabilityProgram(this.model, NODE_COUNTS[level]), this.near));
      }
      yield this.compiled[level];
    }
  }

  /**
   * The first answer that agrees with the one before it. If none does, the last, with the one before as `unsettled`.
   */
  settle<T>(compute: (solver: StabilitySolver) => T, agree: (coarse: T, fine: T) => boolean): Settling<T> {
    let result: Settling<T> = { fine: compute(this.coarsest) };
    for (const solver of this.finer()) {
      const [coarse, fine] = [result.fine, compute(solver)];
      if (agree(coarse, fine)) return { fine };
      result = { fine, unsettled: { coarse } };
    }
    return result;
  }
}

export interface Settling<T> {
  readonly fine: T;
  readonly unsettled?: { readonly coarse: T };
}
