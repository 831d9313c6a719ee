// Looks for every equilibrium by Newton's method from many starts. No finite search can prove that it found them all.
import { copyRow, fillRow } from "../linear-algebra/rows";
import { Floats } from "../memory";
import { INFECTED, NONNEGATIVE, roles, stateCount } from "../spectrum/system";
import { lawCount } from "./conservation";
import { addFound, foundAt, foundCount } from "./found";
import { freeState, HOLD_NONE, PATIENT, solveByNewton } from "./newton";
import { genericFraction, isSameState, startValues, typicalSizes } from "./start";

/** The last starts lie up to this many powers of ten from the typical sizes; the first lie close to them. */
const DECADES: f64 = 5;
/** Equilibria often lie where some states are 0, so this share of the values in a start are. */
const ZERO_SHARE: f64 = 0.2;
const NUDGE: f64 = 1e-3;
const PAIRED = 12;

let trial = Floats.at(0);
let neighbour = Floats.at(0);

export function prepareSearch(): void {
  trial = Floats.allocate(stateCount);
  neighbour = Floats.allocate(stateCount);
}

/** Whether, even at the given totals, more equilibria lie arbitrarily near one that Newton's method just ended at. */
function liesOnContinuum(state: Floats): bool {
  const free = freeState();
  if (free < 0) return false;
  const nudge = NUDGE * (state[free] !== 0 ? abs(state[free]) : typicalSizes[free]);
  copyRow(neighbour, state, stateCount);
  neighbour[free] = state[free] + nudge;
  if (!solveByNewton(neighbour, HOLD_NONE, PATIENT) || freeState() < 0) return false;
  return abs(neighbour[free] - state[free]) > nudge / 2;
}

export function isIsolated(state: Floats): bool {
  copyRow(trial, state, stateCount);
  if (lawCount > 0) return false;
  return !(solveByNewton(trial, HOLD_NONE, PATIENT) && isSameState(trial, state) && liesOnContinuum(trial));
}

/** Each start would end at another member of a continuum, so those are left out. */
function tryStart(): void {
  if (solveByNewton(trial, HOLD_NONE, PATIENT) && !liesOnContinuum(trial)) addFound(trial);
}

export function searchEquilibria(starts: i32): void {
  copyRow(trial, startValues, stateCount);
  tryStart();
  fillRow(trial, 0, stateCount);
  tryStart();
  for (let start = 1, draw = 0; start <= starts; start++) {
    const share = f64(start) / f64(starts);
    const decades = 0.5 + DECADES * share * share;
    for (let i = 0; i < stateCount; i++) {
      const size = typicalSizes[i] * Math.pow(10, decades * (2 * genericFraction(draw++) - 1));
      const choice = genericFraction(draw++);
      const isNegative = choice > 0.65 && !(roles[i] & (NONNEGATIVE | INFECTED));
      trial[i] = choice < ZERO_SHARE && stateCount > 1 ? 0 : isNegative ? -size : size;
    }
    tryStart();
  }
  // Between two equilibria there is often a third, whose basin is too thin for chance to hit.
  for (let a = 1; a < min(foundCount, PAIRED); a++) {
    for (let b = 0; b < a; b++) {
      for (let i = 0; i < stateCount; i++) trial[i] = (foundAt(a)[i] + foundAt(b)[i]) / 2;
      tryStart();
    }
  }
}
