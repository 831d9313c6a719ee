// The residual bootstrap, with circular blocks (Politis and Romano 1992) where residuals are correlated.
import { Random } from "../model/random.js";
import { centred } from "./statistics.js";

export interface Resampling {
  /** The fit's weighted predictions and residuals, one series after another. */
  readonly prediction: Float64Array;
  readonly residuals: Float64Array;
  readonly seriesLengths: readonly number[];
  /** Makes up for the part of the noise that the fit has absorbed. */
  readonly inflation: number;
  readonly block: number;
  readonly seed: number;
}

/** Weighted observations as they might have been. */
export function resample(plan: Resampling, stream: number): Float64Array {
  const { prediction, residuals, inflation, block } = plan;
  const target = prediction.slice();
  let offset = 0;
  for (const length of plan.seriesLengths) {
    const pool = centred(residuals.subarray(offset, offset + length));
    // Every series takes the same draws, so that columns with the same rows keep their correlation.
    const random = new Random(plan.seed, stream);
    for (let i = 0, source = 0; i < length; i++, source++) {
      if (i % block === 0) source = random.index(length);
      target[offset + i] += inflation * pool[source % length];
    }
    offset += length;
  }
  return target;
}
