// Characteristic roots as the eigenvalues of a Chebyshev collocation of the generator of the solution semigroup
// (Breda, Maset and Vermiglio, SIAM J. Sci. Comput. 27, 2005), with ml-matrix's eigenvalue solver.
import { EigenvalueDecomposition, Matrix } from "ml-matrix";

/** Of x′ = Σ Aₖ x(t − τₖ), given as a list of `{ delay, matrix }`, by falling real part. */
export function collocationRoots(parts, nodeCount) {
  const size = parts[0].matrix.length;
  const longest = Math.max(...parts.map(({ delay }) => delay));
  const count = longest === 0 ? 1 : nodeCount;
  const nodes = Array.from(
    { length: count },
    (_, i) => (longest * (Math.cos((Math.PI * i) / (nodeCount - 1)) - 1)) / 2,
  );
  const weights = nodes.map((_, i) => (-1) ** i / (i === 0 || i === count - 1 ? 2 : 1));
  const generator = Matrix.zeros(size * count, size * count);
  const add = (row, column, value) => generator.set(row, column, generator.get(row, column) + value);
  for (let i = 1; i < count; i++) {
    for (let j = 0; j < count; j++) {
      const slope = i === j ? 0 : weights[j] / weights[i] / (nodes[i] - nodes[j]);
      for (let s = 0; s < size; s++) {
        add(i * size + s, j * size + s, slope);
        add(i * size + s, i * size + s, -slope);
      }
    }
  }
  for (const { delay, matrix } of parts) {
    const hit = nodes.findIndex((node) => Math.abs(node + delay) <= 1e-14 * longest);
    const terms = nodes.map((node, j) => (hit < 0 ? weights[j] / (-delay - node) : Number(j === hit)));
    const total = terms.reduce((a, b) => a + b);
    for (const [j, term] of terms.entries()) {
      for (let r = 0; r < size; r++) for (let c = 0; c < size; c++) add(r, j * size + c, (matrix[r][c] * term) / total);
    }
  }
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(generator);
  return realEigenvalues.map((re, i) => ({ re, im: imaginaryEigenvalues[i] })).sort((a, b) => b.re - a.re);
}
