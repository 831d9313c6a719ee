// The distinct, admissible equilibria that have been found at the present parameters.
import { copyRow } from "../linear-algebra/rows";
import { Floats } from "../memory";
import { stateCount } from "../spectrum/system";
import { isAtRest } from "./newton";
import { isSameState, makeAdmissible, typicalSizes } from "./start";

export const FOUND_CAPACITY = 64;
/** Beside its typical size, a state this small may be a multiple zero that rounding has blurred. */
const BLURRED_ZERO: f64 = 1e-5;

let states = Floats.at(0);
let shrunk = Floats.at(0);
export let foundCount = 0;

export function prepareFound(): void {
  states = Floats.allocate(FOUND_CAPACITY * stateCount);
  shrunk = Floats.allocate(stateCount);
}

export function clearFound(): void {
  foundCount = 0;
}

/** @inline */
export function foundAt(index: i32): Floats {
  return states.from(index * stateCount);
}

/** Writes the state to `shrunk`, less a share of each tiny value. Returns whether it has any. */
function shrinkTinyValues(state: Floats, share: f64): bool {
  let hasTiny = false;
  for (let i = 0; i < stateCount; i++) {
    const isTiny = state[i] !== 0 && abs(state[i]) < BLURRED_ZERO * typicalSizes[i];
    shrunk[i] = isTiny ? state[i] - share * state[i] : state[i];
    if (isTiny) hasTiny = true;
  }
  return hasTiny;
}

/** Exactly at a threshold Newton's method stops short of 0. Then the equations hold all the way there. */
function sharpenZeros(state: Floats): void {
  if (shrinkTinyValues(state, 0.5) && isAtRest(shrunk) && shrinkTinyValues(state, 1) && isAtRest(shrunk)) {
    copyRow(state, shrunk, stateCount);
  }
}

/** Returns the equilibrium's place in the list, or −1 when it is not admissible or the list is full. */
export function addFound(state: Floats): i32 {
  if (!makeAdmissible(state)) return -1;
  sharpenZeros(state);
  for (let i = 0; i < foundCount; i++) if (isSameState(foundAt(i), state)) return i;
  if (foundCount === FOUND_CAPACITY) return -1;
  copyRow(foundAt(foundCount), state, stateCount);
  return foundCount++;
}
