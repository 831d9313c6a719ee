// The followed equilibrium along a run of neighbouring points.
import { copyRow } from "../linear-algebra/rows";
import { Floats } from "../memory";
import { infectedCount, isDiseaseFree, stateCount } from "../spectrum/system";
import {
  chooseEquilibrium,
  diseaseFree,
  findDiseaseFree,
  hasDiseaseFree,
  hasNearValues,
  NOT_FOUND,
  takeInParameters,
} from "./choose";
import { lawCount } from "./conservation";
import { foundAt } from "./found";
import { HOLD_NONE, jacobianSign, solveByNewton } from "./newton";
import { reproductionNumber } from "./reproduction";
import { isSameState, updateStart } from "./start";

const QUICK = 4;
/** No state may change by more than this fraction between neighbours. That also keeps each on its side of 0. */
const LARGEST_CHANGE: f64 = 0.1;

export let followed = Floats.at(0);
export let hasFollowed = false;
export let reproduction: f64 = NaN;
let followedSign = 0;
let trial = Floats.at(0);

export function prepareTracking(): void {
  followed = Floats.allocate(stateCount);
  trial = Floats.allocate(stateCount);
}

function updateReproduction(): void {
  reproduction = hasDiseaseFree ? reproductionNumber(diseaseFree) : NaN;
}

/** Chooses from scratch. Returns whether that gave the equilibrium that was being followed. */
export function chooseAfresh(): bool {
  const chosen = chooseEquilibrium();
  const isSame = hasFollowed && chosen !== NOT_FOUND && isSameState(followed, foundAt(chosen));
  hasFollowed = chosen !== NOT_FOUND;
  updateReproduction();
  if (!hasFollowed) return false;
  copyRow(followed, foundAt(chosen), stateCount);
  copyRow(trial, followed, stateCount);
  // Where the flow from the start decides, its choice can change with no sign of it at the equilibrium.
  const mayContinue = hasNearValues() || (infectedCount > 0 && !isDiseaseFree(followed));
  followedSign = mayContinue && solveByNewton(trial, HOLD_NONE, QUICK) ? jacobianSign : 0;
  return isSame;
}

/** Moves the equilibrium to the present parameters, unless it may have passed a fold or a threshold on the way. */
export function continueFollowed(): bool {
  if (!hasFollowed || followedSign === 0) return false;
  if (lawCount > 0) takeInParameters();
  else updateStart();
  copyRow(trial, followed, stateCount);
  if (!solveByNewton(trial, HOLD_NONE, QUICK) || jacobianSign !== followedSign) return false;
  for (let i = 0; i < stateCount; i++)
    if (abs(trial[i] - followed[i]) > LARGEST_CHANGE * abs(followed[i])) return false;
  copyRow(followed, trial, stateCount);
  findDiseaseFree();
  updateReproduction();
  return true;
}
