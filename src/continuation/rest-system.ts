// The equations of an equilibrium, and of one that is critical. Criticality is the vanishing of the defect of a
// bordered Δ, which adds one or two rows however many states there are (Govaerts, 2000).
//
//   unknowns:  | states | frequency (hopf) or imbalance (threshold) | free parameters |
//
// Where two branches cross, the equilibrium equations lose rank. The imbalance, a multiple of the border added to the
// rates, restores it (Moore, 1980); it is zero at a true crossing.
import type { ComplexVector, Direction, RestPoint } from "../engine/rest-derivatives.js";
import { plus } from "../model/vectors.js";
import { type Borders, Characteristic, type NullVectors } from "./characteristic.js";
import type { System } from "./curve.js";
import type { Setting } from "./setting.js";
import { type Complex, complexDot, realVector } from "./vectors.js";

export type Condition = "equilibrium" | "hopf" | "fold" | "threshold";

interface Equation {
  readonly residual: number;
  readonly gradient: number[] | Float64Array;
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
    this.units = Float64Array.from([...setting.stateUnits(centre), ...extra, ...widths]);
    this.weights = this.units.map((unit, i) => 1 / (unit * unit * (i < count ? count : 1)));
    if (condition === "threshold") this.weights[count] = 0;
    this.frame = frame;
    if (condition === "equilibrium") return;
    const characteristic = this.characteristicAt(centre);
    const vectors = characteristic.nullVectors(frame.borders);
    if (vectors) this.frame = { ...frame, borders: characteristic.bordersAlong(vectors) };
  }

  stateOf(z: Float64Array): Float64Array {
    return z.slice(0, this.stateCount);
  }

  freeOf(z: Float64Array): Float64Array {
    return z.slice(-this.setting.ranges.length);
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
    const { matrix, sides } = this.setting.solver.blank(z.length, 1, 2);
    equations.forEach(({ residual, gradient }, row) => {
      for (let j = 0; j < z.length; j++) matrix[row * z.length + j] = gradient[j] * units[j];
      sides[row] = -residual;
    });
    sides[2 * z.length - 1] = 1;
    const solved = this.setting.solver.solve();
    const solution = (side: number): Float64Array | undefined =>
      solved ? units.map((unit, j) => unit * sides[side * z.length + j]) : undefined;
    this.lastNullVector = solution(1);
    return solution(0);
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
    const firstFree = z.length - point.parameterSlopes.length;
    const equations: Equation[] = [];
    for (let row = 0; row < stateCount; row++) {
      const gradient = new Array<number>(z.length).fill(0);
      for (let k = firstFree; k < z.length; k++) gradient[k] = point.parameterSlopes[k - firstFree][row];
      const imbalance = condition === "threshold" ? z[stateCount] : 0;
      if (condition === "threshold") gradient[stateCount] = frame.borders?.column.re[row] ?? Number.NaN;
      equations.push({ residual: point.rates[row] + imbalance * gradient[stateCount], gradient });
    }
    entries.forEach(({ row, variable }, k) => {
      const column = variable < stateCount ? variable : form.terms[variable - stateCount].state;
      equations[row].gradient[column] += point.entries[k];
    });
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
    const forms = this.setting.axes.map((axis) => [direction, axis]);
    const gradient = realVector(new Float64Array(units.length));
    for (const [k, image] of this.setting.derivatives.multilinear(point, forms).entries()) {
      const { re, im } = complexDot(left, image);
      const place = k < stateCount ? k : units.length - forms.length + k;
      [gradient.re[place], gradient.im[place]] = [re, im];
    }
    return gradient;
  }
}
