// The normal form z′ = λz + c₁ z|z|² at a Hopf point, where the state is near x + 2 Re(zq). The formula for c₁ is that
// of Diekmann, van Gils, Verduyn Lunel and Walther (Delay Equations, 1995, chapter X).
import type { ComplexVector, Direction, RestPoint } from "../engine/rest-derivatives.js";
import { Characteristic } from "./characteristic.js";
import type { Setting } from "./setting.js";
import type { PointDetails } from "./types.js";
import {
  type Complex,
  complexDot,
  complexScaled,
  conjugate,
  moduli,
  modulus,
  realVector,
  reciprocal,
} from "./vectors.js";

export interface NormalForm {
  readonly omega: number;
  /** The eigenvector, with ‖q‖₂ = 1. */
  readonly q: ComplexVector;
  /** The adjoint eigenvector, with pΔ′(iω)q = 1. */
  readonly p: ComplexVector;
  /** The second-order terms of the centre manifold: those of z²/2 and of |z|². */
  readonly h20: ComplexVector;
  readonly h11: ComplexVector;
  readonly c1: Complex;
  /** Whether Re c₁ is lost in the rounding of its terms. */
  readonly degenerate: boolean;
}

const CANCELLATION = 1e-10;

/** Undefined where there is none: 0 or 2iω is a root too, or the model is not smooth. */
export function normalForm(setting: Setting, point: RestPoint, omega: number): NormalForm | undefined {
  const critical = new Characteristic(setting, point, omega);
  const vectors = critical.nullVectors();
  if (!vectors || setting.bench.isAtSwitch?.(point.parameters, point.state)) return undefined;
  const q = complexScaled(vectors.right, { re: 1 / Math.hypot(...moduli(vectors.right)), im: 0 });
  const p = complexScaled(vectors.left, reciprocal(critical.slopeBetween({ ...vectors, right: q })));
  const wave: Direction = { ...q, frequency: omega };
  const mirror: Direction = { ...conjugate(q), frequency: -omega };

  const { derivatives } = setting;
  const [doubled, rectified] = derivatives.multilinear(point, [
    [wave, wave],
    [wave, mirror],
  ]);
  const h20 = new Characteristic(setting, point, 2 * omega).solve(doubled)?.vector;
  const h11 = new Characteristic(setting, point, 0).solve(rectified)?.vector;
  if (!h20 || !h11) return undefined;
  const terms = [
    ...derivatives.multilinear(point, [
      [mirror, { ...h20, frequency: 2 * omega }],
      [wave, { ...h11, frequency: 0 }],
    ]),
    ...derivatives.multilinear(point, [[wave, wave, mirror]]),
  ].map((vector) => complexDot(p, vector));
  const [a, b, c] = terms;
  const c1 = { re: (a.re + 2 * b.re + c.re) / 2, im: (a.im + 2 * b.im + c.im) / 2 };
  if (!Number.isFinite(modulus(c1))) return undefined;
  return { omega, q, p, h20, h11, c1, degenerate: Math.abs(c1.re) <= CANCELLATION * Math.max(...terms.map(modulus)) };
}

/** The coefficients of Hassard, Kazarinoff and Wan (1981), in the first free parameter. */
export function unfolding(setting: Setting, point: RestPoint, form: NormalForm): { mu2: number; t2: number } {
  const { omega, q, p, c1 } = form;
  const drift = new Characteristic(setting, point, 0).solve(realVector(point.parameterSlopes[0]))?.vector;
  if (!drift) return { mu2: Number.NaN, t2: Number.NaN };
  const along: Direction = { ...drift, frequency: 0, free: [1] };
  const rootSlope = complexDot(p, setting.derivatives.multilinear(point, [[{ ...q, frequency: omega }, along]])[0]);
  const mu2 = -c1.re / rootSlope.re;
  return { mu2, t2: -(c1.im + mu2 * rootSlope.im) / omega };
}

/** `simple` says that no other root shares the frequency; `otherwiseStable`, that none is unstable. */
export function describeHopf(
  setting: Setting,
  point: RestPoint,
  omega: number,
  { simple, otherwiseStable }: { simple: boolean; otherwiseStable: boolean },
): PointDetails {
  const form = simple ? normalForm(setting, point, omega) : undefined;
  if (!form) {
    const why = simple
      ? "the model is not smooth here, or 0 or 2iω is a root too"
      : "several pairs of roots cross together";
    const description = `Hopf point. Its normal form is not available: ${why}.`;
    return { type: "hopf", description, omega, l1: Number.NaN, mu2: Number.NaN, beta2: Number.NaN, t2: Number.NaN };
  }
  const { c1, degenerate } = form;
  const { mu2, t2 } = unfolding(setting, point, form);
  const criticality = degenerate ? "degenerate" : c1.re < 0 ? "supercritical" : "subcritical";
  const stability = c1.re < 0 && otherwiseStable ? "stable" : "unstable";
  const because = c1.re < 0 && !otherwiseStable ? " (other roots are unstable already)" : "";
  const description = degenerate
    ? "Degenerate Hopf point: l1 is zero, so terms beyond the third order decide what orbits there are."
    : `${c1.re < 0 ? "Supercritical" : "Subcritical"} Hopf point: small ${stability} orbits${because} lie at ` +
      `${mu2 > 0 ? "higher" : "lower"} ${setting.ranges[0].name}, and their period ${t2 > 0 ? "rises" : "falls"} as they grow.`;
  return { type: "hopf", description, criticality, omega, c1, l1: c1.re / omega, mu2, beta2: 2 * c1.re, t2 };
}
