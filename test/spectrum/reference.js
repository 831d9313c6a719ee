// Independent values for linear systems x′ = Σ Aₖ x(t − τₖ), given as a list of { delay, matrix }.
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { RootFinder } from "../../dist/analysis/roots.js";
import { parameterValues } from "../../dist/model/model.js";
import { parseModel } from "../../dist/model/parse.js";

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
