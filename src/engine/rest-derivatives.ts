// The model's derivatives at a constant history, up to the third.
import { type ContinuationProgram, TIME_DERIVATIVES } from "../codegen/continuation.js";
import { LANES } from "../codegen/emit.js";
import { ModelRows } from "./model-rows.js";

export interface RestPoint {
  readonly state: Float64Array;
  /** All of the model's. */
  readonly parameters: Float64Array;
  readonly rates: Float64Array;
  /** The derivative of the rates in each free parameter. */
  readonly parameterSlopes: readonly Float64Array[];
  /** The values of the program's Jacobian entries. */
  readonly entries: Float64Array;
  readonly delays: Float64Array;
}

export interface ComplexVector {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** The change (re + i im) e^(i frequency θ) of the history, with a real change of the free parameters. */
export interface Direction extends ComplexVector {
  readonly frequency: number;
  readonly free?: ArrayLike<number>;
}

/** One real evaluation of a form: a choice of the real or the imaginary part of each direction. */
interface Product {
  readonly form: number;
  readonly parts: readonly Float64Array[];
  readonly powerOfI: number;
}

export class RestDerivatives {
  private readonly rows: ModelRows;
  private readonly multilinearFunctions = new Map<number, number>();

  constructor(readonly program: ContinuationProgram) {
    this.rows = new ModelRows(program);
  }

  at(state: Float64Array, parameters: Float64Array): RestPoint {
    const { rows, program } = this;
    const read = (outputs: Float64Array, first: number, count: number): Float64Array => {
      const column = new Float64Array(count);
      for (let i = 0; i < count; i++) column[i] = outputs[(first + i) * LANES];
      return column;
    };
    this.load(state, parameters);
    const delays = read(rows.call(rows.functions.delays, 1), 0, program.form.delays.length);
    const outputs = rows.call(rows.functions.linear, 1);
    return {
      state,
      parameters,
      delays,
      rates: read(outputs, 0, state.length),
      parameterSlopes: program.free.map((_, k) => read(outputs, (k + 1) * state.length, state.length)),
      entries: read(outputs, rows.firstEntryRow, program.entries.length),
    };
  }

  /** The second or third derivative of the rates along each list of two or three directions. */
  multilinear(point: RestPoint, forms: readonly (readonly Direction[])[]): ComplexVector[] {
    const { stateCount, firstDirectionRow, rowsPerDirection } = this.program;
    const tableIndex = this.multilinearFunction(forms[0].length);
    const products = this.realProducts(point, forms);
    const results = forms.map(() => ({ re: new Float64Array(stateCount), im: new Float64Array(stateCount) }));
    this.load(point.state, point.parameters);
    const inputs = this.rows.inputView();
    for (let first = 0; first < products.length; first += LANES) {
      const batch = products.slice(first, first + LANES);
      for (const [lane, { parts }] of batch.entries()) {
        for (const [k, part] of parts.entries()) {
          const start = firstDirectionRow + k * rowsPerDirection;
          for (let row = 0; row < rowsPerDirection; row++) inputs[(start + row) * LANES + lane] = part[row];
        }
      }
      const outputs = this.rows.call(tableIndex, batch.length);
      for (const [lane, { form, powerOfI }] of batch.entries()) {
        const target = powerOfI % 2 === 0 ? results[form].re : results[form].im;
        const sign = powerOfI < 2 ? 1 : -1;
        for (let i = 0; i < stateCount; i++) target[i] += sign * outputs[i * LANES + lane];
      }
    }
    return results;
  }

  private realProducts(point: RestPoint, forms: readonly (readonly Direction[])[]): Product[] {
    const known = new Map<Direction, Float64Array[]>();
    const partsOf = (direction: Direction): Float64Array[] => {
      if (!known.has(direction)) known.set(direction, this.directionRows(point, direction));
      return known.get(direction) as Float64Array[];
    };
    const extend = (products: Product[], direction: Direction): Product[] =>
      products.flatMap(({ form, parts, powerOfI }) =>
        partsOf(direction).map((part, power) => ({ form, parts: [...parts, part], powerOfI: powerOfI + power })),
      );
    return forms.flatMap((directions, form) => directions.reduce(extend, [{ form, parts: [], powerOfI: 0 }]));
  }

  /** The rows of a direction's real part, then those of its imaginary part unless it has none. */
  private directionRows({ delays }: RestPoint, { re, im, frequency, free = [] }: Direction): Float64Array[] {
    const { stateCount, termCount, rowsPerDirection, form } = this.program;
    const [real, imaginary] = [new Float64Array(rowsPerDirection), new Float64Array(rowsPerDirection)];
    real.set(re);
    real.set(free, stateCount + TIME_DERIVATIVES * termCount);
    imaginary.set(im);
    for (const [j, { state, delay }] of form.terms.entries()) {
      const [cosine, sine] = [Math.cos(frequency * delays[delay]), Math.sin(frequency * delays[delay])];
      let [x, y] = [re[state] * cosine + im[state] * sine, im[state] * cosine - re[state] * sine];
      for (let row = stateCount + j, order = 0; order < TIME_DERIVATIVES; order++, row += termCount) {
        [real[row], imaginary[row]] = [x, y];
        [x, y] = [-frequency * y, frequency * x];
      }
    }
    return imaginary.some((value) => value !== 0) ? [real, imaginary] : [real];
  }

  /** Compiled on first use: a branch with no special point needs neither. */
  private multilinearFunction(order: number): number {
    if (!this.multilinearFunctions.has(order)) {
      this.multilinearFunctions.set(order, this.rows.core.link(this.program.multilinearModule(order)).multilinear);
    }
    return this.multilinearFunctions.get(order) as number;
  }

  private load(state: Float64Array, parameters: Float64Array): void {
    const { rows, program } = this;
    rows.broadcast(0, [...state, ...program.form.terms.map((term) => state[term.state])]);
    rows.broadcast(program.firstParameterRow, parameters);
  }
}
