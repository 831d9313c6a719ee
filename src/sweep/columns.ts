// The columns of a tile share one buffer, which is what workers hand back and checkpoints store:
//
//   | first column of doubles | second … | first column of codes | second … |
import { InputError } from "../model/errors.js";
import { SWEEP_LIMITS } from "./limits.js";

/**
 * - `{}`: a number for each point.
 * - `{ width }`: that many numbers for each point. In a result it is a list, without the NaNs at its end.
 * - `{ labels }`: a code for each point, which is an index of `labels` or `NO_LABEL`. In a result it is the label.
 */
export interface ColumnSpec {
  readonly width?: number;
  readonly labels?: readonly string[];
}

export type ColumnSpecs = Readonly<Record<string, ColumnSpec>>;

/** Becomes null in a result. */
export const NO_LABEL = 255;

/** As a kernel writes them. */
export type RawColumns<Specs extends ColumnSpecs> = {
  readonly [Name in keyof Specs]: Specs[Name] extends { labels: readonly string[] } ? Uint8Array : Float64Array;
};

/** As a result holds them. */
export type ResultColumns<Specs extends ColumnSpecs> = {
  readonly [Name in keyof Specs]: Specs[Name] extends { labels: readonly (infer Label)[] }
    ? (Label | null)[]
    : Specs[Name] extends { width: number }
      ? number[][]
      : Float64Array;
};

export type ResultColumn = Float64Array | (string | null)[] | number[][];

export function bytesPerPoint(specs: ColumnSpecs): number {
  return Object.values(specs).reduce((sum, { labels, width = 1 }) => sum + (labels ? 1 : 8 * width), 0);
}

/** Refuses a result that is too large to hold. */
export function bytesInMemory(specs: ColumnSpecs, points: number): number {
  const bytes = points * bytesPerPoint(specs);
  if (bytes <= SWEEP_LIMITS.bytesInMemory) return bytes;
  const [needed, limit] = [bytes, SWEEP_LIMITS.bytesInMemory].map((size) => Math.ceil(size / 2 ** 20));
  throw new InputError(`${points} points need ${needed} MB; the limit for a result in memory is ${limit} MB`);
}

export function columnViews<Specs extends ColumnSpecs>(specs: Specs, buffer: ArrayBuffer): RawColumns<Specs> {
  const points = buffer.byteLength / bytesPerPoint(specs);
  const doublesFirst = Object.entries(specs).sort(([, a], [, b]) => Number(!!a.labels) - Number(!!b.labels));
  let offset = 0;
  const views = doublesFirst.map(([name, { labels, width = 1 }]) => {
    const view = labels ? new Uint8Array(buffer, offset, points) : new Float64Array(buffer, offset, points * width);
    offset += view.byteLength;
    return [name, view];
  });
  return Object.fromEntries(views);
}

/** A buffer in which every number is NaN and every code is `NO_LABEL`. */
export function blankColumns(specs: ColumnSpecs, points: number): ArrayBuffer {
  const buffer = new ArrayBuffer(points * bytesPerPoint(specs));
  for (const [name, view] of Object.entries(columnViews(specs, buffer)))
    view.fill(specs[name].labels ? NO_LABEL : Number.NaN);
  return buffer;
}

function decodeColumn({ labels, width }: ColumnSpec, raw: Float64Array | Uint8Array): ResultColumn {
  if (labels) {
    const texts = new Array<string | null>(raw.length);
    for (let i = 0; i < raw.length; i++) texts[i] = labels[raw[i]] ?? null;
    return texts;
  }
  if (width === undefined) return raw as Float64Array;
  return Array.from({ length: raw.length / width }, (_, point) => {
    const row = raw.subarray(point * width, (point + 1) * width);
    return Array.from(row.subarray(0, row.findLastIndex((value) => !Number.isNaN(value)) + 1));
  });
}

export function decodeColumns<Specs extends ColumnSpecs>(specs: Specs, raw: RawColumns<Specs>): ResultColumns<Specs> {
  const decoded = Object.entries(specs).map(([name, spec]) => [name, decodeColumn(spec, raw[name])]);
  return Object.fromEntries(decoded);
}
