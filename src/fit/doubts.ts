// Reasons to trust a finished fit less.
import { valueAt } from "./coordinates.js";
import type { Warning } from "./data.js";
import type { Evidence } from "./parameter-estimates.js";
import { Predictor } from "./predictor.js";
import type { Problem } from "./problem.js";
import type { ProfilePoint } from "./profile.js";
import type { FitResult } from "./result.js";

const shown = (value: number): number => Number(value.toPrecision(5));

/** A second minimum that fits as well, which intervals about the first know nothing of. */
function rivalWarnings(
  { unknowns, experiment }: Problem,
  { uncertainty }: Evidence,
  parameters: FitResult["parameters"],
  ends: readonly (ProfilePoint | undefined)[],
): Warning[] {
  for (const end of ends) {
    if (!end || end.objective > uncertainty.best.objective + uncertainty.rise) continue;
    for (const [i, { name }] of unknowns.entries()) {
      const { interval, profile } = parameters[name];
      if (!interval) continue;
      const [[low, high], value] = [profile?.interval ?? interval, valueAt(experiment.coordinates[i], end.point[i])];
      // A search that stopped short of an almost exact fit is not a second minimum.
      const margin = Math.max(high - low, 1e-3 * Math.abs(value));
      if (value > low - margin && value < high + margin) continue;
      const message = `${name} = ${shown(value)} fits about as well (objective ${shown(end.objective)}), far outside its interval; the intervals describe one minimum only`;
      return [{ code: "second-minimum", message }];
    }
  }
  return [];
}

export function doubts(
  problem: Problem,
  evidence: Evidence,
  parameters: FitResult["parameters"],
  ends: readonly (ProfilePoint | undefined)[],
): Warning[] {
  const { best, rise } = evidence.uncertainty;
  const warnings = rivalWarnings(problem, evidence, parameters, ends);
  const warn = (code: string, message: string): number => warnings.push({ code, message });
  if (!ends[0]) {
    const reason = new Predictor(problem.experiment).explainFailure(problem.start);
    warn("first-start-failed", `the fit comes from a random start, since from the model's own values ${reason}`);
  }
  const pinned = Object.entries(parameters).filter(([, { atBound }]) => atBound !== null);
  if (pinned.length > 0) {
    const names = pinned.map(([name, { value }]) => `${name} = ${shown(value)}`).join(", ");
    warn("at-bound", `at a bound: ${names}; the other estimates depend on where the bounds are`);
  }
  const lowestOfProfiles = Math.min(...(evidence.profiles ?? []).flatMap(({ objectives }) => [...objectives]));
  if (lowestOfProfiles < best.objective - rise / 20) {
    warn("better-minimum", `a profile reached the lower objective ${shown(lowestOfProfiles)}; try more --starts`);
  }
  const failed = evidence.resampled?.filter((point) => !point).length ?? 0;
  if (failed > 0) warn("failed-resamples", `${failed} of the bootstrap's fits could not be run, and are left out`);
  if (evidence.probes?.length === 0) {
    warn(
      "structure-untested",
      "the model could not be run at random values, so a structural cause is not told from a practical one",
    );
  }
  return warnings;
}
