// Reduces runs as they go: ranges, and the peaks of the first observable, located on the dense output.
import { batch } from "../integration/batch";
import { Lane, Status } from "../integration/lane";
import { program } from "../integration/program";
import { VALUE } from "../integration/rows";
import { fractionOfStep, quartic, termsOf } from "../integration/shape";
import { LANES } from "../lanes";
import { Floats, Integers } from "../memory";
import { Digest, digestOf, KEPT_PEAKS, PARTS } from "./digest";
import { observableTerms, visitExtremes, widen } from "./extremes";
import { examinedPeaks, findCycle, hasComeToRest, irregularRegime, Regime, sinksBelowTolerance } from "./regime";
import { lyapunovExponent, noteTangent } from "./tangent";

@unmanaged
class Reduction {
  /** Where the transient ends. */
  start: f64;
  /** The states that must be at rest too before a run is called steady. */
  watched: Integers;
  watchedCount: i32;
  /** So many of them, at the front, can grow back only from what is left of them. */
  selfSeededCount: i32;
  /** Whether their exact ranges are wanted, over the transient too. */
  isThorough: bool;
  reportedPeaks: i32;
  /** For each run: regime, min, max, period, exponent, the peaks, then four bounds for each watched state. */
  summaries: Floats;
}

const FIXED_FIELDS = 5;
const reduction = changetype<Reduction>(memory.data(offsetof<Reduction>(), 16));

/** From now on every run is reduced. */
export function reduceRuns(
  start: f64,
  watched: Integers,
  count: i32,
  selfSeededCount: i32,
  isThorough: bool,
  peaks: i32,
  summaries: Floats,
): void {
  for (let lane = 0; lane < LANES && !isReducing(); lane++) {
    digestOf(lane).ranges = Floats.allocate(2 * (PARTS + 1) * (1 + program.states));
    digestOf(lane).startValues = Floats.allocate(1 + program.states);
    digestOf(lane).peaks = Floats.allocate(2 * KEPT_PEAKS);
  }
  reduction.start = start;
  reduction.watched = watched;
  reduction.watchedCount = count;
  reduction.selfSeededCount = selfSeededCount;
  reduction.isThorough = isThorough;
  reduction.reportedPeaks = peaks;
  reduction.summaries = summaries;
}

/** @inline */
export function isReducing(): bool {
  return reduction.summaries.address !== 0;
}

/** The time from which on steps are reduced. @inline */
export function reductionBoundary(): f64 {
  if (!isReducing()) return Infinity;
  return reduction.isThorough ? -Infinity : reduction.start;
}

export function beginReduction(lane: Lane): void {
  const digest = digestOf(lane.index);
  for (let i = 0; i < (PARTS + 1) * (1 + reduction.watchedCount); i++) {
    digest.ranges[2 * i] = Infinity;
    digest.ranges[2 * i + 1] = -Infinity;
  }
  digest.startValues[0] = program.observedStates[0] < 0 ? 0 : lane.read(VALUE, program.observedStates[0]);
  for (let i = 0; i < reduction.watchedCount; i++) digest.startValues[1 + i] = lane.read(VALUE, reduction.watched[i]);
  memory.fill(
    changetype<usize>(digest) + offsetof<Digest>("peakCount"),
    0,
    offsetof<Digest>() - offsetof<Digest>("peakCount"),
  );
  digest.turnValue = NaN;
  lane.tangentLog = 0;
}

function watchStates(lane: Lane, part: i32, from: f64, to: f64): void {
  for (let i = 0; i < reduction.watchedCount; i++) {
    const terms = termsOf(reduction.watched[i]);
    const range = digestOf(lane.index).range(1 + i, part);
    if (reduction.isThorough) visitExtremes(lane, terms, from, to, range, false);
    else {
      widen(range, quartic(terms, from));
      widen(range, quartic(terms, to));
    }
  }
}

/** Takes in the shape from the lane's time to `end`. */
export function reduceStep(lane: Lane, end: f64): void {
  if (end < reductionBoundary() || end === lane.time) return;
  const start = reduction.start;
  if (reduction.isThorough && lane.time < start) watchStates(lane, PARTS, 0, fractionOfStep(lane, min(end, start)));
  if (end <= start) return;
  const digest = digestOf(lane.index);
  const terms = observableTerms(lane, end);
  const partLength = (batch.until - start) / PARTS;
  let from = lane.time > start ? 0 : fractionOfStep(lane, start);
  for (let part = 0; part < PARTS; part++) {
    const partEnd = start + f64(part + 1) * partLength;
    if (partEnd <= lane.time) continue;
    const to = fractionOfStep(lane, end < partEnd ? end : partEnd);
    visitExtremes(lane, terms, from, to, digest.range(0, part), true);
    if (reduction.watchedCount > 0) watchStates(lane, part, from, to);
    if (end <= partEnd) break;
    from = to;
  }
}

/** Called between steps, every few of them. */
export function sampleTangent(lane: Lane): void {
  if (lane.time >= reduction.start) noteTangent(lane, digestOf(lane.index), lane.time - reduction.start);
}

export function finishReduction(lane: Lane, succeeded: bool): void {
  const digest = digestOf(lane.index);
  const length = FIXED_FIELDS + reduction.reportedPeaks + (reduction.isThorough ? 4 * reduction.watchedCount : 0);
  const summary = reduction.summaries.from(lane.run * length);
  for (let i = 0; i < length; i++) summary[i] = NaN;
  summary[0] = lane.status === Status.Diverged ? Regime.Diverged : Regime.Undecided;
  if (succeeded) summarize(lane, digest, summary);
  for (let i = 0; reduction.isThorough && i < reduction.watchedCount; i++) {
    const bounds = summary.from(FIXED_FIELDS + reduction.reportedPeaks + 4 * i);
    bounds[0] = digest.low(1 + i, 0, PARTS + 1);
    bounds[1] = digest.high(1 + i, 0, PARTS + 1);
    bounds[2] = digest.low(1 + i, PARTS >> 1, PARTS);
    bounds[3] = digest.high(1 + i, PARTS >> 1, PARTS);
  }
}

function summarize(lane: Lane, digest: Digest, summary: Floats): void {
  if (program.firstTangent < program.states) sampleTangent(lane);
  summary[1] = digest.low(0, 0, PARTS);
  summary[2] = digest.high(0, 0, PARTS);
  summary[4] = lyapunovExponent(digest);
  let isSteady = true;
  for (let series = 0; series <= reduction.watchedCount; series++) if (!hasComeToRest(digest, series)) isSteady = false;
  if (isSteady) {
    summary[0] = Regime.Steady;
    return;
  }
  for (let i = 0; i < reduction.selfSeededCount; i++) if (sinksBelowTolerance(digest, 1 + i)) return;
  const cycle = findCycle(digest, batch.until);
  if (cycle > 0) {
    const periods = (examinedPeaks(digest, cycle) - 1) / cycle;
    summary[0] = Regime.Periodic;
    summary[3] = (digest.peakTime(0) - digest.peakTime(periods * cycle)) / f64(periods);
  } else summary[0] = irregularRegime(digest, summary[4] * (batch.until - reduction.start));
  const count = min(cycle > 0 ? cycle : min(digest.peakCount, KEPT_PEAKS), reduction.reportedPeaks);
  for (let i = 0; i < count; i++) summary[FIXED_FIELDS + i] = digest.peakHeight(count - 1 - i);
}
