import { Core } from "./core.js";

type Solver = (matrix: number, size: number, pivots: number, sides: number, count: number) => number;

interface DenseExports {
  solveRealSystem: Solver;
  solveComplexSystem: Solver;
}

/** Solves square systems in the core. Matrices are row-major, and a complex number is two doubles in a row. */
export class DenseSolver {
  private readonly core = new Core<DenseExports>();
  private address = 0;
  private capacity = 0;

  /** One solution for each right-hand side, or undefined when the matrix is singular or a result is not finite. */
  real(matrix: Float64Array, sides: readonly Float64Array[]): Float64Array[] | undefined {
    return this.solve(this.core.exports.solveRealSystem, sides[0].length, matrix, sides);
  }

  complex(matrix: Float64Array, sides: readonly Float64Array[]): Float64Array[] | undefined {
    return this.solve(this.core.exports.solveComplexSystem, sides[0].length / 2, matrix, sides);
  }

  private solve(
    solver: Solver,
    size: number,
    matrix: Float64Array,
    sides: readonly Float64Array[],
  ): Float64Array[] | undefined {
    const width = sides[0].length;
    const start = (side: number): number => matrix.length + side * width;
    const length = start(sides.length) + size;
    if (length > this.capacity) [this.address, this.capacity] = [this.core.allocate(16 * length), 2 * length];
    const block = this.core.floats(this.address, length);
    block.set(matrix);
    for (const [k, side] of sides.entries()) block.set(side, start(k));
    const at = (index: number): number => this.address + 8 * index;
    if (!solver(this.address, size, at(start(sides.length)), at(start(0)), sides.length)) return undefined;
    const solutions = sides.map((_, k) => block.slice(start(k), start(k + 1)));
    return solutions.every((solution) => solution.every(Number.isFinite)) ? solutions : undefined;
  }
}
