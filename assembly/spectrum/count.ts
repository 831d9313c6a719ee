// Counts the roots of a block by the argument principle. Roots come in conjugate pairs, so half a contour is enough.
import { complex, squaredModulus } from "../linear-algebra/complex";
import { argument, TURN } from "./angle";
import { Block } from "./block";
import { matrixPhaseChange, matrixRootRadius } from "./characteristic-matrix";
import { countByCrossings } from "./crossings";
import { polynomialPhaseChange, polynomialRootRadius } from "./polynomial-phase";
import { IN_DOUBT } from "./positive-roots";

/** A root lies on the contour, to rounding, or the effort ran out. */
export const UNCOUNTED = -1;

/** A bound on the modulus of the roots right of a line. */
export function rootRadius(block: Block, line: f64): f64 {
  return block.isExpanded ? polynomialRootRadius(block, line) : matrixRootRadius(block, line);
}

function phaseChange(block: Block, from: v128, to: v128): f64 {
  // Positions are measured from the start, so the end nearer 0 makes the better one.
  if (squaredModulus(to) < squaredModulus(from)) return -phaseChange(block, to, from);
  const change = block.isExpanded ? polynomialPhaseChange(block, from, to) : NaN;
  return isNaN(change) ? matrixPhaseChange(block, from, to) : change;
}

function toCount(value: f64): i32 {
  return value > -0.5 && value < 1e9 ? i32(nearest(value)) : UNCOUNTED;
}

/** Beyond the root radius the argument is that of λⁿ to within π/2, which closes the contour. */
export function countRightOf(block: Block, line: f64): i32 {
  const crossed = countByCrossings(block, line);
  if (crossed !== IN_DOUBT) return crossed;
  const radius = rootRadius(block, line);
  if (line > radius) return 0;
  if (!(radius < 1e100)) return UNCOUNTED;
  const top = complex(line, radius > 0 ? radius : block.rate);
  return toCount((f64(block.size) * argument(top) - phaseChange(block, complex(line, 0), top)) / Math.PI);
}

/** The roots in a box and in its mirror image. With `bottom` at 0 the two are one box, real roots included. */
export function countInBox(block: Block, left: f64, right: f64, bottom: f64, top: f64): i32 {
  let change =
    phaseChange(block, complex(right, bottom), complex(right, top)) +
    phaseChange(block, complex(right, top), complex(left, top)) +
    phaseChange(block, complex(left, top), complex(left, bottom));
  if (bottom > 0) change += phaseChange(block, complex(left, bottom), complex(right, bottom));
  return toCount((2 * change) / TURN);
}
