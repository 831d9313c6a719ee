// Names what a run has settled into. Every test asks for positive evidence; without it the answer is `Undecided`.
import { tolerance } from "../integration/lane";
import { settings } from "../integration/program";
import { Digest, KEPT_PEAKS, PARTS } from "./digest";

/** src/engine/reducer.ts has the same order. */
export const enum Regime {
  Steady,
  Periodic,
  Chaotic,
  Diverged,
  Undecided,
  /** Sustained and not periodic; only a Lyapunov exponent can say more. */
  Irregular,
}

/** Movement below this many tolerances is the integrator's own. */
const NOISE_TOLERANCES: f64 = 20;
/** Below this share of the value, even a trend means nothing. */
const ROUNDING: f64 = 1e-11;
/** A decaying movement counts as over once it is this share of the value. */
const DECAYED: f64 = 1e-3;
/** Peaks repeat when they agree to this share of the amplitude; noise may widen that up to tenfold. */
const REPEAT: f64 = 2e-4;
const REPEAT_OF_INTERVAL: f64 = 2e-3;
/** Peaks that differ must drift by less than this share of their difference, or they may yet merge. */
const DRIFT_OF_SPLIT: f64 = 0.05;
const LONGEST_CYCLE = 64;
const FEWEST_IRREGULAR_PEAKS = 12;
/** Chaos must stretch a perturbation at least e³-fold within the window. */
const CHAOTIC_STRETCH: f64 = 3;

/** @inline */
export function noiseAt(size: f64): f64 {
  return NOISE_TOLERANCES * tolerance(settings.atol, size);
}

function sizeOf(digest: Digest, series: i32, firstPart: i32): f64 {
  return max(abs(digest.low(series, firstPart, PARTS)), abs(digest.high(series, firstPart, PARTS)));
}

/** Whether each part's amplitude is more than `factor` times that of the part after it (or before it). */
function changesSteadily(digest: Digest, series: i32, factor: f64, falls: bool): bool {
  for (let part = 1; part < PARTS; part++) {
    const earlier = digest.amplitude(series, part - 1);
    const later = digest.amplitude(series, part);
    if (!(falls ? earlier > factor * later : later > factor * earlier)) return false;
  }
  return true;
}

export function hasComeToRest(digest: Digest, series: i32): bool {
  const movement = digest.amplitude(series, PARTS - 1);
  const size = sizeOf(digest, series, PARTS - 1);
  if (movement <= noiseAt(size)) return movement <= ROUNDING * size || !changesSteadily(digest, series, 1.25, false);
  // What decays to 0 has no size of its own to be measured against.
  const scale = size <= 10 * movement ? max(sizeOf(digest, series, 0), abs(digest.startValues[series])) : size;
  return movement <= DECAYED * scale && changesSteadily(digest, series, 1.1, true);
}

/** In units of atol. src/simulation/regrowth.ts has the same figure, and the reason. */
const RECOVERED: f64 = 1e4;

/** Whether a state that only grows from itself has both been large, and sunk to where its size is not controlled. */
export function sinksBelowTolerance(digest: Digest, series: i32): bool {
  const low = digest.low(series, 0, PARTS);
  return low < settings.atol && low > -noiseAt(0) && digest.high(series, 0, PARTS) > RECOVERED * settings.atol;
}

/** The largest difference between any of the latest peaks and the latest one of its phase in a cycle. */
function heightDrift(digest: Digest, cycle: i32, examined: i32, giveUpAbove: f64): f64 {
  let drift: f64 = 0;
  for (let age = cycle; age < examined && drift <= giveUpAbove; age++) {
    drift = max(drift, abs(digest.peakHeight(age) - digest.peakHeight(age % cycle)));
  }
  return drift;
}

function intervalsRepeat(digest: Digest, cycle: i32, examined: i32): bool {
  const allowed = (REPEAT_OF_INTERVAL * (digest.peakTime(0) - digest.peakTime(cycle))) / f64(cycle);
  for (let age = cycle; age + 1 < examined; age++) {
    const interval = digest.peakTime(age) - digest.peakTime(age + 1);
    if (abs(interval - (digest.peakTime(age % cycle) - digest.peakTime((age % cycle) + 1))) > allowed) return false;
  }
  return true;
}

/** The later half of the peaks, and at least two whole cycles. */
export function examinedPeaks(digest: Digest, cycle: i32): i32 {
  return max(min(digest.peakCount >> 1, KEPT_PEAKS), 2 * cycle + 1);
}

/** The number of peaks in a period, or 0 when they do not repeat. */
export function findCycle(digest: Digest, until: f64): i32 {
  const amplitude = digest.high(0, PARTS >> 1, PARTS) - digest.low(0, PARTS >> 1, PARTS);
  const allowed = min(REPEAT * amplitude + noiseAt(sizeOf(digest, 0, 0)), 10 * REPEAT * amplitude);
  for (let cycle = 1; cycle <= LONGEST_CYCLE && 2 * cycle < digest.peakCount; cycle++) {
    const examined = examinedPeaks(digest, cycle);
    const drift = heightDrift(digest, cycle, examined, allowed);
    if (drift > allowed || !intervalsRepeat(digest, cycle, examined)) continue;
    const hasStopped = until - digest.peakTime(0) > 2 * (digest.peakTime(0) - digest.peakTime(cycle));
    return hasStopped || mayMerge(digest, cycle, examined, drift) ? 0 : cycle;
  }
  return 0;
}

/** Just before a period doubling, peaks approach their limit from either side in turn, and mimic the longer cycle. */
function mayMerge(digest: Digest, cycle: i32, examined: i32, drift: f64): bool {
  for (let shorter = 1; 2 * shorter <= cycle; shorter++) {
    if (cycle % shorter !== 0 || !intervalsRepeat(digest, shorter, 2 * cycle)) continue;
    if (drift > DRIFT_OF_SPLIT * heightDrift(digest, shorter, examined, Infinity)) return true;
  }
  return false;
}

/** For a run that is neither steady nor periodic. `stretch` is the exponent times the window's length, or NaN. */
export function irregularRegime(digest: Digest, stretch: f64): Regime {
  const early = digest.high(0, 0, PARTS >> 1) - digest.low(0, 0, PARTS >> 1);
  const late = digest.high(0, PARTS >> 1, PARTS) - digest.low(0, PARTS >> 1, PARTS);
  const isSustained = min(early, late) > 0.5 * max(early, late) && !changesSteadily(digest, 0, 1.1, false);
  if (digest.peakCount < FEWEST_IRREGULAR_PEAKS || !isSustained) return Regime.Undecided;
  if (isNaN(stretch)) return Regime.Irregular;
  return stretch > CHAOTIC_STRETCH ? Regime.Chaotic : Regime.Undecided;
}
