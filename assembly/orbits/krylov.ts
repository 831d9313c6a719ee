// Arnoldi's orthonormal basis of a Krylov space. The monodromy operator is compact, so a few dozen vectors capture it
// however fine the mesh is.
import { dot, fillRow, subtractMultiple } from "../linear-algebra/rows";
import { Floats } from "../memory";
import { scratchFloats } from "./scratch";

export const MOST_VECTORS = 400;

let stride = 0;
let basis: Floats = Floats.at(0);
let hessenberg: Floats = Floats.at(0);

export function reserveKrylovSpace(length: i32): void {
  const vectors = min(length, MOST_VECTORS) + 1;
  stride = length;
  basis = scratchFloats(vectors * length);
  hessenberg = scratchFloats((vectors * (vectors + 3)) / 2);
}

/** @inline */
export function basisVector(index: i32): Floats {
  return basis.from(index * stride);
}

/** The operator's image of a basis vector, in the basis: `index` + 2 numbers. @inline */
export function hessenbergColumn(index: i32): Floats {
  return hessenberg.from((index * (index + 3)) / 2);
}

/** Returns the length that the vector had. */
export function normalize(vector: Floats, length: i32): f64 {
  const norm = sqrt(dot(vector, vector, length));
  if (norm > 0) for (let i = 0; i < length; i++) vector[i] = vector[i] / norm;
  return norm;
}

/** Makes basis vector `index` orthonormal to those before it, and writes its `index` + 1 components. */
export function orthonormalize(index: i32, length: i32, components: Floats): void {
  const vector = basisVector(index);
  fillRow(components, 0, index);
  // The images soon lie almost wholly in the space, and one pass would leave mostly rounding error.
  for (let pass = 0; pass < 2; pass++) {
    for (let i = 0; i < index; i++) {
      const component = dot(basisVector(i), vector, length);
      subtractMultiple(vector, basisVector(i), component, length);
      components[i] = components[i] + component;
    }
  }
  components[index] = normalize(vector, length);
}
