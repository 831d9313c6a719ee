import { determinant, EigenvalueDecomposition, Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { Core } from "../../dist/engine/core.js";
import { listOf, randomMatrix, seededUniform } from "./random.js";

const core = new Core();
const SIZES = [1, 2, 3, 4, 7, 12, 33];

function eigenvaluesOf(rows) {
  const size = rows.length;
  const [matrix, re, im] = [core.storeFloats(rows.flat()), core.allocate(8 * size), core.allocate(8 * size)];
  if (!core.exports.eigenvalues(matrix, size, re, im)) return undefined;
  return listOf(size, (i) => [core.floats(re, size)[i], core.floats(im, size)[i]]);
}

/** The largest distance after pairing each wanted value with the nearest one that is left. */
function mismatch(found, wanted) {
  const left = [...found];
  const distances = wanted.map(([re, im]) => {
    const gaps = left.map(([x, y]) => Math.hypot(x - re, y - im));
    left.splice(gaps.indexOf(Math.min(...gaps)), 1);
    return Math.min(...gaps);
  });
  return Math.max(...distances);
}

describe("LU", () => {
  it.each(SIZES)("solves a real system of size %i", (size) => {
    const uniform = seededUniform(size);
    const [a, x] = [new Matrix(randomMatrix(uniform, size)), new Matrix(randomMatrix(uniform, size, 3))];
    const [factors, pivots] = [core.storeFloats(a.to1DArray()), core.allocate(4 * size)];
    const [one, three] = [core.storeFloats(a.mmul(x).getColumn(0)), core.storeFloats(a.mmul(x).to1DArray())];
    expect(core.exports.factorLu(factors, size, pivots)).toBe(1);
    core.exports.solveLu(factors, size, pivots, one);
    core.exports.solveLuColumns(factors, size, pivots, three, 3);
    for (const [i, value] of x.getColumn(0).entries()) expect(core.floats(one, size)[i]).toBeCloseTo(value, 10);
    for (const [i, value] of x.to1DArray().entries()) expect(core.floats(three, 3 * size)[i]).toBeCloseTo(value, 10);
    expect(core.exports.determinantSign(factors, size, pivots)).toBe(Math.sign(determinant(a)));
  });

  it.each(SIZES)("solves a complex system of size %i", (size) => {
    const uniform = seededUniform(size);
    const [re, im] = [new Matrix(randomMatrix(uniform, size)), new Matrix(randomMatrix(uniform, size))];
    const [x, y] = [new Matrix(randomMatrix(uniform, size, 1)), new Matrix(randomMatrix(uniform, size, 1))];
    const interleave = (a, b) => a.to1DArray().flatMap((value, i) => [value, b.to1DArray()[i]]);
    const [factors, pivots] = [core.storeFloats(interleave(re, im)), core.allocate(4 * size)];
    const b = core.storeFloats(interleave(re.mmul(x).sub(im.mmul(y)), re.mmul(y).add(im.mmul(x))));
    expect(core.exports.factorComplexLu(factors, size, pivots)).toBe(1);
    core.exports.solveComplexLu(factors, size, pivots, b);
    for (const [i, value] of interleave(x, y).entries()) expect(core.floats(b, 2 * size)[i]).toBeCloseTo(value, 10);
  });

  it("refuses a matrix that is singular or not finite", () => {
    expect(core.exports.factorLu(core.storeFloats([1, 2, 2, 4]), 2, core.allocate(8))).toBe(0);
    expect(core.exports.factorLu(core.storeFloats([1, 2, Number.NaN, 4]), 2, core.allocate(8))).toBe(0);
  });
});

describe("eigenvalues", () => {
  it.each(SIZES)("agree with ml-matrix at size %i, however the states are scaled", (size) => {
    const uniform = seededUniform(size);
    for (let trial = 0; trial < 10; trial++) {
      const rows = randomMatrix(uniform, size);
      const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(new Matrix(rows));
      const wanted = realEigenvalues.map((re, i) => [re, imaginaryEigenvalues[i]]);
      const scales = listOf(size, () => 10 ** uniform(-12, 12));
      const rescaled = rows.map((row, i) => row.map((value, j) => (value * scales[i]) / scales[j]));
      expect(mismatch(eigenvaluesOf(rows), wanted)).toBeLessThan(1e-12);
      expect(mismatch(eigenvaluesOf(rescaled), wanted)).toBeLessThan(1e-12);
    }
  });

  it.each([3, 4, 5, 8])("of a cyclic shift of %i, which stalls plain shifts, are the roots of unity", (size) => {
    const shift = listOf(size, (i) => listOf(size, (j) => Number((j + 1) % size === i)));
    const wanted = listOf(size, (k) => [Math.cos((2 * Math.PI * k) / size), Math.sin((2 * Math.PI * k) / size)]);
    expect(mismatch(eigenvaluesOf(shift), wanted)).toBeLessThan(1e-13);
  });

  it("of a nilpotent matrix are zero, and of one with a NaN are refused", () => {
    const nilpotent = listOf(5, (i) => listOf(5, (j) => Number(i === j + 1)));
    for (const value of eigenvaluesOf(nilpotent)) expect(Math.hypot(...value)).toBeLessThan(1e-3);
    expect(eigenvaluesOf([[Number.NaN]])).toBeUndefined();
  });
});
