// The part of a perturbation that decides its future: every state at phase 0, and each delayed state as far back as it
// is read. One sweep takes it to the same part a period later, which is the monodromy operator.
import { Floats, Integers } from "../memory";
import { reserveKrylovSpace } from "./krylov";
import { degree, delayCount, lagOfVariable, stateCount, stateOfVariable, variableCount } from "./problem";
import { nodeCount, units, unknowns } from "./profile";
import { scratchFloats, scratchIntegers } from "./scratch";
import { firstNodes } from "./sweep";

const LONGEST_HISTORY = 40_000;

export let historySize = 0;
/** The states node by node, pointing at node 0. It reaches back through the history and on to node `nodeCount`. */
export let path: Floats = Floats.at(0);
/** Where in `path` each element of the history lies. */
let places: Integers = Integers.at(0);
/** The unit of each element, as a part of its state's. */
let sizes: Floats = Floats.at(0);

/** Returns false when the history is too long to work with. */
export function findHistory(): bool {
  const earliest = scratchIntegers(stateCount);
  for (let state = 0; state < stateCount; state++) earliest[state] = 0;
  for (let variable = stateCount; variable < variableCount; variable++) {
    const state = stateOfVariable[variable];
    for (let point = 0; point < nodeCount; point++) {
      earliest[state] = min(earliest[state], firstNodes[point * (delayCount + 1) + lagOfVariable[variable]]);
    }
  }
  let reach = 0;
  historySize = 0;
  for (let state = 0; state < stateCount; state++) {
    reach = max(reach, -earliest[state]);
    historySize += 1 - earliest[state];
  }
  if (historySize > LONGEST_HISTORY) return false;

  path = scratchFloats((reach + nodeCount + 1) * stateCount).from(reach * stateCount);
  places = scratchIntegers(historySize);
  sizes = scratchFloats(historySize);
  let count = 0;
  for (let state = 0; state < stateCount; state++) {
    const hasTroughs = keepsSign(state);
    for (let node = earliest[state]; node <= 0; node++) {
      sizes[count] = hasTroughs ? sizeAround(node, state) : 1;
      places[count++] = node * stateCount + state;
    }
  }
  reserveKrylovSpace(historySize + 2);
  return true;
}

function keepsSign(state: i32): bool {
  let largest: f64 = 0;
  for (let node = 0; node < nodeCount; node++) {
    const value = copysign<f64>(1, unknowns[state]) * unknowns[node * stateCount + state];
    if (!(value > 0)) return false;
    largest = max(largest, value);
  }
  return largest > 1e-3 * units[state];
}

/** In a deep trough a perturbation is as small as the state, and in the state's unit it would be lost in rounding. */
function sizeAround(node: i32, state: i32): f64 {
  let largest: f64 = 0;
  for (let other = node - degree; other <= node + degree; other += degree) {
    largest = max(largest, abs(unknowns[(((other % nodeCount) + nodeCount) % nodeCount) * stateCount + state]));
  }
  return min(1, largest / units[state]);
}

export function loadHistory(history: Floats): void {
  for (let i = 0; i < historySize; i++) path[places[i]] = history[i] * sizes[i];
}

/** Reads the history at the end of the period that was last swept. */
export function readLaterHistory(history: Floats): void {
  const later = path.from(nodeCount * stateCount);
  for (let i = 0; i < historySize; i++) history[i] = later[places[i]] / sizes[i];
}
