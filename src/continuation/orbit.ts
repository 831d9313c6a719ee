import { InputError } from "../model/errors.js";
import type { Model } from "../model/model.js";
import { refuseUnknownOptions } from "../model/options.js";
import { type ResultHeader, resultHeader } from "../model/record.js";
import { floquetMultipliers, isVerified, MULTIPLIER_NOISE, type Multipliers, modesOf } from "./multipliers.js";
import { type FoundOrbit, orbitBySimulation, orbitFromHopf, rangesToSearch } from "./orbit-search.js";
import { checkTolerance, type OrbitStation, onMesh, periodOf } from "./orbit-system.js";
import { type Figure, withSettledQuadrature } from "./quadrature.js";
import { type ParameterRange, type Range, rangeSetting, readRanges } from "./ranges.js";
import { byState, dipsBelowZero } from "./results.js";
import type { ContinuationWarning } from "./types.js";
import { type Complex, modulus } from "./vectors.js";
import { type Near, Workbench } from "./workbench.js";

export interface OrbitOptions {
  /** Do not simulate, but follow the orbits of a Hopf point in this range to the parameter's present value. */
  readonly x?: ParameterRange;
  /** Look for Hopf points of the equilibrium nearest to these values of some states. */
  readonly near?: Near;
  /** The error allowed, as a part of each state's swing. Default: 1e-6. */
  readonly rtol?: number;
}

interface Orbit {
  /** `inaccurate`: the error is above `rtol` on the finest mesh, or the multipliers could not be verified. */
  readonly status: "ok" | "inaccurate" | "not-found";
  /** How the orbit was found, or what went wrong. */
  readonly message: string;
  readonly period: number;
  readonly min: Readonly<Record<string, number>>;
  readonly max: Readonly<Record<string, number>>;
  readonly mean: Readonly<Record<string, number>>;
  /** One period, with both ends. */
  readonly profile: { readonly t: Float64Array; readonly states: Readonly<Record<string, Float64Array>> };
  /** By falling modulus, with both of each pair and the trivial multiplier 1. */
  readonly multipliers: readonly { readonly re: number; readonly im: number }[];
  /** How many are outside the unit circle. */
  readonly unstable: number;
  /** Whether all but the trivial one are inside it. */
  readonly stable: boolean | null;
  /** How much the period and the profile changed when the mesh was last halved, relative to the period and the swings. */
  readonly error: number;
  readonly intervals: number;
  readonly warnings: readonly ContinuationWarning[];
}

export type OrbitResult = ResultHeader<"orbit", OrbitOptions> & Orbit;

const REPORTED_MULTIPLIERS = 8;
const MOST_HALVINGS = 6;
const FEWEST_PROFILE_POINTS = 200;

/** Computes a periodic orbit at the model's parameter values, stable or not, with its Floquet multipliers. */
export function orbit(model: Model, options: OrbitOptions = {}): OrbitResult {
  refuseUnknownOptions("orbit", options, ["x", "near", "rtol"]);
  const rtol = checkTolerance(options.rtol);
  const ranges = options.x === undefined ? [] : readRanges(model, [options.x]);
  for (const { name, index, low, high } of ranges) {
    const { value } = model.parameters[index];
    if (value < low || value > high)
      throw new InputError(`${name} is ${value}, outside the range ${low} to ${high}; set it`);
  }
  const { near } = options;
  const found = withSettledQuadrature(
    model,
    (nodes) => {
      const bench = new Workbench(model, ranges, nodes, near);
      const start = search(bench, ranges, rtol);
      return typeof start === "string" ? notFound(model, start) : refined(bench, start, rtol);
    },
    ({ period, multipliers }) =>
      [period, ...multipliers.slice(0, 2).map(modulus)].map((size): Figure => [size, rtol * Math.max(size, 1)]),
  );
  const settings = { ...(ranges.length > 0 && { x: rangeSetting(ranges[0]) }), ...(near && { near }), rtol };
  return { ...resultHeader("orbit", model, settings), ...found };
}

/** An orbit, or why there is none. */
function search(bench: Workbench, ranges: readonly Range[], rtol: number): FoundOrbit | string {
  if (ranges.length > 0) {
    return (
      orbitFromHopf(bench, ranges, rtol) ??
      `no branch from a Hopf point in the range reaches the present ${ranges[0].name}`
    );
  }
  const { orbit: sighted, stable, repeats } = orbitBySimulation(bench, rtol);
  const found = stable ? sighted : (orbitFromHopf(bench, rangesToSearch(bench), rtol) ?? sighted);
  if (found) return found;
  return repeats
    ? "a simulation nearly repeats itself, but collocation fails there. It may be a slowly damped oscillation or one of a family of orbits, or the model may have a jump"
    : "a simulation does not settle on one, and no branch from a nearby Hopf point leads here. Try other start values, or give the range of a parameter as x";
}

function inaccuracy(error: number): string {
  if (Number.isNaN(error)) return "it could not be solved on a finer mesh, so its error is unknown";
  return `its error, ${error.toPrecision(2)}, is above rtol on the finest mesh`;
}

/** Halves the mesh until that changes nothing that matters. */
function refined(bench: Workbench, found: FoundOrbit, rtol: number): Orbit {
  let { station } = found;
  let error = Number.NaN;
  let multipliers: Multipliers | undefined;
  for (let round = 0; round < MOST_HALVINGS; round++) {
    const finer = onMesh(station, station.system.mesh.halved(), true);
    if (!finer) break;
    [station, error] = [finer, change(station, finer)];
    multipliers = floquetMultipliers(station.system, station.z, REPORTED_MULTIPLIERS);
    if (error <= rtol && (!multipliers || multipliers.trivialError <= rtol)) break;
  }
  const trusted = isVerified(multipliers) ? multipliers : undefined;
  const shape = shapeOf(bench.model, station);
  if (trusted && trusted.trivialError > Math.max(rtol, MULTIPLIER_NOISE)) {
    const message = `the multipliers are accurate to only about ${trusted.trivialError.toPrecision(1)}, the error of the trivial one`;
    shape.warnings.push({ code: "unverified", message });
  }
  const fault = !(error <= rtol)
    ? inaccuracy(error)
    : !trusted && "its multipliers could not be verified: it may be too unstable, or the model may have a jump";
  return {
    status: fault ? "inaccurate" : "ok",
    message: fault ? `found an orbit, but ${fault}` : found.origin,
    ...shape,
    ...stabilityOf(
      trusted,
      bench.anchorRates.map((rate) => Math.exp(-rate * periodOf(station.z))),
    ),
    error,
    intervals: station.system.mesh.intervalCount,
  };
}

function change(coarse: OrbitStation, fine: OrbitStation): number {
  const before = fine.system.convert(coarse.z, coarse.system);
  const swings = fine.system.swings(fine.z);
  const gaps = fine.z.subarray(0, -2).map((value, i) => Math.abs(value - before[i]) / swings[i % swings.length]);
  return gaps.reduce((most, gap) => Math.max(most, gap), Math.abs(periodOf(before) / periodOf(fine.z) - 1));
}

function shapeOf(
  model: Model,
  { system: { mesh }, z }: OrbitStation,
): Pick<Orbit, "period" | "min" | "max" | "mean" | "profile"> & { warnings: ContinuationWarning[] } {
  let dense = mesh;
  while (dense.nodeCount < FEWEST_PROFILE_POINTS) dense = dense.halved();
  const phases = Float64Array.from({ length: dense.nodeCount + 1 }, (_, node) => dense.phaseOf(node));
  const rows = Array.from(phases, (phase) => mesh.statesAt(z, phase));
  const [lows, highs] = [mesh.extremes(z, -1), mesh.extremes(z, 1)];
  const [min, max, mean] = [lows, highs, mesh.means(z)].map((values) => byState(model, (i) => values[i]));
  const states = byState(model, (i) => Float64Array.from(rows, (row) => row[i]));
  const warnings = dipsBelowZero(model, lows, highs).map((name): ContinuationWarning => {
    return { code: "negative", message: `${name} goes below 0 on the orbit, to ${Number(min[name].toPrecision(6))}` };
  });
  return {
    period: periodOf(z),
    min,
    max,
    mean,
    profile: { t: phases.map((phase) => phase * periodOf(z)), states },
    warnings,
  };
}

/** `artificial` are the multipliers that come from holding conserved totals. */
function stabilityOf(
  found: Multipliers | undefined,
  artificial: readonly number[],
): Pick<Orbit, "multipliers" | "unstable" | "stable"> {
  if (!found) return { multipliers: [], unstable: Number.NaN, stable: null };
  const multipliers = artificial.reduce((kept: readonly Complex[], value) => {
    const place = kept.findIndex(({ re, im }) => Math.hypot(re - value, im) < MULTIPLIER_NOISE);
    return kept.filter((_, i) => i !== place);
  }, found.all);
  const growths = modesOf(found).map(({ growth }) => growth);
  const unstable = growths.filter((growth) => growth > MULTIPLIER_NOISE).length;
  return { multipliers, unstable, stable: growths.every((growth) => growth < -MULTIPLIER_NOISE) };
}

function notFound(model: Model, why: string): Orbit {
  const missing = byState(model, () => Number.NaN);
  return {
    status: "not-found",
    message: `found no periodic orbit: ${why}`,
    period: Number.NaN,
    min: missing,
    max: missing,
    mean: missing,
    profile: { t: new Float64Array(), states: byState(model, () => new Float64Array()) },
    warnings: [],
    ...stabilityOf(undefined, []),
    error: Number.NaN,
    intervals: 0,
  };
}
