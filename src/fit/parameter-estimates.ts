// Brings the evidence on each free parameter together, and withholds the intervals that would mislead.
import { valueAt } from "./coordinates.js";
import { Diagnosis } from "./identifiability.js";
import type { Problem } from "./problem.js";
import type { ParameterEstimate, Profile, Undetermined } from "./result.js";
import type { Probe } from "./structure.js";
import { isTooWide, type Uncertainty } from "./uncertainty.js";

export interface Evidence {
  readonly uncertainty: Uncertainty;
  /** Undefined where the information has full rank, and there is nothing to probe for. */
  readonly probes: readonly Probe[] | undefined;
  readonly profiles: readonly Profile[] | undefined;
  /** The points that the resampled fits ended at; undefined for one that failed. */
  readonly resampled: readonly (Float64Array | undefined)[] | undefined;
}

export function parameterEstimates(
  { unknowns, experiment: { coordinates, from } }: Problem,
  { uncertainty, probes = [], profiles, resampled }: Evidence,
): { parameters: Record<string, ParameterEstimate>; undetermined: Undetermined[] } {
  const linear = unknowns.map((_, i) => uncertainty.parameter(i));
  const isLoose = (i: number): boolean => {
    const [{ value, standardError, identifiable }, ofProfile] = [linear[i], profiles?.[i].interval];
    if (Number.isNaN(standardError)) return false;
    return !identifiable || (!!ofProfile && isTooWide(ofProfile, value, unknowns[i].bounds));
  };
  const diagnosis = new Diagnosis(
    unknowns.map(({ name }) => name),
    coordinates,
  );
  const undetermined = diagnosis.findings(uncertainty.information, probes, [...unknowns.keys()].filter(isLoose));

  const entries = unknowns.map(({ name, original, kind, bounds, since }, i): [string, ParameterEstimate] => {
    const atBound = uncertainty.atBound(i);
    const cause = undetermined.find(({ parameters }) => parameters.includes(name))?.cause ?? null;
    const hasInterval = cause === null && atBound === null;
    // The standard error of a loose parameter stays, since it is large and shows how loose.
    const hasError = atBound === null && cause !== "structural" && (hasInterval || !linear[i].identifiable);
    const estimate: ParameterEstimate = {
      value: linear[i].value,
      standardError: hasError ? linear[i].standardError : Number.NaN,
      interval: hasInterval ? linear[i].interval : null,
      identifiable: cause === null,
      cause,
      kind,
      bounds: [bounds.low, bounds.high],
      atBound,
      ...(name !== original && { from: Math.max(from, since) }),
      ...(profiles && { profile: hasInterval ? profiles[i] : { ...profiles[i], interval: null } }),
    };
    const samples =
      resampled && Float64Array.from(resampled, (point) => (point ? valueAt(coordinates[i], point[i]) : Number.NaN));
    return [name, uncertainty.withBootstrap(estimate, samples)];
  });
  return { parameters: Object.fromEntries(entries), undetermined };
}
