import { type OrbitResult, orbit } from "../../continuation/orbit.js";
import { shownStates } from "../../plot/shown-states.js";
import { listed, NEAR_FLAG, relativeTolerance, SHOW_FLAGS } from "../continuation.js";
import { flag } from "../flags.js";
import { alignColumns, counted, formatNumber } from "../format.js";
import { modelCommand } from "../model-command.js";

export default modelCommand({
  description: "compute a periodic orbit, stable or not, with its Floquet multipliers",
  examples: ["orbit mackey-glass --set tau=1", "orbit sqirv --set tau=1.8 --x tau=1:2 -o orbit.png"],
  flags: {
    x: flag.range("do not simulate, but follow the orbits of a Hopf point in this range to the parameter's value"),
    near: NEAR_FLAG,
  },
  figureFlags: SHOW_FLAGS,
  uses: ["tolerances"],
  run: ({ model, flags, tolerances }) => orbit(model, { ...flags, ...relativeTolerance(tolerances) }),
  summary,
  table: ({ profile }) => [
    { name: "t", values: profile.t },
    ...Object.entries(profile.states).map(([name, values]) => ({ name, values })),
  ],
  figure: async (result, { show }) =>
    (await import("../../plot/orbit.js")).orbitFigure(result, shownStates(result.model, show)),
  warnings: ({ warnings }) => warnings.map(({ message }) => message),
  failure: ({ status, message }) => (status === "ok" ? undefined : message),
});

function summary(result: OrbitResult): string {
  const { model, status, period, min, max, mean, multipliers } = result;
  if (status === "not-found") return `${model.name}: no periodic orbit found`;
  const ranges = Object.keys(min).map((name) => [
    name,
    ...[min, mean, max].map((values) => formatNumber(values[name])),
  ]);
  const upper = multipliers
    .filter(({ im }) => im >= 0)
    .map(({ re, im }) => {
      return [
        im > 0 ? `${formatNumber(re)} ± ${formatNumber(im)}i` : formatNumber(re),
        `modulus ${formatNumber(Math.hypot(re, im))}`,
      ];
    });
  return [
    `${model.name}: periodic orbit of period ${formatNumber(period, 9)}, ${verdict(result)}`,
    `${status === "ok" ? `Found because ${result.message}. ` : ""}Error ${formatNumber(result.error, 2)} on ${result.intervals} intervals.`,
    "",
    alignColumns([["", "min", "mean", "max"], ...ranges], "  "),
    ...(upper.length > 0 ? ["", "Floquet multipliers:", ...listed(alignColumns(upper, "  ").split("\n"))] : []),
  ].join("\n");
}

function verdict({ stable, unstable }: OrbitResult): string {
  if (stable === null) return "stability unknown";
  if (unstable > 0) return `unstable (${counted(unstable, "multiplier")} outside the unit circle)`;
  return stable ? "stable" : "neutral (a second multiplier is on the unit circle)";
}
