// The equations of an equilibrium, and of one that is critical. Criticality is the vanishing of the defect of a
// bordered Δ, which adds one or two rows however many states there are (Govaerts, 2000).
//
//   unknowns:  | states | frequency (hopf) or imbalance (threshold) | free parameters |
//
// Where two branches cross, the equilibrium equations lose rank. The imbalance, a multiple of the border added to the
// rates, restores it (Moore, 1980); it is zero at a true crossing.
import type { ComplexVector, Direction, RestPoint } from "../engine/rest-derivatives.js";
import { type Borders, Characteristic, type NullVectors } from "./characteristic.js";
import type { System } from "./curve.js";
import type { Setting } from "./setting.js";
import { type Complex, complexDot, plus, realVector, unitVector } from "./vectors.js";

export type Condition = "equilibrium" | "hopf" | "fold" | "threshold";

interface Equation {
  readonly residual: number;
  readonly gradient: Float64Array;
}

/** What a critical system keeps from the point that it is centred on. */
export interface Frame {
  readonly borders?: Borders;
  /** A change of the free parameters that crosses the threshold. */
  readonly across?: ArrayLike<number>;
}

export class RestSystem implements System {
  readonly tolerance = 1e-10;
  readonly weights: Float64Array;
  /** The natural size of each unknown. */
  readonly units: Float64Array;
  readonly frame: Frame;
  private readonly stateCount: number;
  private lastNullVector: Float64Array | undefined;

  constructor(
    readonly setting: Setting,
    readonly condition: Condition,
    centre: Float64Array,
    frame: Frame = {},
  ) {
    const count = setting.program.stateCount;
    const extra = { equilibrium: [], fold: [], hopf: [Math.abs(centre[count])], threshold: [1] }[condition];
    const widths = setting.ranges.map(({ low, high }) => high - low);
    this.stateCount = count;
    this.units = Float64Array.from([...setting.stateUnits(centre.subarray(0, count)), ...extra, ...widths]);
    this.weights = this.units.map((unit, i) => 1 / (unit * unit * (i < count ? count : 1)));
    if (condition === "threshold") this.weights[count] = 0;
    this.frame = frame;
    if (condition === "equilibrium") return;
    const characteristic = this.characteristicAt(centre);
    const vectors = characteristic.nullVectors(frame.borders);
    if (vectors) this.frame = { ...frame, borders: characteristic.bordersAlong(vectors) };
  }

  stateOf(z: Float64Array): Float64Array {
    return z.subarray(0, this.stateCount);
  }

  freeOf(z: Float64Array): Float64Array {
    return z.subarray(-this.setting.ranges.length);
  }

  frequencyOf(z: Float64Array): number {
    return this.condition === "hopf" ? z[this.stateCount] : 0;
  }

  pointAt(z: Float64Array): RestPoint {
    return this.setting.pointAt(this.stateOf(z), this.freeOf(z));
  }

  characteristicAt(z: Float64Array, point = this.pointAt(z)): Characteristic {
    return new Characteristic(this.setting, point, this.frequencyOf(z));
  }

  /** With one free parameter a critical system has as many equations as unknowns, and takes no `normal`. */
  newtonStep(z: Float64Array, normal?: Float64Array): Float64Array | undefined {
    const equations = this.equationsAt(z);
    if (!equations) return undefined;
    if (normal) equations.push({ residual: 0, gradient: normal });
    const { units } = this;
    const matrix = new Float64Array(z.length * z.length);
    for (const [row, { gradient }] of equations.entries()) {
      for (let j = 0; j < z.length; j++) matrix[row * z.length + j] = gradient[j] * units[j];
    }
    const residuals = Float64Array.from(equations, ({ residual }) => -residual);
    const solutions = this.setting.solver.real(matrix, [residuals, unitVector(z.length, z.length - 1)]) ?? [];
    const [step, nullVector] = solutions.map((solution) => solution.map((value, j) => value * units[j]));
    this.lastNullVector = nullVector;
    return step;
  }

  nullVector(): Float64Array | undefined {
    return this.lastNullVector;
  }

  /** At a threshold: the second null direction of the equilibrium equations, the one that moves the parameters. */
  crossingDirection(z: Float64Array, point: RestPoint): (Direction & { defect: Complex }) | undefined {
    const { borders, across = [1] } = this.frame;
    const push = point.parameterSlopes.reduce(
      (total, slopes, k) => plus(total, across[k], slopes),
      point.rates.map(() => 0),
    );
    const solved = this.characteristicAt(z, point).solve(realVector(push), borders);
    return solved && { ...solved.vector, frequency: 0, free: across, defect: solved.defect };
  }

  private equationsAt(z: Float64Array): Equation[] | undefined {
    const point = this.pointAt(z);
    const { stateCount, condition, frame } = this;
    const { entries, form } = this.setting.program;
    const equations = Array.from(point.rates, (rate, row): Equation => {
      const gradient = new Float64Array(z.length);
      gradient.set(
        point.parameterSlopes.map((slopes) => slopes[row]),
        z.length - point.parameterSlopes.length,
      );
      if (condition !== "threshold") return { residual: rate, gradient };
      gradient[stateCount] = frame.borders?.column.re[row] ?? Number.NaN;
      return { residual: rate + z[stateCount] * gradient[stateCount], gradient };
    });
    for (const [k, { row, variable }] of entries.entries()) {
      equations[row].gradient[variable < stateCount ? variable : form.terms[variable - stateCount].state] +=
        point.entries[k];
    }
    if (condition === "equilibrium") return equations;
    const critical = this.criticalEquations(z, point);
    return critical && [...equations, ...critical];
  }

  private criticalEquations(z: Float64Array, point: RestPoint): Equation[] | undefined {
    const characteristic = this.characteristicAt(z, point);
    const vectors = characteristic.nullVectors(this.frame.borders);
    if (!vectors) return undefined;
    const gradient = this.defectGradient(point, vectors, { ...vectors.right, frequency: this.frequencyOf(z) });
    const first = { residual: vectors.defect.re, gradient: gradient.re };
    if (this.condition === "fold") return [first];
    if (this.condition === "hopf") {
      const slope = characteristic.slopeBetween(vectors);
      gradient.re[this.stateCount] = slope.im;
      gradient.im[this.stateCount] = -slope.re;
      return [first, { residual: vectors.defect.im, gradient: gradient.im }];
    }
    const crossing = this.crossingDirection(z, point);
    return (
      crossing && [first, { residual: crossing.defect.re, gradient: this.defectGradient(point, vectors, crossing).re }]
    );
  }

  /** The derivative of left · Df(direction) in each state and free parameter. */
  private defectGradient(point: RestPoint, { left }: NullVectors, direction: Direction): ComplexVector {
    const { stateCount, units } = this;
    const freeCount = point.parameterSlopes.length;
    const forms = Array.from({ length: stateCount + freeCount }, (_, k): Direction[] => {
      const axis = unitVector(stateCount + freeCount, k);
      return [
        direction,
        { ...realVector(axis.subarray(0, stateCount)), frequency: 0, free: axis.subarray(stateCount) },
      ];
    });
    const gradient = realVector(new Float64Array(units.length));
    for (const [k, image] of this.setting.derivatives.multilinear(point, forms).entries()) {
      const { re, im } = complexDot(left, image);
      const place = k < stateCount ? k : units.length - forms.length + k;
      [gradient.re[place], gradient.im[place]] = [re, im];
    }
    return gradient;
  }
}
