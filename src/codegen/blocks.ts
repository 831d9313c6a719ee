/** A matrix entry that is not always zero. */
export interface Position {
  readonly row: number;
  readonly column: number;
}

/**
 * The diagonal blocks of the block-triangular form, each as its sorted indices: the strongly connected components of
 * the matrix's graph, by Tarjan's algorithm. The recursion is no deeper than the number of states.
 */
export function diagonalBlocks(size: number, entries: readonly Position[]): number[][] {
  const neighbours = Array.from({ length: size }, (): number[] => []);
  for (const { row, column } of entries) neighbours[row].push(column);
  const blocks: number[][] = [];
  const stack: number[] = [];
  /** The lowest place on the stack that each index reaches; infinite once it is in a block. */
  const reach = new Map<number, number>();
  const visit = (index: number): number => {
    const known = reach.get(index);
    if (known !== undefined) return known;
    const place = stack.push(index) - 1;
    reach.set(index, place);
    const lowest = neighbours[index].reduce((least, other) => Math.min(least, visit(other)), place);
    reach.set(index, lowest);
    if (lowest < place) return lowest;
    const block = stack.splice(place).sort((a, b) => a - b);
    for (const member of block) reach.set(member, Number.POSITIVE_INFINITY);
    blocks.push(block);
    return Number.POSITIVE_INFINITY;
  };
  for (let index = 0; index < size; index++) visit(index);
  return blocks;
}
