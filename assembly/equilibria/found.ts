// The distinct, admissible equilibria that have been found at the present parameters.
import { copyRow } from "../linear-algebra/rows";
import { Floats } from "../memory";
import { stateCount } from "../spectrum/system";
import { isSameState, makeAdmissible } from "./start";

export const FOUND_CAPACITY = 64;

let states = Floats.at(0);
export let foundCount = 0;

export function prepareFound(): void {
  states = Floats.allocate(FOUND_CAPACITY * stateCount);
}

export function clearFound(): void {
  foundCount = 0;
}

/** @inline */
export function foundAt(index: i32): Floats {
  return states.from(index * stateCount);
}

/** Returns the equilibrium's place in the list, or −1 when it is not admissible or the list is full. */
export function addFound(state: Floats): i32 {
  if (!makeAdmissible(state)) return -1;
  for (let i = 0; i < foundCount; i++) if (isSameState(foundAt(i), state)) return i;
  if (foundCount === FOUND_CAPACITY) return -1;
  copyRow(foundAt(foundCount), state, stateCount);
  return foundCount++;
}
