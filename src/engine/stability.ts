import { STABILITY_FUNCTIONS, type StabilityProgram } from "../codegen/stability.js";
import { Core } from "./core.js";
import type { Complex } from "./eigenvalues.js";

/** The core's codes, then one that the host gives. */
export const STATUSES = [
  "ok",
  "unverified",
  "not-differentiable",
  "negative-delay",
  "no-equilibrium",
  "quadrature",
] as const;
export type StabilityStatus = (typeof STATUSES)[number];

export const KINDS = ["equilibrium", "disease-free", "endemic"] as const;

/** The numbers that a scan gives for each point, in order. `status` and `kind` are codes. */
export const SCAN_FIELDS = ["status", "kind", "unstableRoots", "re", "im", "r0"] as const;

export const MOST_ROOTS = 1000;
export const MOST_EQUILIBRIA = 64;

export interface Equilibrium {
  readonly kind: (typeof KINDS)[number];
  readonly state: Float64Array;
  /** False for one of a family, as where a total is conserved. The start values then choose the member. */
  readonly isolated: boolean;
}

export interface Spectrum {
  readonly status: Exclude<StabilityStatus, "no-equilibrium">;
  /** By falling real part, one of each conjugate pair, repeated by multiplicity. */
  readonly roots: readonly Complex[];
  /** Whether fewer roots are listed than were asked for, although there are more: the rest could not be verified. */
  readonly truncated: boolean;
  /** Both of a pair count. NaN unless the status is ok. */
  readonly unstableRoots: number;
  /** Those on the imaginary axis to within rounding. Their real part is given as exactly 0. */
  readonly criticalRoots: number;
  /** Every root has a negative real part. */
  readonly stable: boolean;
}

export function failedSpectrum(status: Spectrum["status"]): Spectrum {
  return { status, roots: [], truncated: true, unstableRoots: Number.NaN, criticalRoots: Number.NaN, stable: false };
}

interface StabilityExports {
  prepareStability(table: number, functions: number): void;
  followNear(values: number): void;
  findEquilibria(parameters: number, starts: number, records: number): number;
  findDiseaseFreeEquilibrium(parameters: number, record: number): number;
  findReproductionNumber(parameters: number): number;
  refineEquilibrium(parameters: number, guess: number, record: number): number;
  findRoots(parameters: number, state: number, wanted: number, result: number): number;
  scanStability(parameters: number, indices: number, count: number, points: number, length: number, out: number): void;
}

/** One instance of the core with a model linked in. */
export class StabilitySolver {
  private readonly core = new Core<StabilityExports>();
  private readonly parameters: number;
  private readonly indices: number;
  private readonly state: number;
  private readonly results: number;
  private scanRoom = { address: 0, length: 0 };

  /** `near` has a value or NaN for each state. */
  constructor(
    readonly program: StabilityProgram,
    near?: Float64Array,
  ) {
    const { core } = this;
    const linked = core.link(program.module);
    const functions = core.storeIntegers(STABILITY_FUNCTIONS.map((name) => linked[name]));
    core.exports.prepareStability(core.storeIntegers(program.table), functions);
    if (near) core.exports.followNear(core.storeFloats(near));
    this.parameters = core.allocate(8 * program.movesEquilibria.length);
    this.indices = core.allocate(4 * program.movesEquilibria.length);
    this.state = core.allocate(8 * program.states);
    this.results = core.allocate(8 * Math.max(4 + 2 * MOST_ROOTS, MOST_EQUILIBRIA * (program.states + 2)));
  }

  /** The followed equilibrium first, then those that a search from so many starts adds. */
  equilibria(parameters: ArrayLike<number>, starts: number): Equilibrium[] {
    return this.readEquilibria(
      this.core.exports.findEquilibria(this.writeParameters(parameters), starts, this.results),
    );
  }

  diseaseFree(parameters: ArrayLike<number>): Equilibrium | undefined {
    const found = this.core.exports.findDiseaseFreeEquilibrium(this.writeParameters(parameters), this.results);
    return this.readEquilibria(found)[0];
  }

  reproductionNumber(parameters: ArrayLike<number>): number {
    return this.core.exports.findReproductionNumber(this.writeParameters(parameters));
  }

  refine(parameters: ArrayLike<number>, guess: ArrayLike<number>): Equilibrium | undefined {
    const { exports } = this.core;
    const found = exports.refineEquilibrium(this.writeParameters(parameters), this.writeState(guess), this.results);
    return this.readEquilibria(found)[0];
  }

  roots(parameters: ArrayLike<number>, state: ArrayLike<number>, count: number): Spectrum {
    const { core, results } = this;
    const code = core.exports.findRoots(this.writeParameters(parameters), this.writeState(state), count, results);
    const status = STATUSES[code] as Spectrum["status"];
    if (status !== "ok") return failedSpectrum(status);
    const [unstableRoots, criticalRoots, listed, hasMore] = core.floats(results, 4);
    const parts = core.floats(results + 32, 2 * listed);
    return {
      status,
      roots: Array.from({ length: listed }, (_, i) => ({ re: parts[2 * i], im: parts[2 * i + 1] })),
      truncated: listed < count && hasMore === 1,
      unstableRoots,
      criticalRoots,
      stable: unstableRoots + criticalRoots === 0,
    };
  }

  /** `points` has a value for each of the `varied` parameters, point by point. The view lasts until the next call. */
  scan(parameters: ArrayLike<number>, varied: readonly number[], points: Float64Array): Float64Array {
    const { core } = this;
    const count = points.length / varied.length;
    const length = points.length + count * SCAN_FIELDS.length;
    if (this.scanRoom.length < length) this.scanRoom = { address: core.allocate(8 * length), length };
    const { address } = this.scanRoom;
    const results = address + points.byteLength;
    core.floats(address, points.length).set(points);
    core.integers(this.indices, varied.length).set(varied);
    core.exports.scanStability(this.writeParameters(parameters), this.indices, varied.length, address, count, results);
    return core.floats(results, count * SCAN_FIELDS.length);
  }

  private writeParameters(values: ArrayLike<number>): number {
    this.core.floats(this.parameters, this.program.movesEquilibria.length).set(values);
    return this.parameters;
  }

  private writeState(values: ArrayLike<number>): number {
    this.core.floats(this.state, this.program.states).set(values);
    return this.state;
  }

  private readEquilibria(count: number): Equilibrium[] {
    const width = this.program.states + 2;
    return Array.from({ length: count }, (_, i) => {
      const record = this.core.floats(this.results + 8 * i * width, width);
      return { kind: KINDS[record[0]], state: record.slice(2), isolated: record[1] === 1 };
    });
  }
}
