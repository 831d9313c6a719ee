// The model with every delay set to 0: an ordinary differential equation with the same equilibria.
import { eigenvalues } from "../linear-algebra/eigenvalues";
import { fillRow } from "../linear-algebra/rows";
import { Floats } from "../memory";
import { fromInside } from "../spectrum/kinks";
import { entryColumns, entryCount, entryRows, entryValue, linearize, roles, stateCount } from "../spectrum/system";

/** Growth below this fraction of the fastest rate is a zero eigenvalue with its rounding error. */
const NEUTRAL: f64 = 1e-12;

let matrix = Floats.at(0);
let re = Floats.at(0);
let im = Floats.at(0);

export function prepareZeroDelay(): void {
  matrix = Floats.allocate(stateCount * stateCount);
  re = Floats.allocate(stateCount);
  im = Floats.allocate(stateCount);
}

/** The Jacobian of the last linearization, without the states that are held. */
export function writeJacobian(target: Floats, held: i32): void {
  fillRow(target, 0, stateCount * stateCount);
  for (let e = 0; e < entryCount; e++) {
    const at = entryRows[e] * stateCount + entryColumns[e];
    if (!((roles[entryRows[e]] | roles[entryColumns[e]]) & held)) target[at] = target[at] + entryValue(e);
  }
}

/** Whether some small disturbance of an equilibrium grows. */
export function repels(state: Floats, held: i32): bool {
  linearize(fromInside(state));
  writeJacobian(matrix, held);
  if (!eigenvalues(matrix, stateCount, re, im)) return false;
  let growth: f64 = 0;
  let fastest: f64 = 0;
  for (let i = 0; i < stateCount; i++) {
    growth = max(growth, re[i]);
    fastest = max(fastest, abs(re[i]) + abs(im[i]));
  }
  return growth > NEUTRAL * fastest;
}
