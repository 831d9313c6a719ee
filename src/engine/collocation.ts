// The host's side of assembly/orbits.
import type { ContinuationProgram } from "../codegen/continuation.js";
import { InputError } from "../model/errors.js";
import { ModelRows } from "./model-rows.js";

interface OrbitExports {
  describeOrbitModel(
    states: number,
    terms: number,
    delays: number,
    entries: number,
    rounds: number,
    tables: number,
  ): void;
  describeOrbitScheme(
    degree: number,
    abscissas: number,
    delays: number,
    linear: number,
    inputs: number,
    outputs: number,
    firstEntryRow: number,
  ): void;
  linearizeOrbit(intervals: number, mesh: number, unknowns: number, units: number): number;
  solveOrbit(normal: number, forTangent: boolean, result: number): number;
  approximateMultipliers(built: number, wanted: number, re: number, im: number): number;
}

/** assembly/orbits/outcome.ts has the same list. */
const OUTCOMES = ["done", "singular", "negative-delay", "long-history"] as const;
export type Outcome = (typeof OUTCOMES)[number];

const MOST_INTERVALS = 2_000;
const FEWEST_INTERVALS = 40;
/** The doubles that one linearization may take. */
const WORKING_MEMORY = 16e6;

/** Linear algebra about one periodic profile at a time. The first free parameter of the program is an unknown. */
export class Collocation {
  readonly degree: number;
  readonly mostIntervals: number;
  private readonly rows: ModelRows<OrbitExports>;
  private readonly addresses: Record<"mesh" | "unknowns" | "units" | "normal" | "result", number>;
  private size = 0;

  /** `abscissas` are the collocation points of an interval, in (0, 1]. */
  constructor(
    readonly program: ContinuationProgram,
    abscissas: readonly number[],
  ) {
    const { stateCount, termCount, entries, form } = program;
    const degree = abscissas.length;
    const perPoint = degree * stateCount ** 2 + entries.length + (form.delays.length + 1) * (degree + 2);
    this.degree = degree;
    this.mostIntervals = Math.min(MOST_INTERVALS, Math.floor(WORKING_MEMORY / (degree * perPoint)));
    if (this.mostIntervals < FEWEST_INTERVALS) {
      throw new InputError(`a model of ${stateCount} states is too large for periodic orbits; the limit is about 100`);
    }
    this.rows = new ModelRows(program);
    const { core, functions, inputs, outputs, firstEntryRow } = this.rows;
    const tables = core.storeIntegers([
      ...form.rates.keys(),
      ...form.terms.map(({ state }) => state),
      ...form.rates.map(() => 0),
      ...form.terms.map(({ delay }) => delay + 1),
      ...entries.map(({ row }) => row),
      ...entries.map(({ variable }) => variable),
    ]);
    const points = core.storeFloats(abscissas);
    core.exports.describeOrbitModel(
      stateCount,
      termCount,
      form.delays.length,
      entries.length,
      program.lookUpRounds,
      tables,
    );
    core.exports.describeOrbitScheme(
      degree,
      points,
      functions.delays,
      functions.linear,
      inputs,
      outputs,
      firstEntryRow,
    );
    const vector = (): number => core.allocate(8 * (this.mostIntervals * degree * stateCount + stateCount + 2));
    this.addresses = { mesh: vector(), unknowns: vector(), units: vector(), normal: vector(), result: vector() };
  }

  setParameters(values: Float64Array): void {
    this.rows.broadcast(this.program.firstParameterRow, values);
  }

  /** `unknowns` holds the states node by node, the period and the parameter; `units` has one for each kind of these. */
  linearize(mesh: Float64Array, unknowns: Float64Array, units: Float64Array): Outcome {
    const { rows, program, addresses } = this;
    if (mesh.length - 1 > this.mostIntervals)
      throw new RangeError("the mesh has more intervals than there is room for");
    this.size = unknowns.length;
    if (program.free.length > 0) rows.broadcast(program.firstParameterRow + program.free[0], unknowns.subarray(-1));
    this.write(addresses.mesh, mesh);
    this.write(addresses.unknowns, unknowns);
    this.write(addresses.units, units);
    return OUTCOMES[
      rows.core.exports.linearizeOrbit(mesh.length - 1, addresses.mesh, addresses.unknowns, addresses.units)
    ];
  }

  /** Newton's step, orthogonal to `normal`, or a tangent on its side. Neither shifts the phase. */
  solve(wanted: "step" | "tangent", normal: Float64Array): Float64Array | undefined {
    const { core } = this.rows;
    this.write(this.addresses.normal, normal);
    if (!core.exports.solveOrbit(this.addresses.normal, wanted === "tangent", this.addresses.result)) return undefined;
    return core.floats(this.addresses.result, this.size).slice();
  }

  /**
   * Approximate multipliers from a Krylov space, grown from the size of the last call to `wanted`. There are fewer
   * when they are all that there is, and none on failure.
   */
  ritzValues(built: number, wanted: number): { re: number; im: number }[] {
    const { core } = this.rows;
    const { normal, result } = this.addresses;
    const count = core.exports.approximateMultipliers(built, wanted, normal, result);
    const im = core.floats(result, count);
    return Array.from(core.floats(normal, count), (re, i) => ({ re, im: im[i] }));
  }

  private write(address: number, values: Float64Array): void {
    this.rows.core.floats(address, values.length).set(values);
  }
}
