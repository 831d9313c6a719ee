// A conserved total, such as a closed population, makes every equilibrium and orbit one of a family. A term that draws
// the total back to its start value singles one out. The term is zero on all that have that total, so it changes only
// the total's own root, from 0 to −rate, and its multiplier.
import { type AutonomousForm, autonomousForm } from "../model/autonomous.js";
import { evaluator } from "../model/evaluate.js";
import { constant, mul, state, sub, sum, ZERO } from "../model/expression.js";
import { rewrite } from "../model/graph.js";
import { type Model, parameterValues } from "../model/model.js";
import { dot, plus } from "../model/vectors.js";
import { type Range, withFree } from "./ranges.js";
import { scaled, unitVector } from "./vectors.js";

/** Σ weights × states is constant. Its weight in `row` is 1, and that of every other anchor is 0. */
export interface Anchor {
  readonly weights: Float64Array;
  readonly row: number;
  readonly rate: number;
}

/** How the delayed terms are sampled, beside their states. */
type Past = "apart" | "as-present";

/** At each of these multiples of the start values, other terms of the rates are the largest. */
const SAMPLE_SCALES = [1, 1e-3, 1e-6];
const DEPENDENT = 1e-11;

/**
 * The totals that are conserved along every solution and across the ranges: the linear relations among the rates.
 * Delayed terms are sampled apart from their states, since R′ = I − I(t − τ) is at rest for any R but changes R.
 */
export function conservedTotals(
  model: Model,
  form: AutonomousForm,
  ranges: readonly Range[],
  sizes: Float64Array,
): Anchor[] {
  return relationsAmong(sampleRates(model, form, ranges, sizes, "apart"), model, sizes);
}

/** Whether some total is conserved only with no delay, so that its start value does not tell where it comes to rest. */
export function hasTotalInTransit(model: Model, equilibrium: readonly number[]): boolean {
  const largest = Math.max(...equilibrium.map(Math.abs)) || 1;
  const sizes = Float64Array.from(equilibrium, (value) => Math.abs(value) || largest);
  const form = autonomousForm(model, 8);
  const count = (past: Past): number => relationsAmong(sampleRates(model, form, [], sizes, past), model, sizes).length;
  return count("as-present") > count("apart");
}

function relationsAmong(samples: readonly number[][], model: Model, sizes: Float64Array): Anchor[] {
  const size = (values: ArrayLike<number>, weights: Float64Array): number =>
    weights.reduce((total, weight, i) => total + Math.abs(weight * values[i]), 0);
  if (samples.length < sizes.length) return [];
  const levels = samples.map((rates) => Math.max(...rates.map((rate, i) => Math.abs(rate) / sizes[i])) || 1);
  // Gram–Schmidt, keeping the weights of each vector. With the infected states first, an anchor falls on another.
  const order = [...model.states.keys()].sort((a, b) => +model.states[b].infected - +model.states[a].infected);
  const basis: { values: Float64Array; weights: Float64Array }[] = [];
  const anchors: Anchor[] = [];
  for (const row of order) {
    let values: Float64Array = Float64Array.from(samples, (rates, k) => rates[row] / levels[k]);
    let weights = unitVector(sizes.length, row);
    const before = Math.sqrt(dot(values, values));
    for (const earlier of [...basis, ...basis]) {
      const overlap = dot(values, earlier.values);
      [values, weights] = [plus(values, -overlap, earlier.values), plus(weights, -overlap, earlier.weights)];
    }
    const after = Math.sqrt(dot(values, values));
    if (after > DEPENDENT * before)
      basis.push({ values: scaled(values, 1 / after), weights: scaled(weights, 1 / after) });
    else anchors.push({ weights, row, rate: size(samples[0], weights) / size(sizes, weights) || 1 });
  }
  return anchors;
}

function sampleRates(
  model: Model,
  form: AutonomousForm,
  ranges: readonly Range[],
  sizes: Float64Array,
  past: Past,
): number[][] {
  const ratesAt = evaluator(form.rates);
  let draws = 0;
  const scatter = (): number => 0.55 + 0.4 * Math.sin(++draws * draws);
  return Array.from({ length: SAMPLE_SCALES.length * (sizes.length + 2) }, (_, k) => {
    const near = (size: number): number => size * scatter() * SAMPLE_SCALES[k % SAMPLE_SCALES.length];
    const free = ranges.map(({ low, high }) => low + scatter() * (high - low));
    const apart = form.terms.map((term) => near(sizes[term.state]));
    const states = sizes.map(near);
    const inputs = past === "apart" ? apart : form.terms.map((term) => states[term.state]);
    return ratesAt({ parameters: withFree(parameterValues(model), ranges, free), states, inputs });
  }).filter((rates) => rates.every(Number.isFinite));
}

export function anchored(model: Model, anchors: readonly Anchor[]): Model {
  const starts = rewrite(
    model.states.map(({ init }) => init),
    (node) => (node.op === "time" ? ZERO : undefined),
  );
  const states = model.states.map((item, i) => {
    const anchor = anchors.find(({ row }) => row === i);
    if (!anchor) return item;
    const excess = sum(Array.from(anchor.weights, (weight, j) => mul(constant(weight), sub(state(j), starts[j]))));
    return { ...item, rate: sub(item.rate, mul(constant(anchor.rate), excess)) };
  });
  return { ...model, states };
}
