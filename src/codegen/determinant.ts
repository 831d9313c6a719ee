// Writes det(λI − Σ Aₖ e^(−λτₖ)) as a tape of sums of products, by Laplace expansion with each minor computed once.
// It divides by nothing and skips the zeros, so it is short for a sparse matrix and its rounding error is easy to
// bound.
import type { Position } from "./blocks.js";

export interface DelayedPosition extends Position {
  /** 0 for no delay, otherwise the delay's number from 1. */
  readonly delay: number;
}

/** p(λ) e^(−λh), where h is the sum of the delays, and `slots[j]` holds the coefficient of λʲ. */
export interface Term {
  readonly delays: readonly number[];
  readonly slots: readonly number[];
}

/** assembly/spectrum/quasi-polynomial.ts runs it. */
export interface Expansion {
  /** The term with no delay comes first. */
  readonly terms: readonly Term[];
  readonly slotCount: number;
  readonly tape: readonly number[];
}

/** Past these, factoring the matrix at each λ is faster or more accurate. */
const LARGEST_SIZE = 24;
const MOST_PRODUCTS = 20_000;

const [ZERO, ONE, MINUS_ONE, FIRST_ENTRY] = [0, 1, 2, 3];

/** λ^power e^(−λh) times the number in a slot. */
interface Monomial {
  readonly power: number;
  readonly delays: readonly number[];
  readonly slot: number;
}

/** A monomial of the matrix, with the slot of its negative. */
type Element = Monomial & Position & { readonly negated: number };

/** Undefined when the determinant is too long to write out. */
export function expandDeterminant(size: number, entries: readonly DelayedPosition[]): Expansion | undefined {
  if (size > LARGEST_SIZE) return undefined;
  const rows = Array.from({ length: size }, (_, row): Element[] => [
    { row, column: row, power: 1, delays: [], slot: ONE, negated: MINUS_ONE },
  ]);
  for (const [e, { row, column, delay }] of entries.entries()) {
    const slot = FIRST_ENTRY + 2 * e;
    rows[row].push({ row, column, power: 0, delays: delay === 0 ? [] : [delay], slot: slot + 1, negated: slot });
  }
  const writer = new TapeWriter(rows, FIRST_ENTRY + 2 * entries.length);
  const monomials = writer.minor(0, 2 ** size - 1);
  if (writer.work > MOST_PRODUCTS) return undefined;
  const terms = new Map<string, { delays: readonly number[]; slots: number[] }>();
  for (const { power, delays, slot } of monomials.toSorted((a, b) => a.delays.length - b.delays.length)) {
    const term = terms.get(delays.join()) ?? { delays, slots: new Array<number>(size + 1).fill(ZERO) };
    term.slots[power] = slot;
    terms.set(delays.join(), term);
  }
  return { terms: [...terms.values()], slotCount: writer.slotCount, tape: writer.tape };
}

class TapeWriter {
  readonly tape: number[] = [];
  work = 0;
  private readonly minors = new Map<number, Monomial[]>();

  constructor(
    private readonly rows: readonly (readonly Element[])[],
    public slotCount: number,
  ) {}

  /** The determinant of the rows from `row` on and of the columns whose bits are set. */
  minor(row: number, columns: number): Monomial[] {
    if (columns === 0) return [{ power: 0, delays: [], slot: ONE }];
    const known = this.minors.get(columns);
    if (known || ++this.work > MOST_PRODUCTS) return known ?? [];
    const sums = new Map<string, { power: number; delays: number[]; factors: number[] }>();
    for (const element of this.rows[row]) {
      const bit = 1 << element.column;
      if (!(columns & bit)) continue;
      const factor = hasOddBits(columns & (bit - 1)) ? element.negated : element.slot;
      for (const rest of this.minor(row + 1, columns ^ bit)) {
        if (++this.work > MOST_PRODUCTS) return [];
        const power = element.power + rest.power;
        const delays = [...element.delays, ...rest.delays].sort((a, b) => a - b);
        const key = `${power} ${delays}`;
        const sum = sums.get(key) ?? { power, delays, factors: [] };
        sum.factors.push(factor, rest.slot);
        sums.set(key, sum);
      }
    }
    const monomials = [...sums.values()].map(({ power, delays, factors }) => ({
      power,
      delays,
      slot: this.write(factors),
    }));
    this.minors.set(columns, monomials);
    return monomials;
  }

  /** The slot of a sum of products, given as pairs of slots. */
  private write(factors: readonly number[]): number {
    if (factors.length === 2 && factors.includes(ONE)) return factors[0] === ONE ? factors[1] : factors[0];
    this.tape.push(factors.length / 2, ...factors);
    return this.slotCount++;
  }
}

function hasOddBits(bits: number): boolean {
  return bits !== 0 && !hasOddBits(bits & (bits - 1));
}
