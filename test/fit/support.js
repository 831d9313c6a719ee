import { parseModel, withValues } from "../../dist/model/parse.js";
import { Random } from "../../dist/model/random.js";
import { simulate } from "../../dist/simulation/simulate.js";
import { fit } from "../../dist/sweep/operations/fit.js";

export const times = (count, step = 1, first = 0) => Array.from({ length: count }, (_, i) => first + i * step);

export const HUTCHINSON = parseModel("param r = 0.5, tau = 1\nx' = r*x*(1 - x(t - tau))\ninit x = 0.1");
export const LINE = parseModel("param b = 1\nx' = b\ninit x = 1");
export const LINE_FREE = { x: [-50, 50], b: [-50, 50] };

/** The exact states of a model at other values, as a data set. */
export function synthetic(model, values, t) {
  const { states } = simulate(withValues(model, values), { at: t, until: t.at(-1), rtol: 1e-12, atol: 1e-14 });
  return { t, columns: states };
}

export function withNoise({ t, columns }, deviation, seed = 1) {
  const random = new Random(seed);
  const noisy = Object.entries(columns).map(([name, values]) => [
    name,
    values.map((v) => v + deviation * random.normal()),
  ]);
  return { t, columns: Object.fromEntries(noisy) };
}

/** One search from the model's values on this thread, unless the options say otherwise. */
export const quickFit = (model, data, options) => fit(model, data, { starts: 1, workers: 1, ...options });

export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
export const holds = ([low, high], value) => low <= value && value <= high;
