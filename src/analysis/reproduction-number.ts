// R0, the spectral radius of the next-generation matrix at the disease-free equilibrium, and how parameters move it.
import { eigenvalues } from "../engine/eigenvalues.js";
import { autonomousForm } from "../model/autonomous.js";
import { evaluate } from "../model/evaluate.js";
import { type Model, parameterValues } from "../model/model.js";
import { parametersIn } from "./delay-parameter.js";
import type { EquilibriumFinder } from "./equilibria.js";
import { fromInside } from "./jacobians.js";
import { type NextGeneration, nextGeneration } from "./next-generation.js";

/** Of the logarithm of a parameter. The differences are of fourth order, so their error is near 1e-12. */
const STEP = 2 ** -11;
/** Enough to get the signs of F and V right. */
const QUADRATURE_NODES = 32;

export class ReproductionNumber {
  /** The model must have an `infection` line. */
  constructor(
    private readonly model: Model,
    private readonly equilibria: EquilibriumFinder,
  ) {}

  /** NaN where there is no disease-free equilibrium, or V is singular. */
  at(parameters: Float64Array): number {
    return this.equilibria.reproductionNumber(parameters);
  }

  /** Why R0 does not exist, or may not be the threshold that it is taken for. */
  doubt(parameters: Float64Array): string | undefined {
    const { model } = this;
    const diseaseFree = this.equilibria.diseaseFree(parameters);
    if (!diseaseFree) return "R0 is undefined: no disease-free equilibrium was found";
    if (Number.isNaN(this.at(parameters))) {
      return "R0 is undefined: an infected state is never left, a rate is not finite, or an integral did not settle";
    }
    const states = fromInside(model, diseaseFree.state);
    const matrices = nextGeneration(model, autonomousForm(model, QUADRATURE_NODES)) as NextGeneration;
    const [newInfections, transitions] = [matrices.newInfections, matrices.transitions].map((matrix) => {
      return matrix.map((row) => evaluate(row, { parameters, states }));
    });
    const rounding = transitions.map((row, j) => {
      return 1e-12 * Math.max(Math.abs(row[j]), ...newInfections.map((entries) => Math.abs(entries[j])));
    });
    const negative = newInfections.some((row) => row.some((entry, j) => entry < -rounding[j]));
    const drains = transitions.some((row, i) => row.some((entry, j) => i !== j && entry > rounding[j]));
    const grows = eigenvalues(transitions)?.some(({ re }) => re <= 0);
    if (!negative && !drains && !grows) return undefined;
    return (
      "R0 = 1 may not be the threshold: F has a negative entry, or V is not an M-matrix. Check that the infection " +
      "lines hold all new infections; with a delayed transfer out of a latent class, count them as they leave it"
    );
  }

  /** ∂ log R0 / ∂ log p for each parameter, the equilibrium's own shift included. NaN at a kink, or where R0 is 0. */
  sensitivities(): number[] {
    const values = parameterValues(this.model);
    const r0 = this.at(values);
    const roots = this.model.states.flatMap(({ rate, init, infection }) => [rate, init, infection ?? []].flat());
    const used = new Set(parametersIn(roots));
    return Array.from(values, (value, index) => {
      if (!(r0 > 0)) return Number.NaN;
      if (!used.has(index)) return 0;
      const change = (step: number): number => Math.log(this.at(values.with(index, value * Math.exp(step))) / r0);
      return slopeAtZero(change);
    });
  }
}

/** Of a function that is 0 at 0. The step shrinks until the slopes from the two sides agree. */
function slopeAtZero(change: (step: number) => number): number {
  for (const step of [STEP, STEP / 64, STEP / 4096]) {
    const [farLeft, left, right, farRight] = [-2, -1, 1, 2].map((multiple) => change(multiple * step));
    const slope = (8 * (right - left) - (farRight - farLeft)) / (12 * step);
    const disagreement = Math.abs(4 * (right + left) - (farRight + farLeft)) / (2 * step);
    // What is within rounding of 0 is 0: most parameters of a model do not touch R0.
    if (disagreement <= 1e-7 * (1 + Math.abs(slope))) return Math.abs(slope * step) < 2e-15 ? 0 : slope;
  }
  return Number.NaN;
}
