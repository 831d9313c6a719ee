// What the integrator knows about the model and the settings. src/engine/integration-layout.ts writes both.
import { Integers } from "../memory";

/** The model's functions, in the order of its module's exports. The integrands follow the last. */
export const enum Kernel {
  Setup,
  History,
  Rates,
  Watch,
  MayChange,
  Assignments,
  Observe,
  Jacobian,
  FirstIntegrand,
}

export const enum EventKind {
  At,
  Every,
  When,
}

export const enum Method {
  Auto,
  Explicit,
  Implicit,
}

@unmanaged
export class Program {
  states: i32;
  parameters: i32;
  /** Subexpressions that depend on the parameters alone. */
  constants: i32;
  /** States that are read with a delay. */
  columns: i32;
  /** Distinct constant delays. */
  lags: i32;
  /** The time, then the values read through the lags. */
  pastRows: i32;
  /** Comparisons and floors, each locked to a mode during a step. */
  switches: i32;
  /** Look-up times that vary, and so cross past discontinuities at times that must be searched for. */
  tracks: i32;
  /** The varying values that switches and tracks are computed from. */
  signals: i32;
  events: i32;
  observables: i32;
  jacobianEntries: i32;
  /** Look-up times that have entries in the Jacobian. */
  jacobianTimes: i32;
  /** Times at which the history function switches. */
  historyBreaks: i32;
  /** The most rows that any kernel writes. */
  resultRows: i32;
  /** Discontinuities are followed until they are in this derivative. */
  highestOrder: i32;
  /** States from here on are the tangent vector of the Lyapunov exponent. */
  firstTangent: i32;
  /** States from here to `firstTangent` are parameters that events change. */
  firstHidden: i32;
  historyVaries: i32;
  /** Whether the rates depend on time other than through switches and delays. */
  isForced: i32;
  /** Whether any look-up is made by calling back into the core. */
  hasFreeLookups: i32;
  // The host writes the lists below as offsets from the start of the program.
  columnStates: Integers;
  /** For each lag: its first column, an even number of columns, and its first row among the past rows. */
  lagSpans: Integers;
  /** For each event: its kind, and the end of its entries in `assignedStates`. */
  eventTable: Integers;
  assignedStates: Integers;
  /** For each entry: the rate, the state, and the look-up time or −1 for the present. */
  jacobianTable: Integers;
  /** For each observable: the state that it is, or −1. */
  observedStates: Integers;
}

const LIST_COUNT = 6;

@unmanaged
export class Settings {
  start: f64;
  rtol: f64;
  atol: f64;
  maxStep: f64;
  maxSteps: f64;
  method: f64;
  /** A run has diverged when a state is this many times larger than all were at the start. */
  growthLimit: f64;
}

// Static, so that reading a field is one load from a fixed address.
export const program = changetype<Program>(memory.data(offsetof<Program>(), 16));
export const settings = changetype<Settings>(memory.data(offsetof<Settings>(), 16));
export let firstKernel = 0;

export function loadProgram(programAddress: usize, settingsAddress: usize, firstFunction: i32): void {
  memory.copy(changetype<usize>(program), programAddress, offsetof<Program>());
  memory.copy(changetype<usize>(settings), settingsAddress, offsetof<Settings>());
  const lists = Integers.at(changetype<usize>(program) + offsetof<Program>("columnStates"));
  for (let i = 0; i < LIST_COUNT; i++) lists[i] = i32(programAddress) + 4 * lists[i];
  firstKernel = firstFunction;
}
