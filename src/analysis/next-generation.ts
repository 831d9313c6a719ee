// The next-generation matrix F V⁻¹ (van den Driessche and Watmough, Math. Biosci. 180, 2002). R0 is its spectral radius.
import { type AutonomousForm, atRest } from "../model/autonomous.js";
import { derivative } from "../model/derivative.js";
import { type Expr, state, sub, ZERO } from "../model/expression.js";
import type { Model } from "../model/model.js";

/** Entries are of `parameter` and `state` nodes, to be evaluated at the disease-free equilibrium. */
export interface NextGeneration {
  /** The infected states, in the order of the rows and columns. */
  readonly infected: readonly number[];
  /** F: `[i][j]` is the rate at which one unit of infected state j causes new infections in state i. */
  readonly newInfections: readonly (readonly Expr[])[];
  /** V: the other flows out of and between the infected states, so that their Jacobian is F − V. */
  readonly transitions: readonly (readonly Expr[])[];
}

/**
 * Undefined for a model with no `infection` line. R0 counts all offspring, whenever they come, so a delayed term
 * enters like a present one; the delay stays in survival factors and in the weights of a distributed delay.
 */
export function nextGeneration(model: Model, form: AutonomousForm): NextGeneration | undefined {
  if (form.infections.every((infection) => infection === undefined)) return undefined;
  const infected = model.states.flatMap((item, index) => (item.infected ? [index] : []));
  const jacobian = (rows: Expr[]): Expr[][] => {
    const resting = atRest(form, rows);
    const columns = infected.map((index) => derivative(resting, state(index)));
    return infected.map((_, row) => columns.map((column) => column[row]));
  };
  const newInfections = jacobian(infected.map((index) => form.infections[index] ?? ZERO));
  const rates = jacobian(infected.map((index) => form.rates[index]));
  const transitions = rates.map((row, i) => row.map((entry, j) => sub(newInfections[i][j], entry)));
  return { infected, newInfections, transitions };
}
