import { type AutonomousForm, atRest } from "../model/autonomous.js";
import { evaluate, type Point } from "../model/evaluate.js";
import { type Expr, ZERO } from "../model/expression.js";
import { dependents } from "../model/graph.js";

/** Whether an equilibrium lies where an `if`, `min`, `max` or `abs` of the states changes branch. */
export function liesOnSwitch(form: AutonomousForm, point: Point): boolean {
  const moving = dependents(atRest(form, form.rates), ({ op }) => op === "state");
  const sides = [...moving].flatMap(({ op, args }): readonly Expr[] => {
    if (op === "abs") return [args[0], ZERO];
    return op === "min" || op === "max" || op === "lt" || op === "le" ? args : [];
  });
  const values = evaluate(sides, point);
  return values.some((value, i) => i % 2 === 0 && Math.abs(value - values[i + 1]) <= 1e-12 * Math.abs(value));
}
