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

/** One real evaluation of a form. Bit k of `parts` chooses the imaginary part of direction k. */
interface Product {
  readonly form: number;
  readonly parts: number;
}

/** i to the power of the number of bits that are set, as an exponent. */
const POWER_OF_I = [0, 1, 1, 2, 1, 2, 2, 3];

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
    this.load(state, parameters, 1);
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
    const { stateCount } = this.program;
    const tableIndex = this.multilinearFunction(forms[0].length);
    const products = realProducts(forms);
    const results = forms.map(() => ({ re: new Float64Array(stateCount), im: new Float64Array(stateCount) }));
    this.load(point.state, point.parameters, LANES);
    for (let first = 0; first < products.length; first += LANES) {
      const batch = products.slice(first, first + LANES);
      batch.forEach(({ form, parts }, lane) => {
        for (let k = 0; k < forms[form].length; k++)
          this.loadDirection(point, forms[form][k], (parts >> k) & 1, k, lane);
      });
      const outputs = this.rows.call(tableIndex, batch.length);
      batch.forEach(({ form, parts }, lane) => {
        const target = POWER_OF_I[parts] % 2 === 0 ? results[form].re : results[form].im;
        const sign = POWER_OF_I[parts] < 2 ? 1 : -1;
        for (let i = 0; i < stateCount; i++) target[i] += sign * outputs[i * LANES + lane];
      });
    }
    return results;
  }

  /** Writes the real part of a direction, or with a `part` of 1 the imaginary one, to a lane of the rows of a slot. */
  private loadDirection(point: RestPoint, direction: Direction, part: number, slot: number, lane: number): void {
    const { stateCount, termCount, firstDirectionRow, rowsPerDirection, form, free } = this.program;
    const { re, im, frequency } = direction;
    const inputs = this.rows.inputView();
    const start = (firstDirectionRow + slot * rowsPerDirection) * LANES + lane;
    for (let i = 0; i < stateCount; i++) inputs[start + i * LANES] = part ? im[i] : re[i];
    for (let j = 0; j < termCount; j++) {
      const { state, delay } = form.terms[j];
      const angle = frequency * point.delays[delay];
      const x = re[state] * Math.cos(angle) + im[state] * Math.sin(angle);
      const y = im[state] * Math.cos(angle) - re[state] * Math.sin(angle);
      const row = start + (stateCount + j) * LANES;
      inputs[row] = part ? y : x;
      inputs[row + termCount * LANES] = frequency * (part ? x : -y);
      inputs[row + 2 * termCount * LANES] = -frequency * frequency * inputs[row];
    }
    const firstFree = start + (stateCount + TIME_DERIVATIVES * termCount) * LANES;
    for (let k = 0; k < free.length; k++) inputs[firstFree + k * LANES] = part ? 0 : (direction.free?.[k] ?? 0);
  }

  /** Compiled on first use: a branch with no special point needs neither. */
  private multilinearFunction(order: number): number {
    if (!this.multilinearFunctions.has(order)) {
      this.multilinearFunctions.set(order, this.rows.core.link(this.program.multilinearModule(order)).multilinear);
    }
    return this.multilinearFunctions.get(order) as number;
  }

  private load(state: Float64Array, parameters: Float64Array, lanes: number): void {
    const { rows, program } = this;
    rows.broadcast(0, state, lanes);
    rows.broadcast(
      state.length,
      program.form.terms.map((term) => state[term.state]),
      lanes,
    );
    rows.broadcast(program.firstParameterRow, parameters, lanes);
  }
}

/** Leaves out those with the imaginary part of a direction that has none. */
function realProducts(forms: readonly (readonly Direction[])[]): Product[] {
  const products: Product[] = [];
  forms.forEach((directions, form) => {
    const isComplex = ({ im, frequency }: Direction): boolean => frequency !== 0 || im.some((value) => value !== 0);
    const complexBits = directions.reduce((bits, direction, k) => (isComplex(direction) ? bits | (1 << k) : bits), 0);
    for (let parts = 0; parts <= complexBits; parts++) if ((parts & ~complexBits) === 0) products.push({ form, parts });
  });
  return products;
}
