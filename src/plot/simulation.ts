import { requireName } from "../model/names.js";
import { type FamilyResult, labelledRuns } from "../simulation/family.js";
import type { SimulationResult } from "../simulation/simulate.js";
import type { Axis, Figure } from "./figure.js";
import { phasePlaneFigure, type Run, spaceFigure, timeCourseFigure } from "./trajectories.js";

export interface SimulationView {
  /** The series to draw over time. Default: all. */
  readonly show?: readonly string[];
  /** Two or three series to draw against each other instead. */
  readonly phase?: readonly string[];
  /** Of the vertical axes of time courses. */
  readonly scale?: Axis["scale"];
}

export function simulationFigure(
  result: SimulationResult | FamilyResult,
  { show, phase, scale }: SimulationView = {},
): Figure {
  const trajectories = labelledRuns(result);
  const runs = trajectories.map(({ label, t, states, observed }): Run => {
    const all = { ...states, ...observed };
    const known = Object.keys(all);
    const names = (phase ?? show)?.map((name) => known[requireName(known, name, "series", "the result")]) ?? known;
    return { label, t, series: Object.fromEntries(names.map((name) => [name, all[name]])) };
  });
  const stopped = trajectories.filter(({ status }) => status !== "ok");
  const subtitle = stopped.map(({ label, status }) => [label, status].filter(Boolean).join(": ")).join("; ");
  const heading = { title: result.model.name, subtitle };
  if (!phase) return timeCourseFigure(runs, { ...heading, scale });
  return (phase.length === 3 ? spaceFigure : phasePlaneFigure)(runs, phase, heading);
}
