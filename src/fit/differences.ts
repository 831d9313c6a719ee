// Derivatives of the predictions by second-order differences. These hold for delays, jumps and event times alike.
import { type Range, unitOf } from "./coordinates.js";
import type { Task } from "./tasks.js";

/** A point, with its prediction. */
export interface Centre {
  readonly point: Float64Array;
  readonly prediction: Float64Array;
}

/** Central where there is room, and one-sided at a bound, since a delay cannot go below 0. */
function offsetsWithin(range: Range, position: number, relativeStep: number): [number, number] {
  const step = relativeStep * unitOf(range);
  if (position - step < range.low) return [step, 2 * step];
  return position + step > range.high ? [-step, -2 * step] : [step, -step];
}

/** Undefined if the runs on both sides fail. If one does, the other gives a first-order difference. */
export function* partialDerivative(
  { point, prediction }: Centre,
  index: number,
  range: Range,
  relativeStep: number,
): Task<Float64Array | undefined> {
  const [a, b] = offsetsWithin(range, point[index], relativeStep);
  const [atA, atB] = yield [a, b].map((offset) => point.with(index, point[index] + offset));
  if (!atA && !atB) return undefined;
  const [weightA, weightB] = atA && atB ? [b / (a * (b - a)), a / (b * (a - b))] : [1 / a, 1 / b];
  const [first, second] = [atA ?? prediction, atB ?? prediction];
  const slopes = new Float64Array(prediction.length);
  for (let i = 0; i < slopes.length; i++) {
    slopes[i] = weightA * (first[i] - prediction[i]) + weightB * (second[i] - prediction[i]);
  }
  return slopes;
}

/** Adaptive steps make a run's error jump as a parameter moves. This step balances that against the truncation error. */
export const stepFor = (rtol: number): number => Math.cbrt(rtol) / 10;
