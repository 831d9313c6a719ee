import type { IntegrationProgram } from "../codegen/integration.js";
import type { Place } from "../model/errors.js";

/** In the order of `Status` in assembly/integration/lane.ts. */
export const RUN_STATUSES = [
  "ok",
  "diverged",
  "not-finite",
  "step-too-small",
  "too-many-steps",
  "bad-delay",
  "future-lookup",
  "endless-events",
  "quadrature-failed",
  "history-too-long",
] as const;

export type RunStatus = (typeof RUN_STATUSES)[number];

export interface RunOutcome {
  readonly status: RunStatus;
  /** The time that the run reached. */
  readonly endTime: number;
  readonly steps: number;
  readonly rejectedSteps: number;
  readonly implicitSteps: number;
  /** The look-up, lag or event that a failure is about, or −1. */
  readonly culprit: number;
}

export const OUTCOME_FIELDS = 6;

export function readOutcome(fields: Float64Array, run: number): RunOutcome {
  const [code, endTime, steps, rejectedSteps, implicitSteps, culprit] = fields.subarray(
    OUTCOME_FIELDS * run,
    OUTCOME_FIELDS * (run + 1),
  );
  return { status: RUN_STATUSES[code], endTime, steps, rejectedSteps, implicitSteps, culprit };
}

const where = (place: Place): string => `${place.file}:${place.line}:${place.column}`;
const quote = (place: Place | undefined): string => (place ? `${place.text} (${where(place)})` : "a look-up");

/** Why a run stopped, in words; null for one that did not fail. */
export function explainOutcome(
  { status, endTime, steps, culprit }: RunOutcome,
  { places }: IntegrationProgram,
): string | null {
  const at = `at t = ${Number(endTime.toPrecision(7))}`;
  switch (status) {
    case "ok":
      return null;
    case "diverged":
      return `the solution diverged ${at}`;
    case "not-finite":
      return `the equations give no finite value ${at}; look for a division by 0, or a root, power or logarithm of a negative number`;
    case "step-too-small":
      return `the step fell to rounding level ${at}; the solution may have a singularity there`;
    case "too-many-steps":
      return `the run was still ${at} after ${steps} steps; raise --max-steps (maxSteps) or loosen the tolerances`;
    case "bad-delay":
      return `the delay of ${quote(places.lags[culprit])} is negative or not finite`;
    case "future-lookup":
      return `${quote(places.terms[culprit])} looks into the future ${at}; a delay cannot be negative`;
    case "endless-events":
      return culprit >= 0
        ? `the event at ${where(places.events[culprit])} fires without end ${at}`
        : `a switch flips back and forth without end ${at} (a sliding mode); smooth it, for example with tanh`;
    case "quadrature-failed":
      return `${quote(places.terms[culprit])} does not reach the tolerance ${at}; its integrand may be singular`;
    case "history-too-long":
      return culprit >= 0
        ? `${quote(places.terms[culprit])} reaches ${at} over four times further back than any delay before it, and that history is gone`
        : `the history within one delay passed the limit of 64 MB ${at}; loosen the tolerances or shorten the delay`;
  }
}
