// Turns a guess into a root of known multiplicity. A root counts as simple only once Newton's method has been seen to
// converge quadratically, clear of rounding noise. Any other is measured by integrals round a small circle.
import {
  complex,
  conjugate,
  imaginary,
  modulus,
  over,
  real,
  reciprocal,
  scaled,
  times,
} from "../linear-algebra/complex";
import { add, splat, sub } from "../math/vector";
import { rotation, TURN } from "./angle";
import { Block } from "./block";
import { matrixEvaluationCost, matrixNewtonStep, matrixStepNoise } from "./characteristic-matrix";
import { spend } from "./effort";
import { polynomialNewtonStep, polynomialStepNoise } from "./quasi-polynomial";
import { addRoot, Root, rootAt, rootCount } from "./root-list";

const NEWTON_STEPS = 60;
/** A step this small, relative to the root, is the last: the error after it is about its square. */
const LAST_STEP: f64 = 1e-9;
/** A step this much smaller than the one before shows quadratic convergence. */
const CONTRACTION: f64 = 0.01;
/** Roots far below the block's rate are accurate relative to this fraction of it. */
const SLOWEST: f64 = 1e-3;
/** Past this relative error from rounding, a simple root is too ill-conditioned to report. */
const LARGEST_NOISE: f64 = 1e-7;
const POLYNOMIAL_STEP_COST: f64 = 100;
const CIRCLE_POINTS = 16;
const LARGEST_CLUSTER: f64 = 0.02;

const enum Outcome {
  Lost,
  Simple,
  /** At a root, but not shown to be simple. */
  Stalled,
}

// What `iterate` ended with.
let iterateValue = splat(0);
let iterateNoise: f64 = 0;

/** @inline */
function scaleAt(block: Block, z: v128): f64 {
  return modulus(z) + SLOWEST * block.rate;
}

/** The Newton step for f divided by its known roots (Maehly), which steers away from them. */
function deflated(block: Block, z: v128, step: v128): v128 {
  let slope = reciprocal(step);
  for (let i = 0; i < rootCount; i++) {
    const root = rootAt(i);
    if (root.block !== block) continue;
    let poles = reciprocal(sub(z, root.value));
    if (imaginary(root.value) !== 0) poles = add(poles, reciprocal(sub(z, conjugate(root.value))));
    slope = sub(slope, scaled(poles, f64(root.multiplicity)));
  }
  return reciprocal(slope);
}

function iterate(block: Block, guess: v128, reach: f64, usesMatrix: bool, deflates: bool): Outcome {
  // Starting a little aside gives two steps to compare even when the guess is exact.
  let z = add(guess, complex(1e-7 * scaleAt(block, guess), 0));
  let lastStep = splat(0);
  let lastLength: f64 = 0;
  let stride: f64 = 1;
  let contractedAt = -2;
  for (let i = 0; i < NEWTON_STEPS; i++) {
    if (!spend(usesMatrix ? matrixEvaluationCost(block) : POLYNOMIAL_STEP_COST)) break;
    let step = usesMatrix ? matrixNewtonStep(block, z) : polynomialNewtonStep(block, z);
    const noise = (usesMatrix ? matrixStepNoise : polynomialStepNoise) + 1e-18 * block.rate;
    const length = modulus(step);
    if (length + noise <= CONTRACTION * lastLength) contractedAt = i;
    if (length <= max(LAST_STEP * modulus(z), noise)) {
      const isSimple = contractedAt >= i - 1 && noise < Infinity;
      iterateValue = isSimple ? sub(z, step) : z;
      iterateNoise = noise;
      return isSimple ? Outcome.Simple : Outcome.Stalled;
    }
    if (deflates) step = deflated(block, z, step);
    stride = i === 0 ? 1 : nextStride(block, stride, lastStep, step);
    z = sub(z, scaled(step, stride));
    lastStep = step;
    lastLength = stride === 1 ? modulus(step) : 0;
    if (!(modulus(sub(z, guess)) <= reach)) break;
  }
  return Outcome.Lost;
}

/**
 * How many Newton steps to take at once. Towards m roots, multiple or just seen from afar, a step goes 1/m of the way,
 * and the last two steps tell m. A whole m is trusted; any other only as far as twice the last stride.
 */
function nextStride(block: Block, stride: f64, lastStep: v128, step: v128): f64 {
  const estimate = scaled(over(lastStep, sub(lastStep, step)), stride);
  const whole = nearest(real(estimate));
  if (whole >= 2 && whole <= f64(2 * block.size + 2) && modulus(sub(estimate, complex(whole, 0))) < 0.02) return whole;
  if (!(modulus(estimate) < 8 * stride)) return 2 * stride;
  return max(1, min(real(estimate) / 2, 2 * stride));
}

/**
 * Takes the smallest circle on which f stands clear of its noise. The integrals of f′/f and (λ − z) f′/f round it give
 * the number of roots inside and their mean, which is accurate although each root alone is not.
 */
function addCluster(block: Block, z: v128): Root | null {
  const scale = scaleAt(block, z);
  let misses = 0;
  for (let radius = 4 * LAST_STEP * scale; radius < LARGEST_CLUSTER * (scale + block.rate); radius *= 3) {
    let count = splat(0);
    let moment = splat(0);
    let noise: f64 = 0;
    for (let k = 0; k < CIRCLE_POINTS && noise <= CONTRACTION; k++) {
      if (!spend(matrixEvaluationCost(block))) return null;
      const offset = scaled(rotation((TURN * (f64(k) + 0.5)) / CIRCLE_POINTS), radius);
      const step = matrixNewtonStep(block, add(z, offset));
      const sample = scaled(over(offset, step), 1.0 / CIRCLE_POINTS);
      noise = max(noise, matrixStepNoise / modulus(step));
      count = add(count, sample);
      moment = add(moment, times(sample, offset));
    }
    if (!(noise <= CONTRACTION)) continue;
    const whole = nearest(real(count));
    if (whole >= 1 && modulus(sub(count, complex(whole, 0))) < 0.01) {
      return addRoot(block, add(z, over(moment, count)), i32(whole), radius / 2, noise * radius);
    }
    if (++misses > 3) break;
  }
  return null;
}

/** Adds the root that Newton's method finds within `reach` of a guess. Returns null when it finds none that is new. */
export function refineRoot(block: Block, guess: v128, reach: f64, avoidsKnown: bool): Root | null {
  let outcome = iterate(block, guess, reach, !block.isExpanded, avoidsKnown);
  if (outcome === Outcome.Lost) return null;
  const scale = scaleAt(block, iterateValue);
  // The matrix resolves what cancels in the coefficients.
  if (block.isExpanded && (outcome === Outcome.Stalled || iterateNoise > LAST_STEP * scale)) {
    outcome = iterate(block, iterateValue, reach, true, avoidsKnown);
  }
  if (outcome === Outcome.Stalled) return addCluster(block, iterateValue);
  if (outcome === Outcome.Lost || iterateNoise > LARGEST_NOISE * scale) return null;
  return addRoot(block, iterateValue, 1, 0.1 * LAST_STEP * modulus(iterateValue) + 4 * iterateNoise, iterateNoise);
}
