// Two ways to find a periodic orbit at the model's parameter values: watch a simulation settle, or follow the orbits of
// a Hopf point there. The second reaches unstable orbits too.
import type { Collocation } from "../engine/collocation.js";
import { atRest } from "../model/autonomous.js";
import { evaluate } from "../model/evaluate.js";
import type { Expr } from "../model/expression.js";
import { nodesOf } from "../model/graph.js";
import { solve } from "../simulation/solution.js";
import { unstableCount } from "./crossings.js";
import { approachesTo, collocationFor } from "./hopf-orbits.js";
import { floquetMultipliers, MULTIPLIER_NOISE, modesOf } from "./multipliers.js";
import { adapted, correctInPlace, type OrbitStation, OrbitSystem, periodOf, unitFloors } from "./orbit-system.js";
import { type Range, validRange } from "./ranges.js";
import { onOwnMesh, type Recurrence, recurrences } from "./recurrence.js";
import { placeText } from "./results.js";
import { modulus } from "./vectors.js";
import type { Workbench } from "./workbench.js";

export interface FoundOrbit {
  readonly station: OrbitStation;
  /** How it was found, in words. */
  readonly origin: string;
}

/** The lengths of the simulation, in the model's time scale. The last part of each is searched. */
const RUNS = [
  { until: 16, window: 8 },
  { until: 100, window: 40 },
  { until: 640, window: 240 },
];
/** A run that needs more is searched as far as it got. */
const MOST_STEPS = 100_000;
const MOST_KEPT_STATES = 2e6;
const GUESSES_A_RUN = 4;
const MOST_TRIES = 6;
const MOST_PARAMETERS = 30;

export interface Sighting {
  /** The orbit that a simulation settles on, or else an unstable one that it comes close to. */
  readonly orbit?: FoundOrbit;
  readonly stable?: boolean;
  /** Whether the simulation nearly repeats itself. */
  readonly repeats: boolean;
}

export function orbitBySimulation(bench: Workbench, rtol: number): Sighting {
  const { model } = bench;
  const scale = timeScale(bench);
  const collocation = collocationFor(bench, []);
  const leastSizes = bench.startSizes.map((size) => 1e-6 * size);
  const maxSteps = Math.min(MOST_STEPS, Math.ceil(MOST_KEPT_STATES / leastSizes.length));
  const accuracy = { rtol: 1e-7, atol: 1e-9 * Math.min(...leastSizes), maxSteps };
  const solution = solve(model, { until: RUNS[0].until * scale, ...accuracy });
  const statesAt = (t: number): Float64Array => {
    const values = solution.at(t);
    return Float64Array.from(model.states, ({ name }) => values[name]);
  };
  let unstable: OrbitStation | undefined;
  let repeats = false;
  for (const { until, window } of RUNS) {
    if (until > RUNS[0].until) solution.extend(until * scale);
    const end = solution.endTime;
    if (solution.status === "diverged" || !(end > 0)) break;
    const guesses = recurrences(statesAt, end * (1 - window / until), end, leastSizes);
    repeats = guesses !== "steady" && guesses.length > 0;
    if (guesses === "steady") break;
    for (const guess of guesses.slice(0, GUESSES_A_RUN)) {
      const station = orbitNear(guess, collocation, rtol);
      if (station && isStable(station))
        return { orbit: { station, origin: "a simulation settles on it" }, stable: true, repeats };
      unstable ??= station;
    }
    if (solution.status !== "ok") break;
  }
  return { orbit: unstable && { station: unstable, origin: "a simulation passes close to it" }, repeats };
}

/** The longest delay, or the time that the leading roots of the equilibrium take to turn, if that is longer. */
function timeScale(bench: Workbench): number {
  const { parameters, form } = bench;
  const state = bench.equilibria.followed(parameters)?.state;
  const roots = state ? bench.roots.at(parameters, state).roots : [];
  const lively = roots.filter(({ re }) => re > 0);
  const leading = lively.length > 0 ? lively : roots.filter(({ im }) => im > 0).slice(0, 1);
  const delays = evaluate(atRest(form, form.delays), { parameters, states: state ?? bench.startSizes });
  const times = [...delays, ...leading.map((root) => (2 * Math.PI) / modulus(root))];
  return Math.max(0, ...times.filter(Number.isFinite)) || 10;
}

function orbitNear(recurrence: Recurrence, collocation: Collocation, rtol: number): OrbitStation | undefined {
  const floors = unitFloors(recurrence.swings, recurrence.sizes);
  const { mesh, guess } = onOwnMesh(recurrence, floors, collocation.degree, collocation.mostIntervals >> 2);
  const system = new OrbitSystem({ collocation, floors, parameterUnit: 1, rtol }, mesh, guess);
  const solved = correctInPlace(system, guess);
  // Newton's method may have found an equilibrium, or a shorter orbit run through several times.
  if (!solved || system.size(solved.z) < 0.01 * system.size(guess)) return undefined;
  const turns = turnsIn(solved);
  if (turns > 1) {
    const statesAt = (phase: number): Float64Array => mesh.statesAt(solved.z, phase / turns);
    return orbitNear({ ...recurrence, period: periodOf(solved.z) / turns, statesAt }, collocation, rtol);
  }
  const station = adapted(solved, true);
  return typeof station === "string" ? undefined : station;
}

function turnsIn({ system, z }: OrbitStation): number {
  const swings = system.swings(z);
  const repeatsAfter = (shift: number): boolean =>
    system.mesh.edges.every((phase) => {
      const later = system.mesh.statesAt(z, phase + shift);
      return system.mesh.statesAt(z, phase).every((value, i) => Math.abs(value - later[i]) < 1e-4 * swings[i]);
    });
  return [2, 3, 5, 7].find((turns) => repeatsAfter(1 / turns)) ?? 1;
}

function isStable({ system, z }: OrbitStation): boolean {
  const multipliers = floquetMultipliers(system, z, 2);
  return multipliers !== undefined && unstableCount({ modes: modesOf(multipliers), noise: MULTIPLIER_NOISE }) === 0;
}

/** The first orbit that a branch from a Hopf point in one of the ranges has at the parameters' present values. */
export function orbitFromHopf(bench: Workbench, ranges: readonly Range[], rtol: number): FoundOrbit | undefined {
  let tries = 0;
  for (const range of ranges) {
    const value = bench.parameters[range.index];
    for (const approach of approachesTo(bench, range, value, ranges.length > 1)) {
      if (++tries > MOST_TRIES) return undefined;
      const arrival = approach(rtol);
      if (arrival)
        return {
          station: arrival.station,
          origin: `it is born at the Hopf point at ${placeText([range], arrival.hopf)}`,
        };
    }
  }
  return undefined;
}

/** Where to look for Hopf points unbidden: within a factor of 4 of each parameter's value, and down to no delay. */
export function rangesToSearch({ model, form }: Workbench): Range[] {
  const parametersOf = (roots: readonly Expr[]): number[] =>
    nodesOf(roots).flatMap((node) => (node.op === "parameter" ? [node.index] : []));
  const ofDelays = parametersOf(form.delays);
  return [...new Set([...ofDelays, ...parametersOf(form.rates)])].slice(0, MOST_PARAMETERS).flatMap((index) => {
    const { name, value } = model.parameters[index];
    return validRange(model, name, ofDelays.includes(index) ? 0 : value / 4, 4 * value) ?? [];
  });
}
