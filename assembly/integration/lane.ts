import { Ring } from "../history/ring";
import { Segment, segmentBytes } from "../history/segment";
import { LANES, loadLane, storeLane } from "../lanes";
import { allocate, Floats, Integers } from "../memory";
import { program, settings } from "./program";
import { control, environment, results, STATE_BYTES, states } from "./rows";

/** src/engine/run-status.ts has the same order. */
export const enum Status {
  Ok,
  Diverged,
  NotFinite,
  StepTooSmall,
  TooManySteps,
  BadDelay,
  FutureLookup,
  EndlessEvents,
  QuadratureFailed,
  HistoryTooLong,
}

export const enum Phase {
  Idle,
  Explicit,
  Implicit,
}

/** A constant delay, as one lane sees it. */
@unmanaged
export class Lag {
  delay: f64;
  /** The segments that the last routine step's look-ups started from and ended in. */
  behind: Segment;
  ahead: Segment;
  /** The offsets in a segment of the column pairs that it reads, and where in the past rows they go. */
  firstPair: usize;
  endPair: usize;
  rows: usize;
  /** Where a search for a segment starts. */
  hint: i32;
  /** The first mark that has not yet come through this delay. */
  nextMark: i32;
}

@unmanaged
class EventState {
  /** Of `at` and `every`: the time or the period. */
  trigger: f64;
  /** When it fires next; infinite for never, and for a `when` that is not about to. */
  due: f64;
  firings: f64;
  lastFired: f64;
  rapidFirings: i32;
  conditionHolds: bool;
}

/** One run in progress. The fields of the routine step come first, to share cache lines. */
@unmanaged
export class Lane {
  time: f64;
  stepEnd: f64;
  /** The step that the controller wants, before it is cut to land on a stop. */
  proposed: f64;
  /** The next time that must be stepped onto. */
  stop: f64;
  /** A step up to this length reads only finished history. Negative makes the next step be planned with care. */
  routineStep: f64;
  /** A step that ends at or after this time has more to do than be recorded. */
  attention: f64;
  divergenceBound: f64;
  phase: Phase;
  index: i32;
  history: Ring;
  lags: usize;
  /** Where the dense output of the step under way goes. */
  target: Segment;
  isRoutine: bool;
  wasRejected: bool;
  /** Whether the last segment ends smoothly, so that it can be extrapolated. */
  isSmooth: bool;

  /** Whether a free look-up has read from inside the step under way. */
  overlaps: bool;
  hasShortLags: bool;
  /** Whether the time before the start holds an earlier run, in place of the history function. */
  isCarried: bool;
  run: i32;
  status: Status;
  /** What went wrong in the step under way; a shorter step may avoid it. */
  fault: Status;
  /** The look-up, lag or event that a fault or a status is about, or −1. */
  culprit: i32;
  passes: i32;
  aims: i32;
  rapidSwitches: i32;
  rejectedSteps: i32;
  implicitSteps: i32;
  /** The index of the segment that this run's first step made. */
  firstSegment: i32;
  nextSample: i32;
  /** A provisional stop, for the step under way only. */
  aim: f64;
  lastMismatch: f64;
  lastSwitch: f64;
  firstStep: f64;
  startMagnitude: f64;
  shortestLag: f64;
  /** How far back the history must reach for the lags. */
  window: f64;
  /** The longest varying delay so far. */
  longestLookup: f64;
  /** The factor that the tangent has been rescaled by, and its logarithm. */
  tangentScale: f64;
  tangentLog: f64;
  marks: Ring;
  spare: Segment;
  events: usize;
  /** For each track, the first mark that is later than its look-up time. */
  trackMarks: Integers;
  /** The slope at the end of the last implicit step. */
  lastSlope: Floats;

  // Evidence on stiffness.
  hasMoved: bool;
  stiffChecks: i32;
  patience: i32;
  failedIterations: i32;
  implicitChecks: i32;
  explicitStep: f64;
  lastCheckTime: f64;
  /** For each state, its values at the last two checks. */
  checkedValues: Floats;

  @inline lag(index: i32): Lag {
    return changetype<Lag>(this.lags + usize(index) * LAG_BYTES);
  }

  @inline event(index: i32): EventState {
    return changetype<EventState>(this.events + usize(index) * EVENT_BYTES);
  }

  @inline segment(index: i32): Segment {
    return Segment.at(this.history.at(index));
  }

  /** The segment of the step under way, or a guess at it. */
  @inline get head(): Segment {
    return this.segment(this.history.end);
  }

  @inline get steps(): i32 {
    return this.history.end - this.firstSegment;
  }

  @inline read(slot: usize, state: i32): f64 {
    return loadLane(states + slot + usize(state) * STATE_BYTES, 0, this.index);
  }

  @inline write(slot: usize, state: i32, value: f64): void {
    storeLane(states + slot + usize(state) * STATE_BYTES, 0, this.index, value);
  }

  @inline control(row: usize): f64 {
    return loadLane(control + row, 0, this.index);
  }

  @inline setControl(row: usize, value: f64): void {
    storeLane(control + row, 0, this.index, value);
  }

  @inline result(row: i32): f64 {
    return loadLane(results, row, this.index);
  }

  @inline environment(row: i32): f64 {
    return loadLane(environment, row, this.index);
  }

  @inline setEnvironment(row: i32, value: f64): void {
    storeLane(environment, row, this.index, value);
  }

  report(fault: Status, culprit: i32): void {
    if (this.fault !== Status.Ok) return;
    this.fault = fault;
    this.culprit = culprit;
  }
}

const LAG_BYTES: usize = 40;
const EVENT_BYTES: usize = 40;
const MARK_BYTES: usize = 16;
const LANE_BYTES: usize = 320;
const LANE_TABLE = memory.data(LANES * i32(LANE_BYTES), 16);

/** @inline */
export function laneAt(index: i32): Lane {
  return changetype<Lane>(LANE_TABLE + usize(index) * LANE_BYTES);
}

export function createLanes(): void {
  if (offsetof<Lane>() > LANE_BYTES || offsetof<Lag>() > LAG_BYTES || offsetof<EventState>() > EVENT_BYTES)
    ERROR("a record outgrew its slot");
  for (let index = 0; index < LANES; index++) {
    const lane = laneAt(index);
    lane.index = index;
    lane.history = Ring.of(segmentBytes(program.columns));
    lane.spare = Segment.at(allocate(lane.history.stride));
    lane.target = lane.spare;
    lane.marks = Ring.of(MARK_BYTES);
    lane.lags = allocate(usize(program.lags) * LAG_BYTES);
    lane.events = allocate(usize(program.events) * EVENT_BYTES);
    lane.trackMarks = Integers.allocate(program.tracks);
    lane.lastSlope = Floats.allocate(program.states);
    lane.checkedValues = Floats.allocate(2 * program.states);
  }
}

/** Times closer than this are one time: sixteen roundings of a number of the given size. @inline */
export function slack(magnitude: f64): f64 {
  return abs(magnitude) * (16 * f64.EPSILON);
}

/** The error that is allowed in a state of the given size. @inline */
export function tolerance(atol: f64, value: f64): f64 {
  return atol + settings.rtol * abs(value);
}
