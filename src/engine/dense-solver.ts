import { Core } from "./core.js";

type Solver = (matrix: number, size: number, pivots: number, sides: number, count: number) => number;

interface DenseExports {
  solveRealSystem: Solver;
  solveComplexSystem: Solver;
}

/** Solves square systems in the core, one at a time: fill in a `blank` one, then `solve` it. */
export class DenseSolver {
  private readonly core = new Core<DenseExports>();
  private address = 0;
  private capacity = 0;
  private solveBlank = (): boolean => false;

  /** The matrix is row-major, and the right-hand sides follow each other. A `width` of 2 makes the entries complex. */
  blank(size: number, width: 1 | 2, sideCount: number): { matrix: Float64Array; sides: Float64Array } {
    const { core } = this;
    const matrixLength = size * size * width;
    const sidesLength = size * sideCount * width;
    const needed = matrixLength + sidesLength + size;
    if (needed > this.capacity) [this.address, this.capacity] = [core.allocate(16 * needed), 2 * needed];
    const sidesAddress = this.address + 8 * matrixLength;
    const sides = core.floats(sidesAddress, sidesLength).fill(0);
    const solver = width === 1 ? core.exports.solveRealSystem : core.exports.solveComplexSystem;
    this.solveBlank = () =>
      solver(this.address, size, sidesAddress + 8 * sidesLength, sidesAddress, sideCount) !== 0 &&
      sides.every(Number.isFinite);
    return { matrix: core.floats(this.address, matrixLength).fill(0), sides };
  }

  /** Overwrites the right-hand sides with the solutions. False when the matrix is singular or a result is not finite. */
  solve(): boolean {
    return this.solveBlank();
  }
}
