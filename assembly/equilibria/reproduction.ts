// R0, the spectral radius of F V⁻¹. Only the states that receive infections have rows in F, and the rest add only zero
// eigenvalues, so the matrix is cut down to those states: mostly to one number.
import { eigenvalues } from "../linear-algebra/eigenvalues";
import { factorLu, solveLuColumns } from "../linear-algebra/lu";
import { Floats, Integers } from "../memory";
import { fromInside } from "../spectrum/kinks";
import { evaluateNextGeneration, infectedCount, output, receiverCount } from "../spectrum/system";

let matrices = Floats.at(0);
let pivots = Integers.at(0);
let re = Floats.at(0);
let im = Floats.at(0);

export function prepareReproduction(): void {
  matrices = Floats.allocate((infectedCount + receiverCount) * infectedCount);
  pivots = Integers.allocate(infectedCount);
  re = Floats.allocate(receiverCount);
  im = Floats.allocate(receiverCount);
}

/** NaN where it does not exist. */
export function reproductionNumber(diseaseFree: Floats): f64 {
  if (receiverCount === 0) return NaN;
  evaluateNextGeneration(fromInside(diseaseFree));
  for (let i = 0; i < (infectedCount + receiverCount) * infectedCount; i++) matrices[i] = output(i);
  const offspring = matrices.from(infectedCount * infectedCount);
  if (!factorLu(matrices, infectedCount, pivots)) return NaN;
  solveLuColumns(matrices, infectedCount, pivots, offspring, receiverCount);
  // The host lists the receivers first, so their square is the top of the solution.
  if (receiverCount === 1) return abs(offspring[0]);
  if (!eigenvalues(offspring, receiverCount, re, im)) return NaN;
  let radius: f64 = 0;
  for (let i = 0; i < receiverCount; i++) radius = max(radius, Math.hypot(re[i], im[i]));
  return radius;
}
