/** The largest sweep that is accepted. */
export const SWEEP_LIMITS = {
  axes: 8,
  axisValues: 10_000_000,
  points: 1_000_000_000,
  /** Of a result that is held in memory. The CLI streams to a checkpoint instead. */
  bytesInMemory: 2 ** 30,
  workers: 1024,
  shards: 10_000,
} as const;
