// Extrema and peaks within one step.
import { Lane } from "../integration/lane";
import { observeOnShape } from "../integration/output";
import { program } from "../integration/program";
import { fractionOfStep, quartic, quarticSlope, termsOf } from "../integration/shape";
import { Floats } from "../memory";
import { Digest, digestOf, KEPT_PEAKS } from "./digest";
import { noiseAt } from "./regime";

const ROOT_STEPS = 6;
const FITTED = Floats.at(memory.data(5 * 8, 16));

/** The observable over the step, as a quartic in the step's own fraction. */
export function observableTerms(lane: Lane, end: f64): Floats {
  if (program.observedStates[0] >= 0) return termsOf(program.observedStates[0]);
  const spacing = 0.25 * fractionOfStep(lane, end);
  for (let k = 0; k < 5; k++)
    observeOnShape(lane, k === 4 ? end : lane.time + 0.25 * f64(k) * (end - lane.time), FITTED.from(k));
  // Newton's divided differences, then his form multiplied out.
  for (let order = 1; order < 5; order++) {
    for (let k = 4; k >= order; k--) FITTED[k] = (FITTED[k] - FITTED[k - 1]) / (f64(order) * spacing);
  }
  for (let node = 3; node > 0; node--) for (let k = node; k < 4; k++) FITTED[k] -= f64(node) * spacing * FITTED[k + 1];
  return FITTED;
}

/** Regula falsi with the Illinois rule on the slope, whose signs at the two ends differ. */
function turningPoint(terms: Floats, from: f64, to: f64, slopeAtFrom: f64, slopeAtTo: f64): f64 {
  let kept = from;
  let keptSlope = slopeAtFrom;
  let latest = to;
  let latestSlope = slopeAtTo;
  for (let i = 0; i < ROOT_STEPS && latestSlope !== 0; i++) {
    const next = latest - (latestSlope * (latest - kept)) / (latestSlope - keptSlope);
    const slope = quarticSlope(terms, next);
    if (slope < 0 !== latestSlope < 0) {
      kept = latest;
      keptSlope = latestSlope;
    } else keptSlope *= 0.5;
    latest = next;
    latestSlope = slope;
  }
  return latest;
}

/** A turn counts only once the observable has moved back by more than the noise. @inline */
function followTurns(digest: Digest, time: f64, value: f64): void {
  const advance = f64(digest.direction) * (value - digest.turnValue);
  if (advance > 0 || isNaN(digest.turnValue)) {
    digest.turnTime = time;
    digest.turnValue = value;
    return;
  }
  if (abs(digest.turnValue) > digest.largest) digest.largest = abs(digest.turnValue);
  if (!(abs(value - digest.turnValue) > noiseAt(digest.largest))) return;
  if (digest.direction > 0) {
    const peak = digest.peaks.from(2 * (digest.peakCount++ & (KEPT_PEAKS - 1)));
    peak[0] = digest.turnTime;
    peak[1] = digest.turnValue;
  }
  digest.direction = value > digest.turnValue ? 1 : -1;
  digest.turnTime = time;
  digest.turnValue = value;
}

/** A NaN sticks to the range, and so shows in the result. @inline */
export function widen(range: Floats, value: f64): void {
  if (value < range[0] || isNaN(value)) range[0] = value;
  if (value > range[1] || isNaN(value)) range[1] = value;
}

/** @inline */
function visit(lane: Lane, terms: Floats, theta: f64, range: Floats, findsPeaks: bool): void {
  const value = quartic(terms, theta);
  widen(range, value);
  if (findsPeaks) followTurns(digestOf(lane.index), lane.time + theta * (lane.stepEnd - lane.time), value);
}

/** Visits both ends of a stretch of the step, and each extremum between them, in order. */
export function visitExtremes(lane: Lane, terms: Floats, from: f64, to: f64, range: Floats, findsPeaks: bool): void {
  // A smooth start was visited as the end of the step before.
  if (from > 0 || !lane.isSmooth) visit(lane, terms, from, range, findsPeaks);
  let left = from;
  let leftSlope = quarticSlope(terms, from);
  for (let half = 0; half < 2; half++) {
    const right = half === 0 ? 0.5 * (from + to) : to;
    const rightSlope = quarticSlope(terms, right);
    if (leftSlope < 0 !== rightSlope < 0) {
      visit(lane, terms, turningPoint(terms, left, right, leftSlope, rightSlope), range, findsPeaks);
    }
    left = right;
    leftSlope = rightSlope;
  }
  visit(lane, terms, to, range, findsPeaks);
}
