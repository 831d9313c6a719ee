import { gaussLegendre } from "../model/gauss-legendre.js";

const BISECTIONS = 60;

/**
 * The Radau IIA points in (0, 1]: the zeros of Pₙ − Pₙ₋₁, one of which lies above each Gauss point. Gauss points would
 * give a stiff model false multipliers near the unit circle, since they do not damp its fast modes.
 */
export function radauPoints(count: number): number[] {
  const gauss = gaussLegendre(count).nodes;
  const difference = (fraction: number): number => {
    const x = 2 * fraction - 1;
    let [previous, value] = [1, x];
    for (let k = 2; k <= count; k++) [previous, value] = [value, ((2 * k - 1) * x * value - (k - 1) * previous) / k];
    return value - previous;
  };
  return gauss.map((start, i) => {
    let [low, high] = [start, gauss[i + 1]];
    if (high === undefined) return 1;
    for (let step = 0; step < BISECTIONS; step++) {
      const middle = (low + high) / 2;
      if (difference(middle) * difference(start) > 0) low = middle;
      else high = middle;
    }
    return low;
  });
}
