// Points where two branches of equilibria cross, such as the threshold of an epidemic.
import type { Direction } from "../engine/rest-derivatives.js";
import { dot, plus } from "../model/vectors.js";
import { type Arc, converge } from "./curve.js";
import { RestSystem } from "./rest-system.js";
import { scaled, weightedNorm } from "./vectors.js";

/** The quadratic form of the reduced equation, a s² + 2b s t + c t² = 0, on the plane of the two tangents. */
export interface CrossingForm {
  /** Of unit length, as states and then free parameters. The first leaves the parameters alone. */
  readonly axes: readonly [Float64Array, Float64Array];
  readonly a: number;
  readonly b: number;
  readonly c: number;
  /** Whether a is zero, so that one branch leaves at right angles to the parameters. */
  readonly pitchfork: boolean;
  /** False where the two branches only come close. */
  readonly exact: boolean;
}

const NEGLIGIBLE_CURVATURE = 1e-9;
const NEGLIGIBLE_IMBALANCE = 1e-13;

/** `system` is a threshold system, and `z` solves it. */
export function crossingForm(system: RestSystem, z: Float64Array): CrossingForm | undefined {
  const point = system.pointAt(z);
  const vectors = system.characteristicAt(z, point).nullVectors(system.frame.borders);
  const second = system.crossingDirection(z, point);
  if (!vectors || !second) return undefined;
  const first: Direction = { ...vectors.right, frequency: 0, free: point.parameterSlopes.map(() => 0) };
  const count = point.state.length;
  const weights = system.weights.filter((_, i) => i !== count);
  const [u, v] = [first, second].map(({ re, free = [] }) => Float64Array.from([...re, ...Array.from(free)]));
  const [uLength, vLength] = [u, v].map((axis) => weightedNorm(weights, axis));
  const [uu, uv, vv] = system.setting.derivatives
    .multilinear(point, [
      [first, first],
      [first, second],
      [second, second],
    ])
    .map((image) => dot(vectors.left.re, image.re));
  const [a, b, c] = [uu / (uLength * uLength), uv / (uLength * vLength), vv / (vLength * vLength)];
  return {
    axes: [scaled(u, 1 / uLength), scaled(v, 1 / vLength)],
    a,
    b,
    c,
    pitchfork: Math.abs(a) <= NEGLIGIBLE_CURVATURE * Math.abs(b),
    exact: Math.abs(z[count]) <= NEGLIGIBLE_IMBALANCE * Math.hypot(a, b, c),
  };
}

export interface Junction {
  readonly z: Float64Array;
  readonly pitchfork: boolean;
  /** The tangents of the two branches. */
  readonly tangents: readonly Float64Array[];
}

/** The crossing on a stretch of a branch of equilibria, if there is one. */
export function findJunction(arc: Arc<RestSystem>): Junction | undefined {
  const middle = arc.interpolate(0.5);
  const count = middle.length - 1;
  const guess = Float64Array.from([...middle.subarray(0, count), 0, middle[count]]);
  const system = new RestSystem(arc.start.system.setting, "threshold", guess);
  const solved = converge(system, guess, (near) => system.newtonStep(near), 1);
  const form = solved && crossingForm(system, solved);
  if (!solved || !form?.exact) return undefined;
  const z = solved.filter((_, i) => i !== count);
  const distance = weightedNorm(arc.start.system.weights, plus(z, -1, middle));
  if (distance > 0.51 * arc.length + system.tolerance) return undefined;

  const { axes, a, b, c, pitchfork } = form;
  // The two roots s : t are root : a and c : root, and neither suffers cancellation.
  const root = -b - (b < 0 ? -1 : 1) * Math.sqrt(b * b - a * c);
  const tangents = [plus(scaled(axes[0], root), a, axes[1]), plus(scaled(axes[0], c), root, axes[1])];
  return { z, pitchfork, tangents: tangents.filter((tangent) => tangent.every(Number.isFinite)) };
}
