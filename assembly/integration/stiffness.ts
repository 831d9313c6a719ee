// Chooses between the explicit and the implicit method, from a check every few steps.
import { Lane, Phase, tolerance } from "./lane";
import { Method, program, settings } from "./program";
import { ATOL, K6, SLOPE, STAGE, VALUE } from "./rows";

/** A power of two. */
export const STEPS_BETWEEN_CHECKS = 32;
/** The explicit method is stable up to h|λ| = 3.3 on the real axis, and less far off it. */
const STABILITY_EDGE: f64 = 2;
const SMALL_MODEL_COST: f64 = 30;
const FIRST_PATIENCE = 4;
const MOST_PATIENCE = 1 << 16;
/** How many times longer a run waits that has been at rest from the start; see `mayHideInstability`. */
const EXTRA_PATIENCE: f64 = 64;
/** In tolerances: a bend below the first may be noise, and one above the second is real movement. */
const NOISY_BEND: f64 = 30;
const REAL_BEND: f64 = 1e4;
const MOST_FAILED_ITERATIONS = 2;

/** Roughly how many explicit steps cost as much as one implicit step. */
function costRatio(): f64 {
  return SMALL_MODEL_COST + f64(program.states * program.states) / 6;
}

export function beginMethod(lane: Lane): void {
  lane.phase = i32(settings.method) === Method.Implicit ? Phase.Implicit : Phase.Explicit;
  lane.patience = FIRST_PATIENCE;
  lane.stiffChecks = 0;
  lane.failedIterations = 0;
  lane.hasMoved = false;
  for (let i = 0; i < 2 * program.states; i++) lane.checkedValues[i] = Infinity;
}

/** Estimates h|λ| from the last two evaluations of a step, which share a time (Shampine, 1977). */
function isAtStabilityEdge(lane: Lane): bool {
  let slopeChange: f64 = 0;
  let stateChange: f64 = 0;
  for (let i = 0; i < program.states; i++) {
    const allowed = tolerance(lane.read(ATOL, i), lane.read(VALUE, i));
    slopeChange = max(slopeChange, abs(lane.read(SLOPE, i) - lane.read(K6, i)) / allowed);
    stateChange = max(stateChange, abs(lane.read(VALUE, i) - lane.read(STAGE, i)) / allowed);
  }
  return (lane.stepEnd - lane.time) * slopeChange > STABILITY_EDGE * stateChange;
}

/** Longer steps pay only if the solution is nearly straight from check to check. */
function isSlow(lane: Lane): bool {
  let slow = true;
  for (let i = 0; i < program.states; i++) {
    const value = lane.read(VALUE, i);
    const earlier = lane.checkedValues.from(2 * i);
    const bend = abs(value - 2 * earlier[0] + earlier[1]);
    const allowed = tolerance(lane.read(ATOL, i), value);
    if (!(bend <= 0.1 * abs(value - earlier[0]) + NOISY_BEND * allowed)) slow = false;
    if (bend > REAL_BEND * allowed && bend < Infinity) lane.hasMoved = true;
    earlier[1] = earlier[0];
    earlier[0] = value;
  }
  return slow;
}

/** Must come straight after an explicit step, while its stages are still there. */
export function weighStiffness(lane: Lane): void {
  const isHeldBack = isAtStabilityEdge(lane) || lane.failedIterations > MOST_FAILED_ITERATIONS;
  lane.failedIterations = 0;
  if (!isSlow(lane)) lane.stiffChecks >>= 1;
  else if (isHeldBack) lane.stiffChecks++;
}

export function tryImplicit(lane: Lane): bool {
  if (i32(settings.method) !== Method.Auto || lane.phase !== Phase.Explicit) return false;
  lane.phase = Phase.Implicit;
  lane.explicitStep = lane.proposed;
  lane.lastCheckTime = lane.time;
  lane.implicitChecks = 0;
  lane.stiffChecks = 0;
  lane.isSmooth = false;
  return true;
}

/**
 * Long implicit steps damp an oscillation that is still below the tolerance, even a growing one. A run that has come to
 * rest from afar is at a stable state; one that started at rest gets time to leave, if its steps are like its delays.
 */
function mayHideInstability(lane: Lane): bool {
  const delay = max(lane.window, lane.longestLookup);
  return !lane.hasMoved && lane.proposed > 1e-3 * delay && lane.proposed < 10 * delay;
}

export function reviewMethod(lane: Lane): void {
  if (i32(settings.method) !== Method.Auto) return;
  if (lane.phase === Phase.Explicit) {
    const patience = f64(lane.patience) * (mayHideInstability(lane) ? EXTRA_PATIENCE : 1);
    if (f64(lane.stiffChecks + 1) >= (patience * costRatio()) / SMALL_MODEL_COST) tryImplicit(lane);
    return;
  }
  const meanStep = (lane.time - lane.lastCheckTime) / STEPS_BETWEEN_CHECKS;
  lane.lastCheckTime = lane.time;
  lane.implicitChecks++;
  if (meanStep >= 0.5 * costRatio() * lane.explicitStep) return;
  // A trial that never paid doubles the wait for the next, which bounds the time lost to trials.
  lane.patience = lane.implicitChecks === 1 ? min(2 * lane.patience, MOST_PATIENCE) : FIRST_PATIENCE;
  lane.proposed = min(lane.proposed, lane.explicitStep);
  lane.phase = Phase.Explicit;
}
