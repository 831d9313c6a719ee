import { METHODS } from "../engine/integration-layout.js";
import { flag } from "./flags.js";

/** For the commands that integrate, beside --rtol and --atol. */
export const INTEGRATOR_FLAGS = {
  from: flag.number("T0", "the start time (default: 0)"),
  method: flag.choice(METHODS, "explicit is Dormand-Prince, implicit is Radau IIA for stiff models (default: auto)"),
  maxStep: flag.number("H", "the longest step (default: no limit)"),
  maxSteps: flag.number("count", "the most steps in a run (default: 1e7)"),
};

/** For the commands that judge long runs. */
export const LONG_RUN_FLAGS = {
  until: flag.required(flag.number("T", "the time at which each run ends")),
  transient: flag.number("T1", "the time before which a run is ignored (default: half way)"),
  observe: flag.text("expr", "the expression whose peaks are followed (default: the first state)"),
};
