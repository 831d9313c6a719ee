import type { Complex } from "../engine/eigenvalues.js";
import { failedSpectrum, MOST_ROOTS, type Spectrum, type StabilityStatus } from "../engine/stability.js";
import type { Model } from "../model/model.js";
import { checkNumber } from "../model/options.js";
import { type SolverOptions, Solvers } from "./solvers.js";

export { MOST_ROOTS, type Spectrum, type StabilityStatus } from "../engine/stability.js";

export const STATUS_MESSAGES: Readonly<Record<StabilityStatus, string>> = {
  ok: "the roots are verified by a count",
  unverified: "the roots could not be verified: they are too many or too ill-conditioned",
  "not-differentiable": "the equations have no derivative at the equilibrium",
  "negative-delay": "a delay is negative or not finite at the equilibrium",
  "no-equilibrium": "no equilibrium was found",
  quadrature: "the quadrature of an integral did not settle; split the integral where its kernel has a kink or a peak",
};

/** Compiles once. Each call starts from the roots of the one before, so calls along a branch are fast. */
export class RootFinder {
  private readonly solvers: Solvers;

  constructor(model: Model, { nodes }: Pick<SolverOptions, "nodes"> = {}) {
    this.solvers = new Solvers(model, { nodes });
  }

  /** The `count` rightmost characteristic roots at an equilibrium. A state-dependent delay is frozen there. */
  at(parameters: ArrayLike<number>, state: ArrayLike<number>, count = 6): Spectrum {
    checkNumber("roots", count, { integer: true, min: 1, max: MOST_ROOTS });
    const { fine, unsettled } = this.solvers.settle(
      (solver) => solver.roots(parameters, state, count),
      (coarse, finer) =>
        finer.status === "ok"
          ? this.settledRoots(coarse, finer).length === finer.roots.length
          : finer.status === coarse.status,
    );
    if (!unsettled || fine.status !== "ok") return fine;
    // Faster roots need more nodes, so the first few may stand although the last do not.
    const roots = this.settledRoots(unsettled.coarse, fine);
    return roots.length > 0 ? { ...fine, roots, truncated: true } : failedSpectrum("quadrature");
  }

  private settledRoots(coarse: Spectrum, fine: Spectrum): Complex[] {
    if (coarse.unstableRoots !== fine.unstableRoots) return [];
    const end = fine.roots.findIndex((root, i) => !coarse.roots[i] || !this.solvers.agreeOnRoot(coarse.roots[i], root));
    return fine.roots.slice(0, end < 0 ? undefined : end);
  }
}
