// The roots that are known at the present point, by falling real part. Of a conjugate pair it holds the upper one.
import { complex, imaginary, modulus, real } from "../linear-algebra/complex";
import { sub } from "../math/vector";
import { allocate } from "../memory";
import { Block } from "./block";

export const ROOT_CAPACITY = 4096;

@unmanaged
export class Root {
  value: v128;
  /** How far it moved from the point before, which predicts where it goes next. */
  drift: v128;
  /** Within this distance there is no other root, and the true one is no further. */
  radius: f64;
  /** A real part up to this size cannot be told from 0. */
  noise: f64;
  multiplicity: i32;
  block: Block;
}

const ROOT_BYTES: usize = 64;

let roots: usize = 0;
let earlierRoots: usize = 0;
export let rootCount = 0;

export function prepareRootList(): void {
  roots = allocate(usize(ROOT_CAPACITY) * ROOT_BYTES);
  earlierRoots = allocate(usize(ROOT_CAPACITY) * ROOT_BYTES);
}

/** @inline */
export function rootAt(index: i32): Root {
  return changetype<Root>(roots + usize(index) * ROOT_BYTES);
}

/** @inline */
export function earlierRootAt(index: i32): Root {
  return changetype<Root>(earlierRoots + usize(index) * ROOT_BYTES);
}

/** Empties the list. What it held stays readable through `earlierRootAt`. */
export function startNewList(): void {
  const kept = earlierRoots;
  earlierRoots = roots;
  roots = kept;
  rootCount = 0;
}

/** @inline */
function moveRoot(to: i32, from: i32): void {
  const target = changetype<usize>(rootAt(to));
  const source = changetype<usize>(rootAt(from));
  for (let offset: usize = 0; offset < ROOT_BYTES; offset += 16)
    v128.store(target + offset, v128.load(source + offset));
}

/** Returns the new root, or null when it is known already. A cluster replaces the roots that it covers. */
export function addRoot(block: Block, z: v128, multiplicity: i32, radius: f64, noise: f64): Root | null {
  const value = complex(real(z), abs(imaginary(z)) <= radius / 2 ? 0 : abs(imaginary(z)));
  for (let i = rootCount - 1; i >= 0; i--) {
    const known = rootAt(i);
    if (known.block !== block || modulus(sub(known.value, value)) > known.radius + radius) continue;
    if (known.multiplicity >= multiplicity) return null;
    rootCount--;
    for (let j = i; j < rootCount; j++) moveRoot(j, j + 1);
  }
  if (rootCount === ROOT_CAPACITY) return null;
  let place = rootCount++;
  for (; place > 0 && real(rootAt(place - 1).value) < real(value); place--) moveRoot(place, place - 1);
  const root = rootAt(place);
  root.value = value;
  root.drift = complex(0, 0);
  root.radius = radius;
  root.noise = noise;
  root.multiplicity = multiplicity;
  root.block = block;
  return root;
}

/** How many roots it stands for, its conjugate included. @inline */
export function weightOf(root: Root): i32 {
  return imaginary(root.value) === 0 ? root.multiplicity : 2 * root.multiplicity;
}

/** The known roots of a block that `countInBox` counts. */
export function knownInBox(block: Block, left: f64, right: f64, bottom: f64, top: f64): i32 {
  let count = 0;
  for (let i = 0; i < rootCount && real(rootAt(i).value) > left; i++) {
    const root = rootAt(i);
    const height = imaginary(root.value);
    if (root.block === block && real(root.value) < right && height >= bottom && height < top) count += weightOf(root);
  }
  return count;
}

/** @inline */
export function knownRightOf(block: Block, line: f64): i32 {
  return knownInBox(block, line, Infinity, 0, Infinity);
}

/** Whether it lies on the imaginary axis, to rounding. @inline */
export function isCritical(root: Root): bool {
  return abs(real(root.value)) <= 4 * root.noise;
}

/** How many lines of a result lie right of a line: one for each pair, repeated by multiplicity. */
export function listedRightOf(line: f64): i32 {
  let count = 0;
  for (let i = 0; i < rootCount && real(rootAt(i).value) > line; i++) count += rootAt(i).multiplicity;
  return count;
}

/** The real part of the last root that is wanted, or NaN when too few are known. */
export function lastWanted(wanted: i32): f64 {
  for (let i = 0, listed = 0; i < rootCount; i++) {
    listed += rootAt(i).multiplicity;
    if (listed >= wanted) return real(rootAt(i).value);
  }
  return NaN;
}

/** A line `gap` left of `edge`, or nearer or further so as to keep clear of the known roots. */
export function clearLine(edge: f64, gap: f64): f64 {
  let right = edge;
  for (let i = 0; i < rootCount; i++) {
    const root = rootAt(i);
    const left = real(root.value) + 2 * root.radius;
    if (left < right - gap / 64) return max(right - gap, (left + right) / 2);
    right = min(right, real(root.value) - 2 * root.radius);
  }
  return right - gap;
}
