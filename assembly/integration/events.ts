// What happens between two steps when the equations or the state jump: events fire, switches flip, marks are made.
import { addMark, nextLaggedMark, passLaggedMarks, SMOOTH } from "../history/marks";
import { Lane, Status, slack } from "./lane";
import { EventKind, Kernel, program, settings } from "./program";
import { PROBED, SLOPE, VALUE } from "./rows";
import { placeAtPresent, probe, probeRates } from "./shape";
import { conditionRow, hasSwitches, settleSwitches } from "./switches";

/** Gaps below this share of the time so far mean that events pile up at a point. */
const RAPID: f64 = 1e-10;
const MOST_RAPID_FIRINGS = 3;
const MOST_RAPID_SWITCHES = 200;

/** @inline */
function kindOf(event: i32): EventKind {
  return program.eventTable[2 * event];
}

export function scheduleEvent(lane: Lane, index: i32, trigger: f64): void {
  const event = lane.event(index);
  event.trigger = trigger;
  event.firings = 0;
  event.rapidFirings = 0;
  event.lastFired = -Infinity;
  // So a condition that holds from the start has not become true.
  event.conditionHolds = true;
  event.due = Infinity;
  if (kindOf(index) === EventKind.At && trigger >= settings.start) event.due = trigger;
  if (kindOf(index) === EventKind.Every) event.due = settings.start + trigger;
  if (isNaN(trigger) || (kindOf(index) === EventKind.Every && trigger <= 0)) {
    lane.status = isNaN(trigger) ? Status.NotFinite : Status.EndlessEvents;
    lane.culprit = index;
  }
}

function isRapid(lane: Lane, since: f64): bool {
  return lane.time - since <= RAPID * (lane.time - settings.start) + 4 * slack(lane.time);
}

function noteRisingConditions(lane: Lane): void {
  for (let index = 0; index < program.events; index++) {
    if (kindOf(index) !== EventKind.When) continue;
    const event = lane.event(index);
    const holds = lane.result(conditionRow(index)) !== 0;
    if (holds && !event.conditionHolds) event.due = lane.time;
    event.conditionHolds = holds;
  }
}

/** The first event in the file that is due, or −1. Times that differ by rounding are one time. */
function dueEvent(lane: Lane): i32 {
  const now = lane.time + slack(lane.time);
  for (let index = 0; index < program.events; index++) if (lane.event(index).due <= now) return index;
  return -1;
}

function fire(lane: Lane, index: i32): void {
  placeAtPresent(lane);
  probe(lane, Kernel.Assignments);
  for (let i = index === 0 ? 0 : program.eventTable[2 * index - 1]; i < program.eventTable[2 * index + 1]; i++) {
    lane.write(VALUE, program.assignedStates[i], lane.result(i));
  }
  const event = lane.event(index);
  event.firings++;
  event.due = kindOf(index) === EventKind.Every ? settings.start + (event.firings + 1) * event.trigger : Infinity;
  event.rapidFirings = isRapid(lane, event.lastFired) ? event.rapidFirings + 1 : 0;
  event.lastFired = lane.time;
  if (event.rapidFirings >= MOST_RAPID_FIRINGS) {
    lane.status = Status.EndlessEvents;
    lane.culprit = index;
  }
}

/** Each event can fire only a few times at one instant, which bounds the loop. */
function fireDueEvents(lane: Lane): i32 {
  let order = SMOOTH;
  while (lane.status === Status.Ok) {
    if (hasSwitches()) {
      order = min(order, settleSwitches(lane));
      noteRisingConditions(lane);
    }
    const index = dueEvent(lane);
    if (index < 0) break;
    fire(lane, index);
    order = 0;
  }
  return order;
}

/** Readies a lane to go on from a stop or a switch. `knownOrder` is a discontinuity that the caller has made. */
export function restart(lane: Lane, knownOrder: i32): void {
  const order = min(min(knownOrder, passLaggedMarks(lane)), fireDueEvents(lane));
  addMark(lane, lane.time, order);
  // A delay of 0 passes the new mark at once, and a track must learn of it.
  passLaggedMarks(lane);
  if (program.tracks > 0) settleSwitches(lane);
  lane.isSmooth = order > 3;

  refreshSlope(lane);
  lane.stop = nextLaggedMark(lane);
  for (let index = 0; index < program.events; index++) lane.stop = min(lane.stop, lane.event(index).due);
}

/** A switch that flips back and forth without time passing is a sliding mode, which has no ordinary solution. */
export function countSwitch(lane: Lane): void {
  lane.rapidSwitches = isRapid(lane, lane.lastSwitch) ? lane.rapidSwitches + 1 : 0;
  lane.lastSwitch = lane.time;
  if (lane.rapidSwitches > MOST_RAPID_SWITCHES + program.switches) lane.status = Status.EndlessEvents;
}

/** No shorter step can mend a fault at the present state, so one here ends the run. */
function refreshSlope(lane: Lane): void {
  placeAtPresent(lane);
  probeRates(lane);
  for (let i = 0; i < program.states; i++) {
    lane.write(SLOPE, i, lane.read(PROBED, i));
    if (!isFinite(lane.read(PROBED, i)) || !isFinite(lane.read(VALUE, i))) lane.report(Status.NotFinite, -1);
  }
  if (lane.status === Status.Ok) lane.status = lane.fault;
}
