// The stability of one equilibrium.
import { real } from "../linear-algebra/complex";
import { Floats } from "../memory";
import { UNCOUNTED } from "./count";
import { linearizeSmoothly } from "./kinks";
import { complete, findRightmost, forgetRoots, unstableCount } from "./rightmost";
import { isCritical, listedRightOf, Root } from "./root-list";
import { delayCount, delayValue, entryCount, entryValue, isDiseaseFree } from "./system";

/** In the order of `STATUSES` in src/engine/stability.ts. */
export const enum Status {
  Ok,
  Unverified,
  NotDifferentiable,
  NegativeDelay,
  NoEquilibrium,
}

let lastStatus = Status.Unverified;

function checkedLinearization(state: Floats): Status {
  if (!linearizeSmoothly(state)) return Status.NotDifferentiable;
  for (let k = 1; k <= delayCount; k++)
    if (!(delayValue(k) >= 0 && delayValue(k) < Infinity)) return Status.NegativeDelay;
  for (let e = 0; e < entryCount; e++) if (!isFinite(entryValue(e))) return Status.NotDifferentiable;
  return Status.Ok;
}

/** Lists the rightmost roots at a state. `hasMoved` is false when only delays have changed since the last call. */
export function judge(state: Floats, wanted: i32, hasMoved: bool): Status {
  let status = checkedLinearization(state);
  if (status === Status.Ok) {
    findRightmost(wanted, isDiseaseFree(state), hasMoved || lastStatus !== Status.Ok);
    if (unstableCount === UNCOUNTED || listedRightOf(complete) === 0) status = Status.Unverified;
  }
  if (status !== Status.Ok) forgetRoots();
  lastStatus = status;
  return status;
}

/** @inline */
export function reportedRealPart(root: Root): f64 {
  return isCritical(root) ? 0 : real(root.value);
}
