import { Core } from "./core.js";

export interface Complex {
  readonly re: number;
  readonly im: number;
}

interface EigenvalueExports {
  eigenvalues(matrix: number, size: number, re: number, im: number): number;
}

let workspace: { core: Core<EigenvalueExports>; address: number; size: number } | undefined;

/** Of a real square matrix, in no particular order. Undefined when an entry is not finite or the iteration stalls. */
export function eigenvalues(rows: readonly ArrayLike<number>[]): Complex[] | undefined {
  const size = rows.length;
  if (!workspace || workspace.size < size) {
    const core = new Core<EigenvalueExports>();
    workspace = { core, address: core.allocate(8 * size * (size + 2)), size };
  }
  const { core, address } = workspace;
  const numbers = core.floats(address, size * (size + 2));
  for (const [i, row] of rows.entries()) numbers.set(row, (i + 2) * size);
  if (!core.exports.eigenvalues(address + 16 * size, size, address, address + 8 * size)) return undefined;
  return rows.map((_, i) => ({ re: numbers[i], im: numbers[size + i] }));
}
