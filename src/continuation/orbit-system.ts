// The collocation equations of a periodic orbit on one mesh, and the choice of that mesh.
//
//   unknowns:  | states node by node | period | parameter |
import type { Collocation, Outcome } from "../engine/collocation.js";
import { checkNumber } from "../model/options.js";
import { correct, inSystem, type Station, type System } from "./curve.js";
import type { Mesh } from "./mesh.js";
import { unitVector } from "./vectors.js";

export type OrbitStation = Station<OrbitSystem>;

/** What all the orbits of one branch share. */
export interface OrbitFamily {
  readonly collocation: Collocation;
  /** The least unit of each state: about the swing at which its orbits stop being small. */
  readonly floors: Float64Array;
  readonly parameterUnit: number;
  /** The error allowed in each state, as a part of its swing. */
  readonly rtol: number;
}

/** Of the polynomials. A high degree keeps the mesh short, and the history with it. */
export const DEGREE = 6;
/** A state that hardly moves is held to the accuracy of this part of its unit. */
const LEAST_SWING = 1e-3;
/** A new mesh aims below the tolerance, so that it lasts for some steps. */
const ERROR_MARGIN = 0.1;
const MESH_ROUNDS = 8;
const PATIENCE = 2;

export class OrbitSystem implements System {
  readonly tolerance = 1e-8;
  readonly weights: Float64Array;
  /** Of each state, then of the period and the parameter. */
  readonly units: Float64Array;
  /** How the last linearization ended. */
  outcome: Outcome = "done";

  constructor(
    readonly family: OrbitFamily,
    readonly mesh: Mesh,
    centre: Float64Array,
  ) {
    const { min, max } = mesh.roughRange(centre);
    const count = mesh.stateCount;
    const swings = family.floors.map((floor, i) => Math.max(floor, max[i] - min[i]));
    const shares = mesh.shares();
    this.units = Float64Array.from([...swings, periodOf(centre), family.parameterUnit]);
    this.weights = centre.map((_, i) => {
      const beyond = i - mesh.nodeCount * count;
      return beyond < 0
        ? shares[Math.floor(i / count)] / (count * swings[i % count] ** 2)
        : this.units[count + beyond] ** -2;
    });
  }

  linearize(z: Float64Array): boolean {
    this.outcome = this.family.collocation.linearize(this.mesh.edges, z, this.units);
    return this.outcome === "done";
  }

  newtonStep(z: Float64Array, normal: Float64Array): Float64Array | undefined {
    return this.linearize(z) ? this.family.collocation.solve("step", normal) : undefined;
  }

  nullVector(normal: Float64Array): Float64Array | undefined {
    return this.family.collocation.solve("tangent", normal);
  }

  convert(vector: Float64Array, { mesh }: OrbitSystem): Float64Array {
    return mesh === this.mesh ? vector : this.mesh.sample((phase) => mesh.statesAt(vector, phase), vector.subarray(-2));
  }

  /** What errors in each state are measured against. */
  swings(z: Float64Array): Float64Array {
    const { min, max } = this.mesh.roughRange(z);
    return max.map((high, i) => Math.max(high - min[i], LEAST_SWING * this.units[i]));
  }

  /** The largest swing of a state, as a part of its unit. */
  size(z: Float64Array): number {
    const { min, max } = this.mesh.roughRange(z);
    return Math.max(...max.map((high, i) => (high - min[i]) / this.units[i]));
  }
}

/** Units from typical swings. A state that swings less than the others, for its size, gets their relative swing. */
export function unitFloors(swings: Float64Array, sizes: Float64Array): Float64Array {
  const relative = Math.min(1, Math.max(...swings.map((swing, i) => swing / sizes[i])));
  return swings.map((swing, i) => Math.max(swing, relative * sizes[i]));
}

export function checkTolerance(rtol: unknown): number {
  return checkNumber("rtol", rtol ?? 1e-6, { min: 1e-11, max: 1e-2 });
}

export function periodOf(z: Float64Array): number {
  return z[z.length - 2];
}

export function parameterOf(z: Float64Array): number {
  return z[z.length - 1];
}

/** Solves for the orbit near a guess, at the guess's value of the parameter. */
export function correctInPlace(system: OrbitSystem, guess: Float64Array): OrbitStation | undefined {
  const station = correct(system, guess, unitVector(guess.length, guess.length - 1), PATIENCE);
  station?.z.set(guess.subarray(-1), guess.length - 1);
  return station;
}

/** The same orbit, solved again on another mesh. `pinned` keeps the parameter, which is not possible at a fold. */
export function onMesh(station: OrbitStation, mesh: Mesh, pinned: boolean): OrbitStation | undefined {
  const { system, z } = station;
  if (mesh.intervalCount > system.family.collocation.mostIntervals) return undefined;
  const guess = mesh.sample((phase) => system.mesh.statesAt(z, phase), z.subarray(-2));
  const moved = inSystem(new OrbitSystem(system.family, mesh, guess), station);
  if (!pinned) return correct(moved.system, guess, moved.tangent, PATIENCE);
  const solved = correctInPlace(moved.system, guess);
  return solved && { ...solved, tangent: moved.tangent };
}

/** The orbit on a mesh whose estimated error is within the tolerance, and that is not much finer than it needs. */
export function adapted(start: OrbitStation, pinned: boolean): OrbitStation | "too-fine" | "lost" {
  const { rtol, collocation } = start.system.family;
  let station = start;
  for (let round = 0; round < MESH_ROUNDS; round++) {
    const { system, z } = station;
    const errors = system.mesh.errors(z, system.swings(z));
    const demand = system.mesh.demand(errors, ERROR_MARGIN * rtol);
    const needed = Math.ceil(demand.reduce((total, count) => total + count));
    const present = system.mesh.intervalCount;
    if (Math.max(...errors) <= rtol && (round > 0 || needed > 0.7 * present)) return station;
    // An estimate from a poor mesh is poor, so the count changes by stages, and it rises if moving the edges fails.
    const intervals = Math.min(4 * present, Math.max(needed, round > 1 ? Math.ceil(1.3 * present) : 0));
    if (intervals > collocation.mostIntervals / 2) return "too-fine";
    const next = onMesh(station, system.mesh.redistributed(demand, intervals), pinned);
    if (!next) return "lost";
    station = next;
  }
  return "too-fine";
}
