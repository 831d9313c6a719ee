import { EquilibriumFinder, FAMILY_MESSAGE } from "../../analysis/equilibria.js";
import { STATUS_MESSAGES } from "../../analysis/roots.js";
import { withValues } from "../../model/parse.js";
import { modelFromRecord } from "../../model/record.js";
import type { Mark } from "../../plot/figure.js";
import { mapFigure } from "../../plot/map.js";
import { pointCount } from "../../sweep/grid.js";
import { countBy, type GridView } from "../../sweep/grid-sweep.js";
import type { MAP_COLUMNS } from "../../sweep/kernels/map.js";
import { type MapHeader, type MapResult, planMap } from "../../sweep/operations/map.js";
import { flag } from "../flags.js";
import { alignColumns, counted, formatCount, formatNumber } from "../format.js";
import { sweepCommand } from "../sweep-command.js";
import { note } from "../terminal.js";

type MapView = GridView<MapHeader, typeof MAP_COLUMNS>;

const VERDICTS = ["stable", "with a root on the imaginary axis", "unstable"];
const NO_ENDEMIC =
  "R0 is above 1 but no endemic equilibrium was found, as with no births or with a state that only accumulates";

export default sweepCommand({
  description: "Map the stability of an equilibrium over parameters, with every point verified",
  examples: [
    "map seiqrv --x tau=0:40:1000 --y z2=0.03:0.4:1000 -o map.png",
    "map mackey-glass --x tau=0:2:21 -o roots.csv",
  ],
  flags: { near: flag.values("follow the equilibrium nearest to these state values") },
  plan: ({ model, grid, flags }) => planMap(model, { ...grid, ...flags }),
  summary,
  warnings,
  figureFlags: { curves: flag.switch("draw the Hopf, fold and threshold curves over a map of two axes") },
  figure: async (result, flags) => mapFigure(result, flags.curves ? await curvesOver(result) : []),
});

async function curvesOver({ model, axes, settings }: MapResult): Promise<Mark[]> {
  const varying = axes.filter(({ values }) => values.length > 1);
  if (varying.length !== 2) {
    // The map is computed by now, so it is still drawn.
    note(`warning: --curves needs a map of two axes, and this has ${varying.length}; no curves are drawn`);
    return [];
  }
  const [x, y] = varying.map(({ name, values }) => ({
    name,
    from: values.reduce((a, b) => Math.min(a, b)),
    to: values.reduce((a, b) => Math.max(a, b)),
  }));
  const set = Object.fromEntries(axes.flatMap(({ name, values }) => (values.length === 1 ? [[name, values[0]]] : [])));
  const [{ curves }, { curveMarks }] = await Promise.all([
    import("../../continuation/curves.js"),
    import("../../plot/continuation.js"),
  ]);
  const found = curves(withValues(modelFromRecord(model), { set }), { x, y, ...settings });
  for (const { message } of found.warnings) note(`warning: ${message}`);
  return curveMarks(found, true);
}

function warnings(view: MapView): string[] {
  const counts = countBy(view, ({ status, kind, r0 }, i) =>
    status[i] === "ok" && kind[i] === "disease-free" && r0[i] > 1 + 1e-9 ? NO_ENDEMIC : status[i],
  );
  const messages = [...counts].flatMap(([cause, count]) => {
    if (cause === "ok" || cause === null) return [];
    return [`at ${counted(count, "point")} ${cause === NO_ENDEMIC ? cause : STATUS_MESSAGES[cause]}`];
  });
  // One point is not enough: it may lie on a threshold, where an equilibrium can pass for one of a family.
  return [0.5, 1].every((fraction) => isFamilyAt(view, fraction)) ? [...messages, FAMILY_MESSAGE] : messages;
}

function isFamilyAt({ axes, header }: MapView, fraction: number): boolean {
  const set = Object.fromEntries(
    axes.map(({ name, values }) => [name, values[Math.ceil(fraction * (values.length - 1))]]),
  );
  const model = withValues(modelFromRecord(header.model), { set });
  return new EquilibriumFinder(model, { ...header.settings, nodes: 8 }).followed()?.isolated === false;
}

function summary(view: MapView): string {
  const total = pointCount(view.axes);
  const ranges = view.axes.map(({ name, values }) => {
    const [first, last] = [values[0], values[values.length - 1]].map((value) => formatNumber(value));
    return values.length === 1 ? `${name} = ${first}` : `${name} = ${first} to ${last} (${formatCount(values.length)})`;
  });
  const { classes, re, r0, mostUnstable } = tally(view);
  const rows = classes.map(([label, count]) => [
    formatCount(count).padStart(formatCount(total).length),
    `${((100 * count) / total).toFixed(1)}%`.padStart(6),
    label,
  ]);
  const span = (name: string, [least, greatest]: Span): string[] =>
    least <= greatest ? [`${name}: ${formatNumber(least)} to ${formatNumber(greatest)}`] : [];
  return [
    `${view.header.model.name}: ${counted(total, "point")}, ${ranges.join(", ")}`,
    alignColumns(rows, "  "),
    ...span("real part of the rightmost root", re),
    ...(mostUnstable > 0 ? [`unstable roots: at most ${formatCount(mostUnstable)}`] : []),
    ...span("R0", r0),
  ].join("\n");
}

type Span = [least: number, greatest: number];

/** One pass, since the points may come from a file. */
function tally(view: MapView): { classes: [string, number][]; re: Span; r0: Span; mostUnstable: number } {
  const verdicts = new Map<string, number[]>();
  const failures = new Map<string, number>();
  const [re, r0, unstable] = [0, 1, 2].map((): Span => [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY]);
  const widen = (span: Span, value: number): void => {
    if (value < span[0]) span[0] = value;
    if (value > span[1]) span[1] = value;
  };
  for (const { count, columns } of view.blocks()) {
    for (let i = 0; i < count; i++) {
      const [status, kind] = [columns.status[i] ?? "", columns.kind[i] ?? ""];
      widen(re, columns.re[i]);
      widen(r0, columns.r0[i]);
      widen(unstable, columns.unstableRoots[i]);
      if (status !== "ok") failures.set(status, (failures.get(status) ?? 0) + 1);
      else {
        if (!verdicts.has(kind)) verdicts.set(kind, [0, 0, 0]);
        (verdicts.get(kind) as number[])[Math.sign(columns.re[i]) + 1]++;
      }
    }
  }
  const judged = [...verdicts].flatMap(([kind, counts]) =>
    counts.map((count, v): [string, number] => [
      kind === "equilibrium" ? VERDICTS[v] : `${kind}, ${VERDICTS[v]}`,
      count,
    ]),
  );
  return { classes: [...judged, ...failures].filter(([, count]) => count > 0), re, r0, mostUnstable: unstable[1] };
}
