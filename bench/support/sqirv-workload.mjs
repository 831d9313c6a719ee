// The integration workload: sqirv from near its equilibrium, at 512 delays in [0.7, 1.7), to t = 500. Each variant
// takes the tolerances and returns a function that computes the final I at every delay.
import { integrateDDE } from "dopri";
import { compileIntegration } from "../../dist/codegen/integration.js";
import { Integrator } from "../../dist/engine/integrator.js";
import { builtInModel } from "../../dist/index.js";
import { genericSolver } from "../baselines/generic-solver.mjs";
import { unrolledSqirv } from "../baselines/unrolled-sqirv.mjs";

export const DELAYS = Array.from({ length: 512 }, (_, i) => 0.7 + i / 512);
const INIT = [6.5, 0.4, 5, 7, 38];
const UNTIL = 500;
const model = builtInModel("sqirv", { init: { S: 6.5, Q: 0.4, I: 5, R: 7, V: 38 } });

function sqirv(y, pastS, pastI, out) {
  const incidence = 0.1543 * pastS * pastI;
  out[0] = 5 - (0.087 + 0.0104) * y[0] - incidence + 0.2301 * y[1] + 0.0266 * y[3] + 0.0096 * y[4];
  out[1] = 0.6707 * y[2] - (0.087 + 0.2301 + 0.058) * y[1] - 0.2206 * y[1] * y[4];
  out[2] = incidence - (0.087 + 0.6707 + 0.0002 + 0.1723) * y[2];
  out[3] = 0.1723 * y[2] + 0.058 * y[1] - (0.087 + 0.0266 + 0.0255) * y[3];
  out[4] = 0.0255 * y[3] + 0.0104 * y[0] - (0.087 + 0.0096) * y[4] + 0.2206 * y[1] * y[4];
}

export function taumap(rtol, atol, method = "auto", delays = DELAYS) {
  const integrator = new Integrator(compileIntegration(model), { rtol, atol, method });
  const parameters = delays.flatMap((tau) => model.parameters.map(({ name, value }) => (name === "tau" ? tau : value)));
  return () => {
    const { values } = integrator.sample(parameters, [UNTIL]);
    return delays.map((_, run) => values[5 * run + 2]);
  };
}

export function unrolled(rtol, atol, delays = DELAYS) {
  return () => delays.map((tau) => unrolledSqirv(INIT, tau, UNTIL, rtol, atol));
}

export function generic(rtol, atol) {
  const solve = genericSolver({ size: 5, delayedStates: [0, 2], rtol, atol });
  const rates = (y, past, out) => sqirv(y, past[0], past[1], out);
  return () => DELAYS.map((tau) => solve(rates, INIT, [tau], UNTIL)[2]);
}

export function dopri(rtol, atol) {
  const finalI = (tau) => {
    const rates = (t, y, out, solution) => {
      const past = solution(t - tau);
      sqirv(y, past[0], past[2], out);
    };
    return integrateDDE(rates, INIT, 0, UNTIL, { rtol, atol, stepSizeMax: tau, maxSteps: 1e6 })([UNTIL])[0][2];
  };
  return () => DELAYS.map(finalI);
}

let reference;

/** The largest relative error over the delays, against the generic solver at a tolerance of 1e-12. */
export function largestError(finals) {
  reference ??= generic(1e-12, 1e-15)();
  return Math.max(...finals.map((value, i) => Math.abs(value / reference[i] - 1)));
}
