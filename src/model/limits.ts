/** The largest model that is accepted. Each figure is far above real use; docs/limits.md lists them. */
export const MODEL_LIMITS = {
  characters: 2_000_000,
  nesting: 200,
  states: 500,
  parameters: 5_000,
  /** Distinct delayed times. */
  delays: 200,
  events: 1_000,
  /** Nodes of the expression graph, with every `let` written out. */
  operations: 200_000,
  tableRows: 20_000,
} as const;
