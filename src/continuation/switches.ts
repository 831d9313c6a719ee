import { type AutonomousForm, atRest } from "../model/autonomous.js";
import { evaluator } from "../model/evaluate.js";
import { apply, type Expr, ZERO } from "../model/expression.js";
import { dependents } from "../model/graph.js";

const TIE = 1e-9;

/** The two values whose meeting makes a node switch. */
function sidesOf(node: Expr): readonly Expr[] {
  if (["lt", "le", "eq", "ne", "min", "max"].includes(node.op)) return node.args;
  if (node.op === "abs") return [node.args[0], ZERO];
  return node.op === "floor" ? [node.args[0], apply("floor", node.args[0])] : [];
}

export type SwitchTest = (parameters: Float64Array, state: Float64Array) => boolean;

/**
 * Tells whether an equilibrium lies on a switch, where symbolic derivatives see only one side, as in x|x| at 0. A model
 * without switches has no test.
 */
export function switchTest(form: AutonomousForm): SwitchTest | undefined {
  const roots = atRest(form, [...form.rates, ...form.delays]);
  const allSides = [...dependents(roots, ({ op }) => op === "state" || op === "parameter")].flatMap(sidesOf);
  if (allSides.length === 0) return undefined;
  const sidesAt = evaluator([...dependents(roots, ({ op }) => op === "state")].flatMap(sidesOf));
  return (parameters, states) => {
    const sides = sidesAt({ parameters, states });
    return sides.some((side, i) => i % 2 === 0 && Math.abs(side - sides[i + 1]) <= TIE * Math.abs(side));
  };
}
