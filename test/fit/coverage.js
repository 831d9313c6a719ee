// How often the 95% intervals hold the truth, over seeded noisy runs of Hutchinson's equation.
// The tests run a small experiment. For a large one: node test/fit/coverage.js 500
import { fileURLToPath } from "node:url";
import { HUTCHINSON, holds, quickFit, synthetic, times, withNoise } from "./support.js";

const TRUTH = { r: 0.8, tau: 1.5 };
const METHODS = {
  Fisher: (estimate) => estimate,
  profile: ({ profile }) => profile,
  bootstrap: ({ bootstrap }) => bootstrap,
};

export async function coverage({ experiments, resamples }) {
  const exact = synthetic(HUTCHINSON, { set: TRUTH }, times(30, 0.5));
  const options = { observe: { x: "x" }, free: { r: [0.1, 3], tau: [0.1, 4] }, profile: true, bootstrap: resamples };
  const fits = [];
  for (let seed = 1; seed <= experiments; seed++) {
    fits.push(
      (await quickFit(HUTCHINSON, withNoise(exact, 0.08, seed), { ...options, seed: seed + experiments })).parameters,
    );
  }
  return Object.entries(TRUTH).flatMap(([parameter, value]) =>
    Object.entries(METHODS).map(([method, pick]) => {
      const hits = fits.filter((estimates) => holds(pick(estimates[parameter]).interval, value));
      return { parameter, method, share: hits.length / experiments };
    }),
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  console.table(await coverage({ experiments: Number(process.argv[2] ?? 500), resamples: 200 }));
}
