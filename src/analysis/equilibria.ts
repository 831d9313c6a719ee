import type { Equilibrium, StabilitySolver } from "../engine/stability.js";
import { InputError } from "../model/errors.js";
import { type Model, parameterValues } from "../model/model.js";
import { STATUS_MESSAGES } from "./roots.js";
import { hasSettled, type SolverOptions, Solvers } from "./solvers.js";

export type { Equilibrium } from "../engine/stability.js";

export const FAMILY_MESSAGE =
  "the equilibrium is one of a family, so one root is 0. The member taken is the one that the start values lead to " +
  "with no delay; where a delayed term moves part of a total, as in temporary immunity, a simulation reaches another. " +
  "Writing that part as an integral avoids this";

const MOST_STARTS = 600;
const FEWEST_STARTS = 4;
/** Each start costs some dozen factorizations of about n³ operations, so large models get fewer. */
const SEARCH_WORK = 2e7;

/** Compiles once. `parameters` holds every parameter, and defaults to the model's values. */
export class EquilibriumFinder {
  private readonly solvers: Solvers;
  private readonly defaults: Float64Array;

  constructor(
    private readonly model: Model,
    options: SolverOptions = {},
  ) {
    this.solvers = new Solvers(model, options);
    this.defaults = parameterValues(model);
  }

  /** Every one that a wide search finds, the followed one first. Of a continuum, only the natural members. */
  all(parameters: ArrayLike<number> = this.defaults): Equilibrium[] {
    const affordable = Math.round(SEARCH_WORK / this.model.states.length ** 3);
    const starts = Math.max(FEWEST_STARTS, Math.min(MOST_STARTS, affordable));
    // Which start finds which equilibrium is chance, so each is settled by itself.
    const { fine: searcher } = this.solvers.settle(
      (solver) => ({ solver, followed: solver.equilibria(parameters, 0)[0] }),
      (coarse, fine) => agree(coarse.followed, fine.followed),
    );
    const found = searcher.solver.equilibria(parameters, starts);
    if (this.solvers.isExact) return found;
    return found.flatMap(({ state }) => this.refine(parameters, state) ?? []);
  }

  /**
   * The one that maps and branches follow: the nearest to `near` if that is given; the endemic one, or else the
   * disease-free one; and without infected states the one that the zero-delay flow from the start values settles at.
   */
  followed(parameters: ArrayLike<number> = this.defaults): Equilibrium | undefined {
    return this.settled((solver) => solver.equilibria(parameters, 0)[0]);
  }

  diseaseFree(parameters: ArrayLike<number> = this.defaults): Equilibrium | undefined {
    return this.settled((solver) => solver.diseaseFree(parameters));
  }

  /** The spectral radius of the next-generation matrix. NaN where it does not exist or its integrals do not settle. */
  reproductionNumber(parameters: ArrayLike<number> = this.defaults): number {
    const { fine, unsettled } = this.solvers.settle((solver) => solver.reproductionNumber(parameters), hasSettled);
    return unsettled ? Number.NaN : fine;
  }

  /** Newton's method from a nearby state. */
  refine(parameters: ArrayLike<number>, guess: ArrayLike<number>): Equilibrium | undefined {
    return this.settled((solver) => solver.refine(parameters, guess));
  }

  private settled(find: (solver: StabilitySolver) => Equilibrium | undefined): Equilibrium | undefined {
    const { fine, unsettled } = this.solvers.settle(find, agree);
    if (unsettled) throw new InputError(`${this.model.name}: ${STATUS_MESSAGES.quadrature}`);
    return fine;
  }
}

function agree(coarse: Equilibrium | undefined, fine: Equilibrium | undefined): boolean {
  if (!coarse || !fine) return coarse === fine;
  // A state that is 0 by cancellation keeps a rounding error from the others.
  const floor = 1e-5 * Math.max(...fine.state.map(Math.abs));
  return fine.state.every((value, i) => hasSettled(coarse.state[i], value, floor));
}
