// A switch (`if`, `min`, `max`, `abs`) right at an equilibrium leaves it with no linearization. The symbolic derivative
// would take one branch in silence, so the entries are compared with those a hair away on both sides.
import { genericFraction } from "../equilibria/start";
import { Floats } from "../memory";
import {
  entryCount,
  entryValue,
  hasSwitches,
  INFECTED,
  linearize,
  NONNEGATIVE,
  roles,
  setEntryValue,
  setSkew,
  stateCount,
} from "./system";

/** Stands for "just above 0". What it leaves in an entry is below its square root. */
const INFINITESIMAL: f64 = 1e-120;
/**
 * A smooth entry changes a thousand times more over the second distance than over the first; one that jumps does not.
 */
const NEAR: f64 = 1e-11;
const FAR: f64 = 1e-8;
const SMALLEST_JUMP: f64 = 1e-8;

let inside = Floats.at(0);
let aside = Floats.at(0);
let central = Floats.at(0);
let nearChanges = Floats.at(0);

export function prepareKinks(): void {
  inside = Floats.allocate(stateCount);
  aside = Floats.allocate(stateCount);
  central = Floats.allocate(entryCount);
  nearChanges = Floats.allocate(entryCount);
}

/** A state that cannot go below 0 has only one side there, so a clamp such as max(0, I) is no kink. */
export function fromInside(state: Floats): Floats {
  if (!hasSwitches) return state;
  for (let i = 0; i < stateCount; i++) {
    inside[i] = state[i] === 0 && roles[i] & (NONNEGATIVE | INFECTED) ? INFINITESIMAL : state[i];
  }
  return inside;
}

function linearizeAside(state: Floats, distance: f64): void {
  for (let i = 0; i < stateCount; i++) {
    aside[i] = state[i] + distance * (1 + genericFraction(i)) * (abs(state[i]) + INFINITESIMAL);
  }
  setSkew(distance / 4);
  linearize(aside);
  setSkew(0);
}

function jumpsTowards(state: Floats, side: f64): bool {
  linearizeAside(state, side * NEAR);
  for (let e = 0; e < entryCount; e++) nearChanges[e] = abs(entryValue(e) - central[e]);
  linearizeAside(state, side * FAR);
  for (let e = 0; e < entryCount; e++) {
    const floor = max(SMALLEST_JUMP * abs(central[e]), sqrt(INFINITESIMAL));
    if (nearChanges[e] > max(floor, abs(entryValue(e) - central[e]) / 2)) return true;
  }
  return false;
}

/** Linearizes, and returns false at a kink. */
export function linearizeSmoothly(equilibrium: Floats): bool {
  const state = fromInside(equilibrium);
  linearize(state);
  if (!hasSwitches) return true;
  for (let e = 0; e < entryCount; e++) central[e] = entryValue(e);
  if (jumpsTowards(state, 1) || jumpsTowards(state, -1)) return false;
  linearize(state);
  for (let e = 0; e < entryCount; e++) if (abs(central[e]) < sqrt(INFINITESIMAL)) setEntryValue(e, 0);
  return true;
}
