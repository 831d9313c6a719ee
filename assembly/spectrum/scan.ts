// The stability map's inner loop: the followed equilibrium and its rightmost root at each of a run of points.
import { chooseAfresh, continueFollowed, followed, hasFollowed, reproduction } from "../equilibria/track";
import { imaginary } from "../linear-algebra/complex";
import { Floats, Integers } from "../memory";
import { forgetRoots, unstableCount } from "./rightmost";
import { rootAt } from "./root-list";
import { infectedCount, isDiseaseFree, movesEquilibria, setParameter, setParameters } from "./system";
import { judge, reportedRealPart, Status } from "./verdict";

/** An equilibrium is continued over at most this many points, and this relative change of any parameter. */
const LONGEST_STRETCH = 64;
const WIDEST_STRETCH: f64 = 0.1;

/** The numbers that `scanStability` writes for each point. */
const enum Field {
  Status,
  Kind,
  UnstableRoots,
  Re,
  Im,
  R0,
  Count,
}

/** In the order of `KINDS` in src/engine/stability.ts. */
export const enum Kind {
  Equilibrium,
  DiseaseFree,
  Endemic,
}

let varied = Integers.at(0);
let variedCount = 0;
let values = Floats.at(0);

export function kindOf(state: Floats): Kind {
  if (infectedCount === 0) return Kind.Equilibrium;
  return isDiseaseFree(state) ? Kind.DiseaseFree : Kind.Endemic;
}

/** @inline */
function goTo(point: i32): void {
  for (let a = 0; a < variedCount; a++) setParameter(varied[a], values[point * variedCount + a]);
}

/** Whether, between two points, a parameter that moves the equilibria changes by more than a fraction. @inline */
function differ(earlier: i32, point: i32, fraction: f64): bool {
  for (let a = 0; a < variedCount; a++) {
    const before = values[earlier * variedCount + a];
    if (movesEquilibria[varied[a]] && abs(values[point * variedCount + a] - before) > fraction * abs(before))
      return true;
  }
  return false;
}

function writePoint(result: Floats, hasMoved: bool): void {
  const status = hasFollowed ? judge(followed, 1, hasMoved) : Status.NoEquilibrium;
  const isOk = status === Status.Ok;
  result[Field.Status] = status;
  result[Field.Kind] = hasFollowed ? f64(kindOf(followed)) : NaN;
  result[Field.UnstableRoots] = isOk ? f64(unstableCount) : NaN;
  result[Field.Re] = isOk ? reportedRealPart(rootAt(0)) : NaN;
  result[Field.Im] = isOk ? imaginary(rootAt(0).value) : NaN;
  result[Field.R0] = reproduction;
}

/** Chooses the equilibrium there from scratch, and returns whether it is the one that was being followed. */
function chooseAt(point: i32): bool {
  goTo(point);
  return chooseAfresh();
}

function continuesTo(point: i32, stretchStart: i32): bool {
  goTo(point);
  return !differ(stretchStart, point, WIDEST_STRETCH) && continueFollowed();
}

/**
 * Continuing an equilibrium is much cheaper than choosing it, but could hold on to one that is no longer the choice.
 * So each continued stretch must end at the fresh choice. Returns the start of the first that does not, or else `end`.
 */
function scanFrom(first: i32, end: i32, mayContinue: bool, results: Floats): i32 {
  let stretchStart = first;
  let continued = 0;
  for (let point = first; point < end; point++) {
    const hasMoved = point === first || differ(point - 1, point, 0);
    if (!hasMoved) {
      goTo(point);
    } else if (continued > 0 && continued < LONGEST_STRETCH && continuesTo(point, stretchStart)) {
      continued++;
    } else {
      if (continued > 0 && !chooseAt(point - 1)) return stretchStart;
      continued = point > first && mayContinue && continuesTo(point, point - 1) ? 1 : 0;
      stretchStart = point - continued;
      if (continued === 0) chooseAt(point);
    }
    writePoint(results.from(point * Field.Count), hasMoved);
  }
  return continued === 0 || chooseAt(end - 1) ? end : stretchStart;
}

/**
 * `parameters` holds every parameter. `indices` names the `count` that vary, and `points` holds their values, point by
 * point. Neighbours should be close, for speed alone. The results do not depend on earlier calls.
 */
export function scanStability(
  parameters: Floats,
  indices: Integers,
  count: i32,
  points: Floats,
  pointCount: i32,
  results: Floats,
): void {
  varied = indices;
  variedCount = count;
  values = points;
  setParameters(parameters);
  forgetRoots();
  const doubtful = scanFrom(0, pointCount, true, results);
  scanFrom(doubtful, pointCount, false, results);
}
