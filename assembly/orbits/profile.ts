// An orbit as a continuous piecewise polynomial of the phase s = t / T. Each mesh interval has `degree` + 1 evenly
// spaced nodes, and shares the outer two with its neighbours. Nodes before phase 0 have negative numbers.
//
//   unknowns:  | states at node 0 | states at node 1 | … | states at node nodeCount − 1 | period | parameter |
import { Floats } from "../memory";
import { degree, stateCount } from "./problem";

export let intervalCount = 0;
export let nodeCount = 0;
/** `intervalCount` + 1 phases from 0 to 1. */
export let mesh: Floats = Floats.at(0);
export let unknowns: Floats = Floats.at(0);
/** The unit of each state, of the period and of the parameter. The linear systems are solved in these units. */
export let units: Floats = Floats.at(0);

export function setProfile(intervals: i32, phases: Floats, values: Floats, scales: Floats): void {
  intervalCount = intervals;
  nodeCount = intervals * degree;
  mesh = phases;
  unknowns = values;
  units = scales;
}

/** The interval that holds a phase in [0, 1]. */
export function intervalAt(phase: f64): i32 {
  let low = 0;
  let high = intervalCount;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (mesh[middle] <= phase) low = middle;
    else high = middle;
  }
  return low;
}

/** The Lagrange polynomials of an interval's nodes, and their derivatives, at a fraction of the interval. */
export function lagrangeBasis(fraction: f64, values: Floats, slopes: Floats): void {
  const position = fraction * degree;
  for (let node = 0; node <= degree; node++) {
    let value: f64 = 1;
    let slope: f64 = 0;
    let denominator: f64 = 1;
    for (let other = 0; other <= degree; other++) {
      if (other === node) continue;
      slope = slope * (position - other) + value;
      value *= position - other;
      denominator *= node - other;
    }
    values[node] = value / denominator;
    slopes[node] = (slope * degree) / denominator;
  }
}

/** A weighted sum of one state over the nodes of an interval. */
export function combineNodes(interval: i32, state: i32, weights: Floats): f64 {
  const first = unknowns.from(interval * degree * stateCount + state);
  let sum = weights[degree] * (interval + 1 < intervalCount ? first[degree * stateCount] : unknowns[state]);
  for (let node = 0; node < degree; node++) sum += weights[node] * first[node * stateCount];
  return sum;
}
