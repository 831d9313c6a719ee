// R0, the spectral radius of the next-generation matrix at the disease-free equilibrium, and how parameters move it.
import { eigenvalues } from "../engine/eigenvalues.js";
import { autonomousForm } from "../model/autonomous.js";
import { evaluator, type Point } from "../model/evaluate.js";
import { type Model, parameterValues } from "../model/model.js";
import { parametersIn } from "./delay-parameter.js";
import type { EquilibriumFinder } from "./equilibria.js";
import type { Matrix } from "./exact/quasi-polynomial.js";
import { type NextGeneration, nextGeneration } from "./next-generation.js";

const QUADRATURE_NODES = [8, 16, 32, 64, 128, 256];
const SETTLED = 1e-11;
/** Of the logarithm of a parameter. The differences are of fourth order, so their error is near 1e-12. */
const STEP = 2 ** -11;

interface Generation {
  readonly r0: number;
  readonly newInfections: Matrix;
  readonly transitions: Matrix;
}

export class ReproductionNumber {
  private readonly evaluators = new Map<number, (point: Point) => number[]>();
  private readonly infectedCount: number;
  private readonly hasQuadrature: boolean;

  /** The model must have an `infection` line. */
  constructor(
    private readonly model: Model,
    private readonly equilibria: EquilibriumFinder,
  ) {
    this.infectedCount = model.states.filter(({ infected }) => infected).length;
    this.hasQuadrature = autonomousForm(model, 1).hasQuadrature;
  }

  /** NaN where there is no disease-free equilibrium, or V is singular. */
  at(parameters: Float64Array): number {
    return this.generation(parameters)?.r0 ?? Number.NaN;
  }

  /** Why R0 does not exist, or may not be the threshold that it is taken for. */
  doubt(parameters: Float64Array): string | undefined {
    const generation = this.generation(parameters);
    if (!generation) return "R0 is undefined: no disease-free equilibrium was found, or its integrals did not settle";
    const { r0, newInfections, transitions } = generation;
    if (Number.isNaN(r0)) return "R0 is undefined: an infected state is never left, or its rates are not finite";
    const rounding = (j: number): number => 1e-12 * Math.max(...newInfections.map((row) => Math.abs(row[j])));
    const drains = transitions.some((row, i) => row.some((entry, j) => i !== j && entry > rounding(j)));
    const grows = eigenvalues(transitions)?.some(({ re }) => re <= 0);
    if (!drains && !grows && newInfections.flat().every((entry) => entry >= 0)) return undefined;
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

  private generation(parameters: Float64Array): Generation | undefined {
    const states = this.equilibria.diseaseFree(parameters)?.state;
    if (!states) return undefined;
    let previous = Number.NaN;
    for (const nodes of QUADRATURE_NODES) {
      const generation = this.withNodes(nodes, { parameters, states });
      const { r0 } = generation;
      if (!this.hasQuadrature || Number.isNaN(r0) || Math.abs(r0 - previous) <= SETTLED * r0) return generation;
      previous = r0;
    }
    return undefined;
  }

  private withNodes(nodes: number, point: Point): Generation {
    let evaluate = this.evaluators.get(nodes);
    if (!evaluate) {
      const matrices = nextGeneration(this.model, autonomousForm(this.model, nodes)) as NextGeneration;
      evaluate = evaluator([matrices.newInfections, matrices.transitions].flat(2));
      this.evaluators.set(nodes, evaluate);
    }
    const [entries, size] = [evaluate(point), this.infectedCount];
    const rows = Array.from({ length: 2 * size }, (_, i) => entries.slice(i * size, (i + 1) * size));
    const [newInfections, transitions] = [rows.slice(0, size), rows.slice(size)];
    return { r0: spectralRadius(leftDivide(transitions, newInfections)), newInfections, transitions };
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

function spectralRadius(matrix: number[][]): number {
  const spectrum = matrix.flat().every(Number.isFinite) ? eigenvalues(matrix) : undefined;
  return spectrum ? Math.max(...spectrum.map(({ re, im }) => Math.hypot(re, im))) : Number.NaN;
}

/** V⁻¹F, which has the eigenvalues of F V⁻¹, by Gauss–Jordan elimination. */
function leftDivide(divisor: Matrix, dividend: Matrix): number[][] {
  const size = divisor.length;
  const rows = divisor.map((row, i) => [...row, ...dividend[i]]);
  for (let k = 0; k < size; k++) {
    const pivot = rows.reduce((best, row, i) => (i > k && Math.abs(row[k]) > Math.abs(rows[best][k]) ? i : best), k);
    const unit = rows[pivot].map((entry, _, row) => entry / row[k]);
    rows[pivot] = rows[k];
    for (const [i, row] of rows.entries()) if (row[k] !== 0) rows[i] = row.map((entry, j) => entry - row[k] * unit[j]);
    rows[k] = unit;
  }
  return rows.map((row) => row.slice(size));
}
