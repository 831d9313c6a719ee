// The stability map of seiqrv against other ways to compute it.
import { builtInModel } from "../dist/model/parse.js";
import { map } from "../dist/sweep/operations/map.js";
import { collocationRoots } from "./baselines/collocation.mjs";
import { numpyCollocation } from "./baselines/numpy.mjs";
import { plainScan } from "./baselines/plain-scan.mjs";
import { seiqrvLinearization } from "./baselines/seiqrv-linearization.mjs";
import { figure, printTable, requireAgreement, timeAll } from "./support/measure.mjs";

const SIDE = 1000;
const NODES = 11;
const model = builtInModel("seiqrv");
const runMap = async () => map(model, { x: `tau=0:40:${SIDE}`, y: `z2=0.03:0.4:${SIDE}`, workers: 1 });

const result = await runMap();
const [taus, z2s] = result.axes.map(({ values }) => values);
requireAgreement("the number of unverified points", result.status.filter((status) => status !== "ok").length, 0);

// The slower variants compute an even sample of the same grid.
const spread = (count) => Array.from({ length: count }, (_, i) => Math.round((i * (SIDE - 1)) / (count - 1)));
const sampled = spread(10).flatMap((row) => spread(10).map((column) => row * SIDE + column));
const systems = sampled.map((point) => ({
  tau: taus[point % SIDE],
  ...seiqrvLinearization(z2s[Math.floor(point / SIDE)]),
}));
const scanned = spread(40).flatMap((row) => spread(SIDE).map((column) => row * SIDE + column));

const scan = () => spread(40).flatMap((row) => plainScan(seiqrvLinearization(z2s[row]), taus));
const collocate = () =>
  systems.map(({ tau, present, delayed }) => {
    const parts = [
      { delay: 0, matrix: present },
      { delay: tau, matrix: delayed },
    ];
    const roots = collocationRoots(parts, NODES);
    return { re: roots[0].re, im: Math.abs(roots[0].im), unstableRoots: roots.filter(({ re }) => re > 0).length };
  });

const times = await timeAll({ one: runMap, scan, collocate }, { rounds: 3 });
const ours = (1000 * times.one) / SIDE ** 2;

/**
 * With so few nodes collocation resolves the faster roots poorly. It is held to this, and its wrong counts are shown.
 */
const COLLOCATION_ERROR = 1e-5;

function row(name, milliseconds, points, answers, allowed = COLLOCATION_ERROR) {
  const error = answers.reduce(
    (most, { re, im }, i) => Math.max(most, Math.hypot(re - result.re[points[i]], im - result.im[points[i]])),
    0,
  );
  const differing = (same) =>
    answers.filter(({ unstableRoots }, i) => !same(unstableRoots, result.unstableRoots[points[i]]));
  requireAgreement(`the rightmost root of ${name}`, error, allowed);
  requireAgreement(`the verdicts of ${name}`, differing((a, b) => a > 0 === b > 0).length, 0);
  const microseconds = (1000 * milliseconds) / points.length;
  const counts = `${differing((a, b) => a === b).length} of ${figure(points.length)}`;
  return [name, microseconds, `${figure(microseconds / ours)}×`, error.toExponential(0), counts];
}

const numpy = numpyCollocation(systems, NODES);
const numpyRow = (name, run) =>
  run ? row(name, run.milliseconds, sampled, run.points) : [name, "skipped: no NumPy", "", "", ""];
printTable(
  `The ${SIDE} × ${SIDE} map of seiqrv, on one thread`,
  ["Variant", "µs a point", "Against taumap", "Largest difference in the root", "Counts that differ"],
  [
    ["taumap", ours, "1×", "", ""],
    row("plain JS: P + Q e^(−λτ), Newton and a winding count", times.scan, scanned, scan(), 1e-8),
    numpyRow(`NumPy collocation, ${NODES} nodes, history of S and I only`, numpy?.reduced),
    numpyRow(`NumPy collocation, ${NODES} nodes`, numpy?.whole),
    row(`ml-matrix collocation, ${NODES} nodes`, times.collocate, sampled, collocate()),
  ],
);
