import { tableOf } from "../../io/table.js";
import { type Attractor, type EvidenceResult, type EvidenceRun, evidence } from "../../sweep/operations/evidence.js";
import { flag, parseBounds } from "../flags.js";
import { alignColumns, counted, formatNumber } from "../format.js";
import { INTEGRATOR_FLAGS, LONG_RUN_FLAGS } from "../integrator-flags.js";
import { modelCommand } from "../model-command.js";

const MOST_LISTED = 8;

function describe({ regime, period, min, max }: Attractor): string {
  const place = (name: string): string =>
    regime === "steady"
      ? `${name} = ${formatNumber(max[name], 4)}`
      : `${name} in ${formatNumber(min[name], 4)}..${formatNumber(max[name], 4)}`;
  const kind = regime === "periodic" ? `period ${formatNumber(period, 5)}` : regime;
  return `${kind}: ${Object.keys(min).slice(0, MOST_LISTED).map(place).join(", ")}`;
}

function summary({ model, settings, attractors, runs, counterexamples }: EvidenceResult): string {
  const count = (matches: (run: EvidenceRun) => boolean): number => runs.filter(matches).length;
  const listed = attractors.slice(0, MOST_LISTED);
  const fates: [number, string][] = [
    ...listed.map((attractor): [number, string] => [attractor.runs, describe(attractor)]),
    [
      count(
        ({ regime, attractor }) =>
          regime !== "diverged" && regime !== "undecided" && (attractor ?? MOST_LISTED) >= MOST_LISTED,
      ),
      "other attractors; perhaps a whole family of them",
    ],
    [count(({ regime }) => regime === "diverged"), "diverged"],
    [
      count(({ regime, status }) => regime === "undecided" && status === "ok"),
      "undecided; a later --until decides more",
    ],
    [
      count(({ regime, status }) => regime === "undecided" && status !== "ok"),
      "failed; see their status in the JSON or CSV",
    ],
  ];
  const negative = [...new Set(runs.flatMap((run) => run.negative))].map((name) => {
    return `${name} in ${counted(
      count((run) => run.negative.includes(name)),
      "run",
    )}`;
  });
  const claims = counterexamples.map(({ against, run }) => `${against} (run ${run})`);
  return [
    `${model.name}: ${counted(runs.length, "random history", "random histories")}, seed ${settings.seed}, to t = ${settings.until}`,
    alignColumns(
      fates.filter(([runs]) => runs > 0).map(([runs, text]) => [counted(runs, "run"), text]),
      "  ",
    ),
    negative.length > 0
      ? `Went negative: ${negative.join(", ")}.`
      : "No state that is declared nonnegative went below 0.",
    ...(claims.length > 0
      ? [`Counterexamples to: ${claims.join(", ")}. -o FILE.dde saves the first, to simulate.`]
      : []),
    "This is evidence from a sample of histories, not proof.",
  ].join("\n");
}

export default modelCommand({
  description: "Gather evidence on global behaviour from many random histories",
  examples: [
    "evidence seiarm --until 2000",
    "evidence seiqrv --set tau=0.01 --range S=0:3000 --until 400 -o counterexample.dde",
  ],
  flags: {
    ...LONG_RUN_FLAGS,
    histories: flag.number("count", "the number of random histories (default: 200)"),
    seed: flag.number("number", "the seed of the random numbers (default: 1)"),
    range: flag.named(
      "state=lo:hi,...",
      "the values that a state's histories take (default: 0 to twice its start value)",
      parseBounds,
    ),
    ...INTEGRATOR_FLAGS,
  },
  uses: ["integration", "workers"],
  run: ({ model, flags, tolerances, pool }) => evidence(model, { ...flags, ...tolerances, ...pool }),
  summary,
  table({ runs }) {
    const columns = tableOf([...runs.entries()], {
      run: ([index]) => index,
      status: ([, run]) => run.status,
      regime: ([, run]) => run.regime,
      attractor: ([, run]) => run.attractor,
      negative: ([, run]) => run.negative.join(" "),
    });
    const bounds = Object.keys(runs[0].min).flatMap((state) =>
      (["min", "max"] as const).map((bound) => ({
        name: `${bound}_${state}`,
        values: runs.map((run) => run[bound][state]),
      })),
    );
    return [...columns, ...bounds];
  },
  formats: { ".dde": ({ counterexamples }) => counterexamples[0]?.source ?? "# No counterexample was found.\n" },
});
