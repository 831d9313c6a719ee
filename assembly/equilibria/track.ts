// The followed equilibrium along a run of neighbouring points.
import { copyRow, fillRow } from "../linear-algebra/rows";
import { Floats } from "../memory";
import { INFECTED, isDiseaseFree, stateCount } from "../spectrum/system";
import {
  chooseEquilibrium,
  diseaseFree,
  hasDiseaseFree,
  hasNearValues,
  isChoiceFragile,
  NOT_FOUND,
  takeInParameters,
} from "./choose";
import { lawCount } from "./conservation";
import { foundAt } from "./found";
import { HOLD_NONE, jacobianSign, solveByNewton } from "./newton";
import { reproductionNumber } from "./reproduction";
import { isSameState } from "./start";

const QUICK = 4;
/** Away from folds the error after a Newton step this short is at rounding level. */
const LAST_STEP: f64 = 2e-8;
/** No state may change by more than this fraction between neighbours. That also keeps each on its side of 0. */
const LARGEST_CHANGE: f64 = 0.1;

export let followed = Floats.at(0);
export let hasFollowed = false;
export let reproduction: f64 = NaN;
let followedSign = 0;
let trial = Floats.at(0);
let moved = Floats.at(0);
/** The last move, which predicts the next. */
let drift = Floats.at(0);
let earlierDiseaseFree = Floats.at(0);

export function prepareTracking(): void {
  followed = Floats.allocate(stateCount);
  trial = Floats.allocate(stateCount);
  moved = Floats.allocate(stateCount);
  drift = Floats.allocate(stateCount);
  earlierDiseaseFree = Floats.allocate(stateCount);
}

function updateReproduction(): void {
  reproduction = hasDiseaseFree ? reproductionNumber(diseaseFree) : NaN;
}

/** Chooses from scratch. Returns whether that gave the equilibria that were being followed. */
export function chooseAfresh(): bool {
  copyRow(earlierDiseaseFree, diseaseFree, stateCount);
  const chosen = chooseEquilibrium();
  const isSame =
    hasFollowed &&
    chosen !== NOT_FOUND &&
    isSameState(followed, foundAt(chosen)) &&
    (!hasDiseaseFree || isSameState(earlierDiseaseFree, diseaseFree));
  hasFollowed = chosen !== NOT_FOUND;
  fillRow(drift, 0, stateCount);
  updateReproduction();
  if (!hasFollowed) return false;
  copyRow(followed, foundAt(chosen), stateCount);
  copyRow(trial, followed, stateCount);
  // An endemic state that goes on existing stays a right answer, and so does one that the user pointed to.
  const mayContinue = !isChoiceFragile || hasNearValues() || !isDiseaseFree(followed);
  followedSign = mayContinue && solveByNewton(trial, HOLD_NONE, QUICK) ? jacobianSign : 0;
  return isSame;
}

/** Whether Newton's method gets from `trial` to an equilibrium close to a state. */
function endsNear(state: Floats, held: i32): bool {
  if (!solveByNewton(trial, held, QUICK, LAST_STEP)) return false;
  for (let i = 0; i < stateCount; i++) if (abs(trial[i] - state[i]) > LARGEST_CHANGE * abs(state[i])) return false;
  return true;
}

/** Moves the equilibria to the present parameters, unless they may have passed a fold or a threshold on the way. */
export function continueFollowed(): bool {
  if (!hasFollowed || followedSign === 0) return false;
  if (lawCount > 0) takeInParameters();
  for (let i = 0; i < stateCount; i++) trial[i] = followed[i] + drift[i];
  if (!endsNear(followed, HOLD_NONE) || jacobianSign !== followedSign) return false;
  copyRow(moved, trial, stateCount);
  if (hasDiseaseFree) {
    const wasDiseaseFree = isDiseaseFree(followed);
    if (!wasDiseaseFree) copyRow(trial, diseaseFree, stateCount);
    if (wasDiseaseFree ? !isDiseaseFree(trial) : !endsNear(diseaseFree, INFECTED)) return false;
    copyRow(diseaseFree, trial, stateCount);
  }
  for (let i = 0; i < stateCount; i++) drift[i] = moved[i] - followed[i];
  copyRow(followed, moved, stateCount);
  updateReproduction();
  return true;
}
