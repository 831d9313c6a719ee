// The linearized collocation equations. An interval's equations involve only its own nodes and earlier ones, so given
// the nodes before phase 0 they are solved interval by interval, at a cost that is linear in the mesh.
import { factorLu, solveLu } from "../linear-algebra/lu";
import { copyRow, fillRow } from "../linear-algebra/rows";
import { Floats, Integers } from "../memory";
import {
  abscissas,
  after,
  degree,
  delayCount,
  entryCount,
  lagOfVariable,
  rowOfEntry,
  stateCount,
  stateOfVariable,
  variableCount,
  variableOfEntry,
} from "./problem";
import { intervalCount, lagrangeBasis, nodeCount } from "./profile";
import { scratchFloats, scratchIntegers } from "./scratch";

// By point, then by state: the residual, and its derivatives in the period and in the parameter.
export let residuals: Floats = Floats.at(0);
export let byPeriod: Floats = Floats.at(0);
export let byParameter: Floats = Floats.at(0);
/** By point, then by Jacobian entry. */
export let coefficients: Floats = Floats.at(0);
/** By point, then by lag: the first node of the interval that is read. */
export let firstNodes: Integers = Integers.at(0);

let weights: Floats = Floats.at(0);
/** By abscissa, then by node: the derivatives of the basis. */
let differentiation: Floats = Floats.at(0);
let blocks: Floats = Floats.at(0);
let pivots: Integers = Integers.at(0);
let variables: Floats = Floats.at(0);
let side: Floats = Floats.at(0);

export function reserveEquations(): void {
  const equations = nodeCount * stateCount;
  residuals = scratchFloats(equations);
  byPeriod = scratchFloats(equations);
  byParameter = scratchFloats(equations);
  coefficients = scratchFloats(nodeCount * entryCount);
  firstNodes = scratchIntegers(nodeCount * (delayCount + 1));
  weights = scratchFloats(nodeCount * (delayCount + 1) * (degree + 1));
  blocks = scratchFloats(equations * degree * stateCount);
  pivots = scratchIntegers(equations);
  variables = scratchFloats(variableCount);
  side = scratchFloats(degree * stateCount);
  differentiation = scratchFloats(degree * (degree + 1));
  for (let k = 0; k < degree; k++) lagrangeBasis(abscissas[k], weights, differentiation.from(k * (degree + 1)));
}

/** The weights of the nodes that a point reads at one lag. @inline */
export function stencilWeights(point: i32, lag: i32): Floats {
  return weights.from((point * (delayCount + 1) + lag) * (degree + 1));
}

/** Factors each interval's equations in its own nodes, all but the first. */
export function factorIntervals(): bool {
  const size = degree * stateCount;
  for (let interval = 0; interval < intervalCount; interval++) {
    const block = blocks.from(interval * size * size);
    fillRow(block, 0, size * size);
    for (let k = 0; k < degree; k++) fillEquations(block.from(k * stateCount * size), interval, k);
    if (!factorLu(block, size, after(pivots, interval * size))) return false;
  }
  return true;
}

function fillEquations(rows: Floats, interval: i32, abscissa: i32): void {
  const size = degree * stateCount;
  const point = interval * degree + abscissa;
  for (let state = 0; state < stateCount; state++) {
    const row = rows.from(state * size + state);
    for (let node = 0; node < degree; node++)
      row[node * stateCount] = differentiation[abscissa * (degree + 1) + node + 1];
  }
  for (let entry = 0; entry < entryCount; entry++) {
    const variable = variableOfEntry[entry];
    const lag = lagOfVariable[variable];
    if (firstNodes[point * (delayCount + 1) + lag] !== interval * degree) continue;
    const row = rows.from(rowOfEntry[entry] * size + stateOfVariable[variable]);
    const stencil = stencilWeights(point, lag);
    const coefficient = coefficients[point * entryCount + entry];
    for (let node = 0; node < degree; node++) {
      row[node * stateCount] = row[node * stateCount] - coefficient * stencil[node + 1];
    }
  }
}

/**
 * Fills `path` from node 1 to node `nodeCount`, given node 0 and those before it. The forcing is the residuals times
 * `residualWeight`, with the effects of changes in the period and the parameter.
 */
export function sweep(path: Floats, residualWeight: f64, periodChange: f64, parameterChange: f64): void {
  const size = degree * stateCount;
  for (let interval = 0; interval < intervalCount; interval++) {
    const start = path.from(interval * size);
    const own = start.from(stateCount);
    // The interval's own nodes are in its block, so here they must add nothing.
    fillRow(own, 0, size);
    for (let k = 0; k < degree; k++) {
      const point = interval * degree + k;
      const rows = side.from(k * stateCount);
      const slope = differentiation[k * (degree + 1)];
      for (let state = 0; state < stateCount; state++) {
        const i = point * stateCount + state;
        const forcing = residualWeight * residuals[i] + periodChange * byPeriod[i] + parameterChange * byParameter[i];
        rows[state] = forcing - slope * start[state];
      }
      addKnownNodes(rows, path, point);
    }
    solveLu(blocks.from(interval * size * size), size, after(pivots, interval * size), side);
    copyRow(own, side, size);
  }
}

/** @inline */
function addKnownNodes(rows: Floats, path: Floats, point: i32): void {
  for (let variable = 0; variable < variableCount; variable++) {
    const lag = lagOfVariable[variable];
    const stencil = stencilWeights(point, lag);
    const nodes = path.from(firstNodes[point * (delayCount + 1) + lag] * stateCount + stateOfVariable[variable]);
    let value = stencil[0] * nodes[0];
    if (lag > 0) for (let node = 1; node <= degree; node++) value += stencil[node] * nodes[node * stateCount];
    variables[variable] = value;
  }
  const slopes = coefficients.from(point * entryCount);
  for (let entry = 0; entry < entryCount; entry++) {
    const row = rowOfEntry[entry];
    rows[row] = rows[row] + slopes[entry] * variables[variableOfEntry[entry]];
  }
}
