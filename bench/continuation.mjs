// The cost of a point of seiqrv's Hopf curve and of its branch of orbits, and of the whole operations.
import { branch } from "../dist/continuation/branch.js";
import { stationAt } from "../dist/continuation/curve-paths.js";
import { CurveSubject } from "../dist/continuation/curve-subject.js";
import { curves } from "../dist/continuation/curves.js";
import { equilibriaAlong } from "../dist/continuation/equilibrium-paths.js";
import { followBothWays } from "../dist/continuation/follow.js";
import { hopfPointsOn } from "../dist/continuation/hopf-orbits.js";
import { orbitPaths } from "../dist/continuation/orbit-paths.js";
import { readRanges } from "../dist/continuation/ranges.js";
import { Setting } from "../dist/continuation/setting.js";
import { Workbench } from "../dist/continuation/workbench.js";
import { builtInModel } from "../dist/model/parse.js";
import { printTable, requireAgreement, timeAll } from "./support/measure.mjs";

/** From DDE-BifTool. */
const GENERALIZED_HOPF_TAU = 16.2838382505;

const model = builtInModel("seiqrv");
const x = { name: "tau", from: 0, to: 40 };
const y = { name: "z2", from: 0.06, to: 0.4 };
const ranges = readRanges(model, [x, y]);
const bench = new Workbench(model, ranges, 1);
const { setting, samples, paths } = equilibriaAlong(bench, ranges[0]);
const [hopf] = hopfPointsOn(paths);
const plane = new Setting(bench, ranges, samples);
const start = stationAt(plane, "hopf", { ...hopf, axis: 0, free: [hopf.free[0], bench.parameters[ranges[1].index]] });

const hopfCurve = () => followBothWays(new CurveSubject(plane), start).solutions;
const orbitsTo = (rtol) => orbitPaths(setting, paths, rtol).paths[0].solutions;

const [curve, orbits] = [hopfCurve(), orbitsTo(1e-6)];
const found = curve.find(({ special }) => special).free[0];
requireAgreement("the generalized Hopf point", Math.abs(found / GENERALIZED_HOPF_TAU - 1), 1e-8);
requireAgreement("the last period", Math.abs(orbits.at(-1).period / orbitsTo(1e-9).at(-1).period - 1), 1e-6);
const unverified = [...curve, ...orbits].filter(({ unstable }) => Number.isNaN(unstable));
requireAgreement("the number of points of unknown stability", unverified.length, 0);

const times = await timeAll({
  curve: hopfCurve,
  orbits: () => orbitsTo(1e-6),
  branch: () => branch(model, { x }),
  withOrbits: () => branch(model, { x, orbits: true }),
  curves: () => curves(model, { x, y }),
});
printTable(
  "Continuation of seiqrv, one core",
  ["Curve", "points", "ms a point", "target"],
  [
    ["Hopf curve in tau and z2, with roots and l1", curve.length, times.curve / curve.length, 2],
    ["orbits in tau, with multipliers", orbits.length, times.orbits / orbits.length, 40],
  ],
);
printTable(
  "Whole operations on seiqrv, compilation included",
  ["Operation", "ms"],
  [
    ["branch --x tau=0:40", times.branch],
    ["branch --x tau=0:40 --orbits", times.withOrbits],
    ["curves --x tau=0:40 --y z2=0.06:0.4", times.curves],
  ],
);
