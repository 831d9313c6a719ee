/** How a linearization ended. src/engine/collocation.ts has the same list. */
export const enum Outcome {
  Done,
  Singular,
  NegativeDelay,
  LongHistory,
}
