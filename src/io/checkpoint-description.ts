// What a checkpoint says about its sweep, and how two sweeps are told apart.
import { createHash } from "node:crypto";
import { CORE_BASE64 } from "../generated/core.js";
import { VERSION } from "../generated/version.js";
import { InputError } from "../model/errors.js";
import { checkNumber } from "../model/options.js";
import type { ResultHeader } from "../model/record.js";
import { type AxisList, type AxisRange, compactAxis } from "../sweep/axis.js";
import type { ColumnSpecs } from "../sweep/columns.js";
import type { GridSweep } from "../sweep/grid-sweep.js";
import { SWEEP_LIMITS } from "../sweep/limits.js";
import type { Tiling } from "../sweep/sweep.js";
import { checkHeader } from "./result-header.js";
import { reasonOf } from "./system-error.js";

/** Part `shard` of `shards`, counted from 1. */
export interface Share {
  readonly shard: number;
  readonly shards: number;
}

export const WHOLE: Share = { shard: 1, shards: 1 };

export interface Description extends Tiling, Share {
  readonly header: ResultHeader;
  readonly axes: readonly (AxisRange | AxisList)[];
  readonly columns: ColumnSpecs;
  /** Another build of the numerics may give other bits. */
  readonly engine: string;
}

const sha256 = (text: string): string => createHash("sha256").update(text).digest("hex");

export function describeSweep(sweep: GridSweep<ResultHeader, ColumnSpecs>, share: Share): Description {
  const { header, axes, columns, points, tileSize } = sweep;
  const engine = `${VERSION}+${sha256(CORE_BASE64).slice(0, 12)}`;
  return { header, axes: axes.map(compactAxis), columns, points, tileSize, engine, ...share };
}

/** All that shapes the bits, by what a message calls it. The model's name is left out: a file may be moved. */
function aspects({ header, axes, columns, points, tileSize, engine }: Description): [string, string][] {
  const { source, parameters, init, tables } = header.model;
  const sorted = (record: object = {}): unknown => Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.entries({
    "another command": header.command,
    "another model": source.replaceAll("\r\n", "\n"),
    "other parameter or start values": [parameters, sorted(init), sorted(tables)],
    "another grid": [axes, points],
    "other settings": header.settings ?? null,
    "another version of taumap": [engine, columns, tileSize],
  }).map(([aspect, value]) => [aspect, JSON.stringify(value)]);
}

export function sweepId(description: Description): string {
  return sha256(JSON.stringify(aspects(description)));
}

/** Such as `another grid`, or undefined if both are parts of one sweep. */
export function difference(a: Description, b: Description): string | undefined {
  const others = aspects(b);
  return aspects(a).find(([, value], i) => value !== others[i][1])?.[0];
}

export function checkDescription(text: string, path: string): Description {
  try {
    const description: Description = JSON.parse(text);
    const { header, axes, columns, points, tileSize, shard, shards } = description;
    checkHeader(header, path);
    const count = (name: string, value: number, max: number): number =>
      checkNumber(name, value, { integer: true, min: 1, max });
    count("shard", shard, count("shards", shards, SWEEP_LIMITS.shards));
    count("tileSize", tileSize, SWEEP_LIMITS.points);
    count("columns", Object.keys(columns).length, Number.MAX_SAFE_INTEGER);
    for (const { width = 1 } of Object.values(columns)) count("width", width, SWEEP_LIMITS.points);
    const onAxes = axes.reduce((product, axis) => product * ("values" in axis ? axis.values.length : axis.count), 1);
    if (count("points", points, SWEEP_LIMITS.points) !== onAxes) throw new Error("its axes do not fit its points");
    return description;
  } catch (error) {
    if (error instanceof InputError && error.message.startsWith(path)) throw error;
    throw new InputError(`${path} is damaged: ${reasonOf(error)}`);
  }
}
