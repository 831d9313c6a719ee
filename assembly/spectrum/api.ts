// What a host calls for one set of parameters. `scanStability` does many.
import {
  chooseEquilibrium,
  diseaseFree,
  findDiseaseFree,
  hasDiseaseFree,
  NOT_FOUND,
  nearValues,
  prepareChoice,
  takeInParameters,
} from "../equilibria/choose";
import { prepareConservation } from "../equilibria/conservation";
import { prepareEndemic } from "../equilibria/endemic";
import { prepareFlow } from "../equilibria/flow";
import { foundAt, foundCount, prepareFound } from "../equilibria/found";
import { HOLD_NONE, PATIENT, prepareNewton, solveByNewton } from "../equilibria/newton";
import { prepareReproduction, reproductionNumber } from "../equilibria/reproduction";
import { isIsolated, prepareSearch, searchEquilibria } from "../equilibria/search";
import { makeAdmissible, prepareStart } from "../equilibria/start";
import { prepareTracking } from "../equilibria/track";
import { prepareZeroDelay } from "../equilibria/zero-delay";
import { imaginary } from "../linear-algebra/complex";
import { copyRow } from "../linear-algebra/rows";
import { Floats, Integers } from "../memory";
import { prepareCharacteristicMatrix } from "./characteristic-matrix";
import { prepareCrossings } from "./crossings";
import { prepareKinks } from "./kinks";
import { prepareLocate } from "./locate";
import { preparePartitions } from "./partition";
import { preparePolynomialPhase } from "./polynomial-phase";
import { complete, unstableCount } from "./rightmost";
import { isCritical, listedRightOf, prepareRootList, rootAt, rootCount, weightOf } from "./root-list";
import { kindOf } from "./scan";
import { prepareSystem, setParameters, stateCount } from "./system";
import { startReading } from "./table";
import { judge, reportedRealPart, Status } from "./verdict";

/** Call once. `functions` holds the table indices of `start`, `rates`, `linearize` and `nextGeneration`. */
export function prepareStability(table: usize, functions: Integers): void {
  startReading(table);
  prepareSystem(functions);
  preparePartitions();
  prepareRootList();
  preparePolynomialPhase();
  prepareCrossings();
  prepareCharacteristicMatrix();
  prepareLocate();
  prepareKinks();
  prepareStart();
  prepareConservation();
  prepareNewton();
  prepareZeroDelay();
  prepareFlow();
  prepareFound();
  prepareEndemic();
  prepareSearch();
  prepareChoice();
  prepareReproduction();
  prepareTracking();
}

/** From now on, follows the equilibrium nearest these values. NaN leaves a state out. */
export function followNear(values: Floats): void {
  copyRow(nearValues, values, stateCount);
}

/** An equilibrium's record is its kind, 1 if it is isolated, and its state. */
function writeEquilibrium(state: Floats, records: Floats, index: i32): void {
  const record = records.from(index * (stateCount + 2));
  copyRow(record.from(2), state, stateCount);
  record[0] = kindOf(state);
  record[1] = isIsolated(state) ? 1 : 0;
}

/** Writes the followed equilibrium, and then any others that `starts` further starts find. Returns their number. */
export function findEquilibria(parameters: Floats, starts: i32, records: Floats): i32 {
  setParameters(parameters);
  const chosen = chooseEquilibrium();
  let count = 0;
  if (chosen !== NOT_FOUND) writeEquilibrium(foundAt(chosen), records, count++);
  if (starts === 0) return count;
  searchEquilibria(starts);
  for (let i = 0; i < foundCount; i++) if (i !== chosen) writeEquilibrium(foundAt(i), records, count++);
  return count;
}

export function findDiseaseFreeEquilibrium(parameters: Floats, record: Floats): bool {
  setParameters(parameters);
  takeInParameters();
  findDiseaseFree();
  if (hasDiseaseFree) writeEquilibrium(diseaseFree, record, 0);
  return hasDiseaseFree;
}

export function findReproductionNumber(parameters: Floats): f64 {
  setParameters(parameters);
  takeInParameters();
  findDiseaseFree();
  return hasDiseaseFree ? reproductionNumber(diseaseFree) : NaN;
}

/** Newton's method from the guess, which it overwrites. */
export function refineEquilibrium(parameters: Floats, guess: Floats, record: Floats): bool {
  setParameters(parameters);
  takeInParameters();
  if (!solveByNewton(guess, HOLD_NONE, PATIENT) || !makeAdmissible(guess)) return false;
  writeEquilibrium(guess, record, 0);
  return true;
}

/**
 * Returns a status. When that is ok, `result` holds the numbers of unstable, critical and listed roots, 1 if more
 * roots may exist, and then the real and the imaginary part of each listed root.
 */
export function findRoots(parameters: Floats, state: Floats, wanted: i32, result: Floats): Status {
  setParameters(parameters);
  const status = judge(state, wanted, true);
  if (status !== Status.Ok) return status;
  const listed = min(wanted, listedRightOf(complete));
  let critical = 0;
  for (let i = 0, written = 0; i < rootCount; i++) {
    const root = rootAt(i);
    if (isCritical(root)) critical += weightOf(root);
    for (let copy = 0; copy < root.multiplicity && written < listed; copy++, written++) {
      result[4 + 2 * written] = reportedRealPart(root);
      result[5 + 2 * written] = imaginary(root.value);
    }
  }
  result[0] = unstableCount;
  result[1] = critical;
  result[2] = listed;
  result[3] = complete > -Infinity ? 1 : 0;
  return status;
}
