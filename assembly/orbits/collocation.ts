// Linearizes the collocation equations x′(s) = T f(x(s), x(s − τ/T)) about a profile, after Engelborghs, Luzyanina,
// in 't Hout and Roose (SIAM J. Sci. Comput. 22, 2001). The points go through the model's functions a lane each.
import { callRows, LANES, loadLane, storeLane } from "../lanes";
import { fillRow } from "../linear-algebra/rows";
import { Floats } from "../memory";
import { findHistory } from "./history";
import { Outcome } from "./outcome";
import {
  abscissas,
  degree,
  delayCount,
  delaysFunction,
  entryCount,
  firstEntryRow,
  inputs,
  lagOfVariable,
  linearFunction,
  lookUpRounds,
  outputs,
  rowOfEntry,
  stateCount,
  stateOfVariable,
  variableCount,
  variableOfEntry,
} from "./problem";
import {
  combineNodes,
  intervalAt,
  intervalCount,
  lagrangeBasis,
  mesh,
  nodeCount,
  setProfile,
  units,
  unknowns,
} from "./profile";
import { releaseScratch, scratchFloats } from "./scratch";
import {
  byParameter,
  byPeriod,
  coefficients,
  factorIntervals,
  firstNodes,
  reserveEquations,
  residuals,
  stencilWeights,
} from "./sweep";

/** A delay that rounding has pushed this far below zero, in periods, still counts as zero. */
const ROUNDING: f64 = 1e-9;
const MOST_PERIODS_OF_DELAY: f64 = 100;

let period: f64 = 0;
let basisSlopes: Floats = Floats.at(0);
/** Of the points in hand, lane by lane. */
let lags: Floats = Floats.at(0);

/** The host has written the parameters to the input rows. */
export function linearizeOrbit(intervals: i32, phases: Floats, values: Floats, scales: Floats): Outcome {
  setProfile(intervals, phases, values, scales);
  period = unknowns[nodeCount * stateCount];
  if (!(period > 0)) return Outcome.Singular;
  releaseScratch();
  reserveEquations();
  basisSlopes = scratchFloats(degree + 1);
  lags = scratchFloats(LANES * (delayCount + 1));
  fillRow(lags, 0, LANES * (delayCount + 1));
  for (let first = 0; first < nodeCount; first += LANES) {
    const outcome = linearizePoints(first, min(LANES, nodeCount - first));
    if (outcome !== Outcome.Done) return outcome;
  }
  if (!findHistory()) return Outcome.LongHistory;
  return factorIntervals() ? Outcome.Done : Outcome.Singular;
}

function linearizePoints(first: i32, lanes: i32): Outcome {
  for (let lane = 0; lane < lanes; lane++) readPresent(first + lane, lane);
  for (let round = 1; round <= lookUpRounds; round++) {
    callRows(delaysFunction, lanes, inputs, outputs);
    for (let lane = 0; lane < lanes; lane++) {
      for (let delay = 0; delay < delayCount; delay++) {
        const lag = loadLane(outputs, delay, lane) / period;
        if (lag >= -ROUNDING && lag <= MOST_PERIODS_OF_DELAY) readPast(first + lane, lane, delay + 1, max(lag, 0));
        // Before the last round, a delay may still rest on terms that have not been read.
        else if (round === lookUpRounds) return lag > 0 ? Outcome.LongHistory : Outcome.NegativeDelay;
      }
    }
  }
  callRows(linearFunction, lanes, inputs, outputs);
  for (let lane = 0; lane < lanes; lane++) storeEquations(first + lane, lane);
  return Outcome.Done;
}

/** Loads the states into a lane, and starts the point's residuals with −x′. */
function readPresent(point: i32, lane: i32): void {
  const interval = point / degree;
  const weights = stencilWeights(point, 0);
  lagrangeBasis(abscissas[point % degree], weights, basisSlopes);
  firstNodes[point * (delayCount + 1)] = interval * degree;
  for (let state = 0; state < stateCount; state++) {
    storeLane(inputs, state, lane, combineNodes(interval, state, weights));
    residuals[point * stateCount + state] = -combineNodes(interval, state, basisSlopes);
  }
}

/** Loads the terms of one lag into a lane, with their velocities. `behind` is the delay in periods. */
function readPast(point: i32, lane: i32, lag: i32, behind: f64): void {
  const own = point / degree;
  const phase = mesh[own] + abscissas[point % degree] * (mesh[own + 1] - mesh[own]) - behind;
  // With no delay the last point of an interval touches the next, which the sweep has not reached.
  const turns = min(0, i32(floor(phase)));
  const interval = turns === 0 ? min(own, intervalAt(phase)) : intervalAt(phase - turns);
  const width = mesh[interval + 1] - mesh[interval];
  const weights = stencilWeights(point, lag);
  lagrangeBasis((phase - turns - mesh[interval]) / width, weights, basisSlopes);
  firstNodes[point * (delayCount + 1) + lag] = (turns * intervalCount + interval) * degree;
  lags[lane * (delayCount + 1) + lag] = behind * period;
  for (let variable = stateCount; variable < variableCount; variable++) {
    if (lagOfVariable[variable] !== lag) continue;
    const state = stateOfVariable[variable];
    storeLane(inputs, variable, lane, combineNodes(interval, state, weights));
    storeLane(inputs, velocityRow(variable), lane, combineNodes(interval, state, basisSlopes) / (width * period));
  }
}

/** @inline */
function velocityRow(variable: i32): i32 {
  return variable + variableCount - stateCount;
}

/** Each equation is multiplied by the width of its interval and divided by the unit of its state. */
function storeEquations(point: i32, lane: i32): void {
  const width = mesh[point / degree + 1] - mesh[point / degree];
  const duration = width * period;
  const perPeriod = width * units[stateCount];
  const base = point * stateCount;
  for (let state = 0; state < stateCount; state++) {
    const rate = loadLane(outputs, state, lane) / units[state];
    const slope = firstEntryRow > stateCount ? loadLane(outputs, stateCount + state, lane) / units[state] : 0;
    residuals[base + state] = residuals[base + state] / units[state] + duration * rate;
    byPeriod[base + state] = perPeriod * rate;
    byParameter[base + state] = duration * slope * units[stateCount + 1];
  }
  for (let entry = 0; entry < entryCount; entry++) {
    const row = rowOfEntry[entry];
    const variable = variableOfEntry[entry];
    const slope = loadLane(outputs, firstEntryRow + entry, lane) / units[row];
    coefficients[point * entryCount + entry] = duration * slope * units[stateOfVariable[variable]];
    if (variable < stateCount) continue;
    // A longer period brings the delayed phase nearer.
    const slide =
      loadLane(inputs, velocityRow(variable), lane) * lags[lane * (delayCount + 1) + lagOfVariable[variable]];
    byPeriod[base + row] = byPeriod[base + row] + perPeriod * slope * slide;
  }
}
