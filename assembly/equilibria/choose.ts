// Chooses the equilibrium that maps and branches follow. It depends on the parameters alone, never on earlier points.
import { copyRow } from "../linear-algebra/rows";
import { Floats } from "../memory";
import {
  evaluateRates,
  INFECTED,
  infectedCount,
  isDiseaseFree,
  output,
  PROBED,
  receiverCount,
  roles,
  stateCount,
} from "../spectrum/system";
import { findConservationLaws } from "./conservation";
import { hasPositiveFeedback, scanInfectionLevels } from "./endemic";
import { settle } from "./flow";
import { addFound, clearFound, foundAt, foundCount } from "./found";
import { HOLD_NONE, PATIENT, solveByNewton } from "./newton";
import { searchEquilibria } from "./search";
import { makeAdmissible, startValues, typicalSizes, updateStart } from "./start";
import { repels } from "./zero-delay";

export const NOT_FOUND = -1;
const FEW_STARTS = 40;
/** An infection that the start values lack is seeded at this fraction of the typical size. */
const SEED: f64 = 1e-3;

/** For each state the value that the user asked to be near, or NaN. */
export let nearValues = Floats.at(0);
export let diseaseFree = Floats.at(0);
export let hasDiseaseFree = false;
/** Whether the last choice could change at nearby parameters with no sign of it at the chosen equilibrium. */
export let isChoiceFragile = true;
let trial = Floats.at(0);

export function prepareChoice(): void {
  nearValues = Floats.allocate(stateCount);
  diseaseFree = Floats.allocate(stateCount);
  trial = Floats.allocate(stateCount);
  for (let i = 0; i < stateCount; i++) nearValues[i] = NaN;
}

/** Call this whenever the parameters have changed. */
export function takeInParameters(): void {
  updateStart();
  findConservationLaws();
}

function startWithoutInfection(): void {
  for (let i = 0; i < stateCount; i++) diseaseFree[i] = roles[i] & INFECTED ? 0 : startValues[i];
}

/** Where the flow without infection settles. Most such systems are linear, and then one Newton step gets there. */
export function findDiseaseFree(): void {
  hasDiseaseFree = false;
  if (infectedCount === 0) return;
  startWithoutInfection();
  if (!solveByNewton(diseaseFree, INFECTED, 2)) {
    startWithoutInfection();
    if (!settle(diseaseFree, INFECTED)) startWithoutInfection();
    if (!solveByNewton(diseaseFree, INFECTED, PATIENT)) return;
  }
  evaluateRates(diseaseFree);
  // Imported cases leave no state free of disease.
  for (let i = 0; i < stateCount; i++) if (roles[i] & INFECTED && output(i) !== 0) return;
  hasDiseaseFree = makeAdmissible(diseaseFree);
}

/** The endemic equilibrium with the most infection. */
function mostInfected(): i32 {
  let best = NOT_FOUND;
  let most: f64 = -1;
  for (let index = 0; index < foundCount; index++) {
    const state = foundAt(index);
    if (isDiseaseFree(state)) continue;
    let level: f64 = 0;
    for (let i = 0; i < stateCount; i++) if (roles[i] & PROBED) level = state[i];
    if (level > most) best = index;
    most = max(most, level);
  }
  return best;
}

function chooseEpidemic(): i32 {
  const healthy = hasDiseaseFree ? addFound(diseaseFree) : NOT_FOUND;
  const isScanned = hasDiseaseFree && scanInfectionLevels(diseaseFree) && receiverCount <= 1;
  let best = mostInfected();
  if (isScanned && !repels(best === NOT_FOUND ? diseaseFree : foundAt(best), HOLD_NONE)) {
    isChoiceFragile = hasPositiveFeedback;
    return best === NOT_FOUND ? healthy : best;
  }
  // The scan sees one route of infection. With several strains or groups, the flow tells which prevail.
  for (let i = 0; i < stateCount; i++) {
    trial[i] = roles[i] & INFECTED && startValues[i] === 0 ? SEED * typicalSizes[i] : startValues[i];
  }
  if (settle(trial, HOLD_NONE) && makeAdmissible(trial) && !isDiseaseFree(trial)) return addFound(trial);
  if (best === NOT_FOUND) {
    searchEquilibria(FEW_STARTS);
    best = mostInfected();
  }
  return best === NOT_FOUND ? healthy : best;
}

/** Among those found, by the states for which the target is not NaN. The first wins a tie. */
function nearestTo(target: Floats): i32 {
  let best = NOT_FOUND;
  let least = Infinity;
  for (let index = 0; index < foundCount; index++) {
    let distance: f64 = 0;
    for (let i = 0; i < stateCount; i++) {
      const gap = (foundAt(index)[i] - target[i]) / max(abs(target[i]), typicalSizes[i]);
      if (!isNaN(gap)) distance += gap * gap;
    }
    if (distance < least) best = index;
    least = min(least, distance);
  }
  return best;
}

function chooseGeneral(): i32 {
  copyRow(trial, startValues, stateCount);
  if (settle(trial, HOLD_NONE) && makeAdmissible(trial)) return addFound(trial);
  copyRow(trial, startValues, stateCount);
  if (solveByNewton(trial, HOLD_NONE, PATIENT) && makeAdmissible(trial)) return addFound(trial);
  searchEquilibria(FEW_STARTS);
  return nearestTo(startValues);
}

export function hasNearValues(): bool {
  for (let i = 0; i < stateCount; i++) if (!isNaN(nearValues[i])) return true;
  return false;
}

function tryNearValues(others: Floats): void {
  for (let i = 0; i < stateCount; i++) trial[i] = isNaN(nearValues[i]) ? others[i] : nearValues[i];
  if (solveByNewton(trial, HOLD_NONE, PATIENT)) addFound(trial);
}

/** Starts the list of found equilibria anew, and returns the place of the chosen one, or `NOT_FOUND`. */
export function chooseEquilibrium(): i32 {
  takeInParameters();
  findDiseaseFree();
  clearFound();
  isChoiceFragile = true;
  const usual = infectedCount > 0 ? chooseEpidemic() : chooseGeneral();
  if (!hasNearValues()) return usual;
  tryNearValues(startValues);
  if (usual !== NOT_FOUND) tryNearValues(foundAt(usual));
  searchEquilibria(FEW_STARTS);
  return nearestTo(nearValues);
}
