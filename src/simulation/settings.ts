import { DEFAULT_SETTINGS, type IntegratorSettings, METHODS } from "../engine/integration-layout.js";
import { InputError, ModelError } from "../model/errors.js";
import { evaluate } from "../model/evaluate.js";
import { type Model, parameterValues } from "../model/model.js";
import { checkChoice, checkNumber } from "../model/options.js";

export const INTEGRATOR_OPTIONS = ["from", "rtol", "atol", "method", "maxStep", "maxSteps"] as const;

/** `maxStep` is absent when there is no limit. */
export type CheckedSettings = Required<Omit<IntegratorSettings, "maxStep">> & Pick<IntegratorSettings, "maxStep">;

const TIGHTEST_RTOL = 1e-14;
const MOST_STEPS = 1e9;

export function checkSettings({ from, rtol, atol, method, maxStep, maxSteps }: IntegratorSettings): CheckedSettings {
  return {
    from: checkNumber("from", from ?? DEFAULT_SETTINGS.from),
    rtol: checkNumber("rtol", rtol ?? DEFAULT_SETTINGS.rtol, { min: TIGHTEST_RTOL, max: 0.1 }),
    atol: checkNumber("atol", atol ?? DEFAULT_SETTINGS.atol, { above: 0 }),
    method: checkChoice("method", method ?? DEFAULT_SETTINGS.method, METHODS),
    maxSteps: checkNumber("maxSteps", maxSteps ?? DEFAULT_SETTINGS.maxSteps, {
      min: 1,
      max: MOST_STEPS,
      integer: true,
    }),
    ...(maxStep === undefined ? {} : { maxStep: checkNumber("maxStep", maxStep, { above: 0 }) }),
  };
}

/** Checks the end of a run, and refuses at once what is sure to pass the limit on steps. */
export function checkUntil(model: Model, until: unknown, { from, maxStep, maxSteps }: CheckedSettings): number {
  const end = checkNumber("until", until, { above: from });
  const limit = `the limit is ${maxSteps} steps`;
  if (maxStep !== undefined && (end - from) / maxStep > maxSteps) {
    throw new InputError(`maxStep = ${maxStep} needs ${Math.ceil((end - from) / maxStep)} steps; ${limit}`);
  }
  for (const { kind, trigger, place } of model.events) {
    if (kind !== "every") continue;
    const [period] = evaluate([trigger], { parameters: parameterValues(model) });
    if (!(period > 0))
      throw new ModelError(`an event every ${period} would fire without end; the period must be above 0`, place);
    if ((end - from) / period > maxSteps) {
      throw new ModelError(`this event would fire ${Math.floor((end - from) / period)} times; ${limit}`, place);
    }
  }
  return end;
}
