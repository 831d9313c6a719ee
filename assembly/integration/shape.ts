// The shape of the step that is being judged: a quartic in θ for every state, of one lane at a time. Both methods
// fill it, so that switches, output and reduction need not know which one ran.
import { expectProbe } from "../history/free-lookups";
import { readLags } from "../history/lags";
import { TERMS } from "../history/segment";
import { Floats } from "../memory";
import { Lane } from "./lane";
import { Kernel, program } from "./program";
import { PROBED, probePast, results, runKernelOnLane, STAGE, states, VALUE } from "./rows";

let shape = Floats.at(0);

export function createShape(): void {
  shape = Floats.allocate(TERMS * program.states);
}

/** @inline */
export function termsOf(state: i32): Floats {
  return shape.from(TERMS * state);
}

/** @inline */
export function setShape(state: i32, a0: f64, a1: f64, a2: f64, a3: f64, a4: f64): void {
  const terms = termsOf(state);
  terms[0] = a0;
  terms[1] = a1;
  terms[2] = a2;
  terms[3] = a3;
  terms[4] = a4;
}

/** @inline */
export function quartic(terms: Floats, theta: f64): f64 {
  return terms[0] + theta * (terms[1] + theta * (terms[2] + theta * (terms[3] + theta * terms[4])));
}

/** @inline */
export function quarticSlope(terms: Floats, theta: f64): f64 {
  return terms[1] + theta * (2 * terms[2] + theta * (3 * terms[3] + theta * 4 * terms[4]));
}

/** @inline */
export function fractionOfStep(lane: Lane, time: f64): f64 {
  return (time - lane.time) / (lane.stepEnd - lane.time);
}

/** Gives the head segment the span of the step under way. */
export function spanHead(lane: Lane): void {
  const head = lane.head;
  head.start = lane.time;
  head.end = Infinity;
  head.inverseLength = 1 / (lane.stepEnd - lane.time);
}

export function copyShapeToHead(lane: Lane): void {
  spanHead(lane);
  for (let column = 0; column < program.columns; column++) {
    const terms = termsOf(program.columnStates[column]);
    lane.head.setColumn(column, terms[0], terms[1], terms[2], terms[3], terms[4]);
  }
}

/** Readies a probe, that is one evaluation of a kernel for one lane, at a time on the shape. */
export function placeOnShape(lane: Lane, time: f64, isAccurate: bool): void {
  const theta = fractionOfStep(lane, time);
  for (let i = 0; i < program.states; i++) lane.write(STAGE, i, quartic(termsOf(i), theta));
  readLags(lane, time, probePast);
  expectProbe(lane, isAccurate);
}

/** Readies a probe at the lane's present time and state, between steps. */
export function placeAtPresent(lane: Lane): void {
  const head = lane.head;
  head.start = lane.time;
  head.end = Infinity;
  head.inverseLength = 0;
  for (let column = 0; column < program.columns; column++) {
    head.setColumn(column, lane.read(VALUE, program.columnStates[column]), 0, 0, 0, 0);
  }
  for (let i = 0; i < program.states; i++) lane.write(STAGE, i, lane.read(VALUE, i));
  lane.stepEnd = lane.time;
  readLags(lane, lane.time, probePast);
  expectProbe(lane, true);
}

/** The outputs go to `results`. */
export function probe(lane: Lane, kernel: Kernel): void {
  runKernelOnLane(kernel, lane.index, results, probePast);
}

/** The rates go to PROBED. */
export function probeRates(lane: Lane): void {
  runKernelOnLane(Kernel.Rates, lane.index, states + PROBED, probePast);
}
