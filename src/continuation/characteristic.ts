// The characteristic matrix Δ(λ) = λI − Σ Aₖ e^(−λτₖ) at a point of the imaginary axis, in the units of the states.
import type { ComplexVector, RestPoint } from "../engine/rest-derivatives.js";
import type { Setting } from "./setting.js";
import { type Complex, complexDot, complexScaled, conjugate, moduli, realVector, weightedNorm } from "./vectors.js";

/** A column and a row that make a nearly singular Δ regular (Govaerts, 2000). */
export interface Borders {
  readonly column: ComplexVector;
  readonly row: ComplexVector;
}

/** Δ right = −defect × column and left Δ = −defect × row, so both are null vectors where the defect is zero. */
export interface NullVectors {
  readonly right: ComplexVector;
  readonly left: ComplexVector;
  readonly defect: Complex;
}

export class Characteristic {
  private readonly units: Float64Array;

  constructor(
    private readonly setting: Setting,
    private readonly point: RestPoint,
    private readonly frequency: number,
  ) {
    this.units = setting.stateUnits(point.state);
  }

  /** The x with Δx = side. With borders, the x orthogonal to the row with Δx = side − defect × column. */
  solve(side: ComplexVector, borders?: Borders): { vector: ComplexVector; defect: Complex } | undefined {
    return this.solveScaled(side, 0, borders, false);
  }

  nullVectors(borders: Borders = this.freshBorders()): NullVectors | undefined {
    const zero = realVector(new Float64Array(this.units.length));
    const right = this.solveScaled(zero, 1, borders, false);
    const left = this.solveScaled(zero, 1, borders, true);
    return right && left && { right: right.vector, left: left.vector, defect: right.defect };
  }

  /** The best borders for nearby points. They keep the orientation of the null vectors. */
  bordersAlong({ right, left }: NullVectors): Borders {
    const dual = (vector: ComplexVector, weights: Float64Array): ComplexVector => {
      const weighted = { re: vector.re.map((x, i) => x * weights[i]), im: vector.im.map((x, i) => x * weights[i]) };
      return complexScaled(conjugate(weighted), { re: 1 / weightedNorm(weights, moduli(vector)), im: 0 });
    };
    const squares = this.units.map((unit) => unit * unit);
    return {
      column: dual(left, squares),
      row: dual(
        right,
        squares.map((square) => 1 / square),
      ),
    };
  }

  /** left Δ′ right, the derivative being in λ. */
  slopeBetween({ left, right }: NullVectors): Complex {
    const image = { re: right.re.slice(), im: right.im.slice() };
    this.forEachEntry((row, column, re, im, delay) => {
      image.re[row] += delay * (re * right.re[column] - im * right.im[column]);
      image.im[row] += delay * (re * right.im[column] + im * right.re[column]);
    });
    return complexDot(left, image);
  }

  /** Borders with no pattern work unless by accident, and the null vectors that they give make good ones. */
  private freshBorders(): Borders {
    const blind = {
      column: realVector(this.units.map((unit, i) => unit * Math.cos(1 + 2.4 * i * i))),
      row: realVector(this.units.map((unit, i) => Math.sin(2 + 1.7 * i * i) / unit)),
    };
    const rough = this.nullVectors(blind);
    return rough ? this.bordersAlong(rough) : blind;
  }

  /** Visits each Jacobian entry times e^(−iωτ). */
  private forEachEntry(visit: (row: number, column: number, re: number, im: number, delay: number) => void): void {
    const { entries, form, stateCount } = this.setting.program;
    for (let k = 0; k < entries.length; k++) {
      const { row, variable } = entries[k];
      const term = variable < stateCount ? undefined : form.terms[variable - stateCount];
      const delay = term ? this.point.delays[term.delay] : 0;
      const value = this.point.entries[k];
      const angle = -this.frequency * delay;
      visit(row, term ? term.state : variable, value * Math.cos(angle), value * Math.sin(angle), delay);
    }
  }

  private solveScaled(
    side: ComplexVector,
    lastSide: number,
    borders: Borders | undefined,
    transposed: boolean,
  ): { vector: ComplexVector; defect: Complex } | undefined {
    const { units } = this;
    const count = units.length;
    const size = borders ? count + 1 : count;
    const { matrix, sides } = this.setting.solver.blank(size, 2, 1);
    const addTo = (row: number, column: number, re: number, im: number): void => {
      const at = 2 * (transposed ? column * size + row : row * size + column);
      const factor = (column < count ? units[column] : 1) / (row < count ? units[row] : 1);
      matrix[at] += factor * re;
      matrix[at + 1] += factor * im;
    };
    this.forEachEntry((row, column, re, im) => addTo(row, column, -re, -im));
    const unknownUnits = transposed ? units.map((unit) => 1 / unit) : units;
    for (let i = 0; i < count; i++) {
      addTo(i, i, 0, this.frequency);
      sides[2 * i] = side.re[i] / unknownUnits[i];
      sides[2 * i + 1] = side.im[i] / unknownUnits[i];
      if (!borders) continue;
      addTo(i, count, borders.column.re[i], borders.column.im[i]);
      addTo(count, i, borders.row.re[i], borders.row.im[i]);
    }
    if (borders) sides[2 * count] = lastSide;
    if (!this.setting.solver.solve()) return undefined;
    const part = (offset: number): Float64Array => unknownUnits.map((unit, i) => unit * sides[2 * i + offset]);
    const defect = borders ? { re: sides[2 * count], im: sides[2 * count + 1] } : { re: 0, im: 0 };
    return { vector: { re: part(0), im: part(1) }, defect };
  }
}
