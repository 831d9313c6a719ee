// The baselines are given seiqrv's equilibrium in closed form, which taumap has to find for itself.
import { builtInModel } from "../../dist/model/parse.js";

const values = Object.fromEntries(builtInModel("seiqrv").parameters.map(({ name, value }) => [name, value]));
const { P, z1, z3, z4, z5, z6, z7, z8, z9, z10, z11, z12 } = values;
const [outE, outI, outQ, outR, outV] = [z1 + z5 + z6, z1 + z7 + z8 + z9, z1 + z10 + z11, z1 + z3 + z12, z1 + z4];

/** The matrices of x′ = present x + delayed x(t − τ) at the endemic equilibrium, or else the disease-free one. */
export function seiqrvLinearization(z2) {
  const S = Math.min(P / z1, (outE * outI) / (z2 * z6));
  // At rest each of these is in proportion to I.
  const E = outI / z6;
  const Q = (z5 * E + z9) / outQ;
  const R = (z8 + z10 * Q) / outR;
  const V = (z11 * Q + z12 * R) / outV;
  const I = S === P / z1 ? 0 : (P - z1 * S) / (outE * E - z3 * R - z4 * V);
  const incidence = [z2 * I, 0, z2 * S, 0, 0, 0];
  const present = [
    [-z1, 0, 0, 0, z3, z4],
    [0, -outE, 0, 0, 0, 0],
    [0, z6, -outI, 0, 0, 0],
    [0, z5, z9, -outQ, 0, 0],
    [0, 0, z8, z10, -outR, 0],
    [0, 0, 0, z11, z12, -outV],
  ];
  return { present, delayed: [-1, 1, 0, 0, 0, 0].map((sign) => incidence.map((slope) => sign * slope)) };
}
