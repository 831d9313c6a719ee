// The form of a model that stability analysis and continuation work on: x′ = f(x, x_j(t − τ_k); p).
import { affineIn } from "./derivative.js";
import { InputError, ModelError, type Place } from "./errors.js";
import { add, constant, type Expr, type Integral, input, isConstant, mul, neg, state, sub, sum } from "./expression.js";
import { gaussLegendre } from "./gauss-legendre.js";
import { contains, Numbering, rewrite, share } from "./graph.js";
import type { Model } from "./model.js";

export interface DelayedTerm {
  readonly state: number;
  /** A position in `delays`. */
  readonly delay: number;
  readonly place: Place;
}

export interface AutonomousForm {
  /** Of `parameter`, `state` and `input` nodes, where `input(j)` is `terms[j]`. */
  readonly rates: readonly Expr[];
  /** The new infections into each state, in the same variables. */
  readonly infections: readonly (Expr | undefined)[];
  readonly terms: readonly DelayedTerm[];
  /** In the same variables. A state-dependent delay uses only terms that come before its own. */
  readonly delays: readonly Expr[];
  /** Whether the form is an approximation, whose error the caller controls by raising the number of nodes. */
  readonly hasQuadrature: boolean;
}

/** Each `integral` becomes a Gauss–Legendre sum over discrete delays. Refuses a model that depends on time. */
export function autonomousForm(model: Model, quadratureNodes: number): AutonomousForm {
  refuseInterventions(model);
  const count = model.states.length;
  const infected = model.states.filter(({ infection }) => infection !== undefined);
  const given = [...model.states.map(({ rate }) => rate), ...infected.map(({ infection }) => infection as Expr)];
  const discrete = rewrite(given, (node) => (node.op === "integral" ? gaussSum(node, quadratureNodes) : undefined));

  const terms: DelayedTerm[] = [];
  const delays: Expr[] = [];
  const times = new Numbering<Expr>();
  const roots = rewrite(share(discrete), (node) => {
    if (node.op !== "delayed") return undefined;
    const line = affineIn(node.args[0], "time");
    if (!line || !isConstant(line.slope, 1)) throw dependsOnTime(`the delay of ${node.place.text}`, node.place);
    if (isConstant(line.offset, 0)) return state(node.index);
    const delay = times.of(node.args[0]);
    delays[delay] ??= neg(line.offset);
    return input(terms.push({ state: node.index, delay, place: node.place }) - 1);
  });

  for (const [i, { name, place }] of [...model.states, ...infected].entries()) {
    if (contains([roots[i]], (node) => node.op === "time")) throw dependsOnTime(`the equation of ${name}`, place);
  }
  return {
    rates: roots.slice(0, count),
    infections: model.states.map((item) => (item.infection ? roots[count + infected.indexOf(item)] : undefined)),
    terms,
    delays,
    hasQuadrature: contains(given, (node) => node.op === "integral"),
  };
}

/** Reads every delayed term at the present state, as at an equilibrium. This freezes a state-dependent delay. */
export function atRest(form: AutonomousForm, roots: readonly Expr[]): Expr[] {
  return rewrite(roots, (node) => (node.op === "input" ? state(form.terms[node.index].state) : undefined));
}

function gaussSum({ args: [integrand, lower, upper] }: Integral, count: number): Expr {
  const { nodes, weights } = gaussLegendre(count);
  const width = withoutCancelledTime(sub(upper, lower));
  const samples = nodes.map((fraction, i) => {
    const position = add(lower, mul(constant(fraction), width));
    const [sample] = rewrite([integrand], (node) => {
      if (node.op === "dummy") return position;
      return node.op === "add" || node.op === "sub" ? withoutCancelledTime(node) : undefined;
    });
    return mul(constant(weights[i]), sample);
  });
  return mul(width, sum(samples));
}

/** In ∫ k(t − s) x(s) ds from t − τ to t, time cancels from the kernel and from the width. */
function withoutCancelledTime(node: Expr): Expr {
  const line = affineIn(node, "time");
  return line && isConstant(line.slope, 0) ? line.offset : node;
}

const WHY = "equilibria, roots and bifurcations exist only for a model that does not depend on time";

function dependsOnTime(subject: string, place: Place): ModelError {
  return new ModelError(`${subject} depends on t; ${WHY}. Simulate it instead`, place);
}

function refuseInterventions({ events, values }: Model): void {
  const [tabled] = Object.keys(values.tables);
  if (tabled !== undefined) throw new InputError(`"${tabled}" follows a table; ${WHY}. Simulate it instead`);
  if (events.length === 0) return;
  throw new ModelError(`an event makes the model depend on time; ${WHY}. Remove it, or simulate`, events[0].place);
}
