import { stabilityProgram } from "../analysis/solvers.js";
import { compileIntegration } from "../codegen/integration.js";
import type { StabilityProgram } from "../codegen/stability.js";
import { ABI_VERSION, emitEmbeddedModel } from "../engine/abi.js";
import { coreBytes } from "../engine/core.js";
import type { IntegratorSettings } from "../engine/integration-layout.js";
import { RUN_STATUSES } from "../engine/run-status.js";
import { KINDS, STATUSES } from "../engine/stability.js";
import { dynamics } from "../model/delays.js";
import { InputError } from "../model/errors.js";
import { state } from "../model/expression.js";
import { contains } from "../model/graph.js";
import type { Model } from "../model/model.js";
import { namesOf } from "../model/names.js";
import { refuseUnknownOptions } from "../model/options.js";
import { parseExpression } from "../model/parse.js";
import { type ResultHeader, resultHeader } from "../model/record.js";
import { type CheckedSettings, checkSettings, INTEGRATOR_OPTIONS } from "../simulation/settings.js";

export interface CompileOptions extends IntegratorSettings {
  /** Expressions to sample after the states. */
  readonly observe?: readonly string[];
}

export interface Manifest extends ResultHeader<"compile", CheckedSettings> {
  readonly abiVersion: number;
  /** In the order of a parameter vector. */
  readonly parameters: readonly { readonly name: string; readonly value: number }[];
  readonly integrate: {
    /** What each sample holds, in order. */
    readonly columns: readonly string[];
    /** What each status code means. */
    readonly statuses: readonly string[];
  };
  /** Null for a model that has no `scan`; `scanRefusal` then says why. */
  readonly scan: { readonly statuses: readonly string[]; readonly kinds: readonly string[] } | null;
  readonly scanRefusal: string | null;
}

export interface CompiledModel {
  readonly core: Uint8Array<ArrayBuffer>;
  /** Works only with this `core`. */
  readonly model: Uint8Array<ArrayBuffer>;
  readonly manifest: Manifest;
}

/** Two WebAssembly modules that integrate a model and scan its stability in any host, with no code of taumap. */
export function compile(model: Model, options: CompileOptions = {}): CompiledModel {
  refuseUnknownOptions("compile", options, [...INTEGRATOR_OPTIONS, "observe"]);
  const settings = checkSettings(options);
  const { observe = [] } = options;
  const observed = observe.map((text) => parseExpression(model, text, "observe"));
  const integration = compileIntegration(model, { observe: [...model.states.map((_, i) => state(i)), ...observed] });
  const { program, refusal = null } = scanProgram(model);
  const manifest: Manifest = {
    ...resultHeader("compile", model, settings),
    abiVersion: ABI_VERSION,
    parameters: model.parameters.map(({ name, value }) => ({ name, value })),
    integrate: { columns: [...namesOf(model.states), ...observe], statuses: RUN_STATUSES },
    scan: program ? { statuses: STATUSES, kinds: KINDS } : null,
    scanRefusal: refusal,
  };
  return { core: coreBytes(), model: emitEmbeddedModel(integration, settings, program), manifest };
}

function scanProgram(model: Model): { program?: StabilityProgram; refusal?: string } {
  if (contains(dynamics(model), ({ op }) => op === "integral"))
    return { refusal: "the quadrature of a distributed delay is refined point by point, which only `map` can do" };
  try {
    return { program: stabilityProgram(model) };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}
