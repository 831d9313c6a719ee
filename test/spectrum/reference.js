// Independent values for linear systems x′ = Σ Aₖ x(t − τₖ), given as a list of { delay, matrix }.
import { EigenvalueDecomposition, Matrix, SingularValueDecomposition } from "ml-matrix";
import { RootFinder } from "../../dist/analysis/roots.js";
import { parameterValues } from "../../dist/model/model.js";
import { parseModel } from "../../dist/model/parse.js";
import { listOf } from "./random.js";

export const modelOf = (text, values) => parseModel(text.replaceAll(";", "\n"), values);

export function linearModel(parts) {
  const rate = (i) =>
    parts.flatMap(({ delay, matrix }) => matrix[i].flatMap((a, j) => (a === 0 ? [] : `${a}*x${j}(t - ${delay})`)));
  return modelOf(parts[0].matrix.map((_, i) => `x${i}' = ${rate(i).join(" + ") || 0}; init x${i} = 0`).join(";"));
}

/** The engine's roots at the origin, or at the given state. */
export function spectrumOf(model, count = 6, state = model.states.map(() => 0)) {
  return new RootFinder(model).at(parameterValues(model), state, count);
}

/** Chebyshev collocation of the generator of the solution semigroup (Breda, Maset and Vermiglio, 2005). */
export function collocationRoots(parts, intervals) {
  const size = parts[0].matrix.length;
  const longest = Math.max(...parts.map(({ delay }) => delay));
  const nodes = listOf(intervals + 1, (i) => (longest * (Math.cos((Math.PI * i) / intervals) - 1)) / 2);
  const weights = nodes.map((_, i) => (-1) ** i / (i === 0 || i === intervals ? 2 : 1));
  const generator = Matrix.zeros(size * nodes.length, size * nodes.length);
  const add = (row, column, value) => generator.set(row, column, generator.get(row, column) + value);
  for (let i = 1; i < nodes.length; i++) {
    for (let j = 0; j < nodes.length; j++) {
      const slope = i === j ? 0 : weights[j] / weights[i] / (nodes[i] - nodes[j]);
      for (let s = 0; s < size; s++) {
        add(i * size + s, j * size + s, slope);
        add(i * size + s, i * size + s, -slope);
      }
    }
  }
  for (const { delay, matrix } of parts) {
    const hit = nodes.findIndex((node) => Math.abs(node + delay) < 1e-14);
    const terms = nodes.map((node, j) => (hit < 0 ? weights[j] / (-delay - node) : Number(j === hit)));
    const total = terms.reduce((a, b) => a + b);
    for (const [j, term] of terms.entries()) {
      for (let r = 0; r < size; r++) for (let c = 0; c < size; c++) add(r, j * size + c, (matrix[r][c] * term) / total);
    }
  }
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(generator);
  return realEigenvalues.map((re, i) => ({ re, im: imaginaryEigenvalues[i] })).sort((a, b) => b.re - a.re);
}

/** The smallest singular value of Δ(λ), relative to the size of its terms. */
export function singularity(parts, { re, im }) {
  const size = parts[0].matrix.length;
  const [real, imaginary] = [Matrix.eye(size).mul(re), Matrix.eye(size).mul(im)];
  let scale = Math.hypot(re, im);
  for (const { delay, matrix } of parts) {
    const decayed = new Matrix(matrix).mul(Math.exp(-re * delay));
    real.sub(decayed.clone().mul(Math.cos(im * delay)));
    imaginary.add(decayed.clone().mul(Math.sin(im * delay)));
    scale += decayed.norm();
  }
  const doubled = Matrix.zeros(2 * size, 2 * size).setSubMatrix(real, 0, 0);
  doubled.setSubMatrix(real, size, size).setSubMatrix(imaginary, size, 0).setSubMatrix(imaginary.neg(), 0, size);
  return Math.min(...new SingularValueDecomposition(doubled).diagonal) / scale;
}

/** Branch k of Lambert's W at a negative number below −1/e, by the fixed point w = log x + 2πik − log w. */
export function lambertW(x, k) {
  const [targetRe, targetIm] = [Math.log(-x), Math.PI * (2 * k + 1)];
  let [re, im] = [targetRe, targetIm];
  for (let i = 0; i < 2000; i++) [re, im] = [targetRe - Math.log(Math.hypot(re, im)), targetIm - Math.atan2(im, re)];
  return { re, im };
}

export const distance = (a, b) => Math.hypot(a.re - b.re, a.im - b.im);
