// Draws each kind of figure that the five epidemic papers have, at the papers' delays. See docs/papers.md.
// Usage: node examples/paper-figures.mjs [FOLDER] [MODEL ...]
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { analyze, branch, builtInModel, plot, simulateFamily } from "taumap";

// `x` and `y` are the axes of the R0 figure, and `longestDelay` ends the bifurcation diagram.
const PAPERS = new Map(
  Object.entries({
    seiqrv: {
      delays: [0.021, 0.032, 0.043],
      until: 20,
      space: "I,Q,V",
      x: "z2=0.01:0.3:100",
      y: "z9=0.2,0.5864,1",
      longestDelay: 40,
    },
    sqirv: {
      delays: [0.002, 0.003, 0.004],
      until: 20,
      space: "I,Q,V",
      x: "eta3=0.005:0.2:100",
      y: "eta7=0.3,0.6707,1",
      longestDelay: 3,
    },
    seiqicrvw: {
      delays: [0.014],
      diverging: [0.11, 0.14, 0.16],
      until: 20,
      space: "I,Q,V",
      x: "mu_s=0.01:0.3:100",
      y: "zeta=0.3,0.6707,1",
      longestDelay: 120,
    },
    seiqr: {
      delays: [5.2, 7.3],
      until: 150,
      space: "I,Q,R",
      x: "nu=0.001:0.1:200",
      y: "q=0.1,0.45,0.7",
      longestDelay: 30,
    },
    seiarm: {
      delays: [0, 0.394],
      until: 100,
      space: "E,I,A",
      x: "tau=0:1:100",
      y: "eta2=0.8,1.05,1.3",
      longestDelay: 1,
    },
  }),
);

const [folder = "paper-figures", ...wanted] = process.argv.slice(2);
const unknown = wanted.find((name) => !PAPERS.has(name));
if (unknown !== undefined) {
  console.error(`there is no paper for "${unknown}"; the models are ${[...PAPERS.keys()].join(", ")}`);
  process.exit(2);
}
mkdirSync(folder, { recursive: true });

for (const name of wanted.length > 0 ? wanted : PAPERS.keys()) {
  const { delays, diverging, until, space, x, y, longestDelay } = PAPERS.get(name);
  const model = builtInModel(name);
  const draw = async (kind, result, options) => {
    const path = join(folder, `${name}-${kind}.svg`);
    writeFileSync(path, await plot(result, options));
    console.log(path);
  };

  const runs = simulateFamily(model, "tau", delays, { until });
  await draw("time-courses", runs);
  await draw("phase-plane", runs, { phase: ["S", "I"] });
  await draw("three-variables", runs, { phase: space.split(",") });
  if (diverging) await draw("diverging", simulateFamily(model, "tau", diverging, { until: 1 }), { scale: "symlog" });

  const analysis = analyze(model, { x, y });
  for (const view of ["r0", "sensitivity", "roots"]) await draw(view, analysis, { view });

  await draw("bifurcation", branch(model, { x: { name: "tau", from: 0, to: longestDelay } }), { show: ["S", "I"] });
}
