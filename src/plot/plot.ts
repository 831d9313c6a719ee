// The library's way to a picture. Each kind of figure loads when it is first drawn.
import type { BranchResult } from "../continuation/branch.js";
import type { CurvesResult } from "../continuation/curves.js";
import type { OrbitResult } from "../continuation/orbit.js";
import type { FitResult } from "../fit/result.js";
import { InputError } from "../model/errors.js";
import { checkChoice, refuseUnknownOptions } from "../model/options.js";
import type { FamilyResult } from "../simulation/family.js";
import type { SimulationResult } from "../simulation/simulate.js";
import type { AnalyzeResult } from "../sweep/operations/analyze.js";
import type { DiagramResult } from "../sweep/operations/diagram.js";
import type { MapResult } from "../sweep/operations/map.js";
import type { AnalysisView } from "./analysis.js";
import type { DiagramColoring } from "./diagram.js";
import type { Figure, Mark } from "./figure.js";
import { figureToSvg } from "./render.js";
import { shownStates } from "./shown-states.js";
import type { SimulationView } from "./simulation.js";

export type PlottableResult =
  | SimulationResult
  | FamilyResult
  | AnalyzeResult
  | MapResult
  | DiagramResult
  | BranchResult
  | CurvesResult
  | OrbitResult
  | FitResult;

/** The picture flags of the commands. One that does not belong to the result's command is refused. */
export interface PlotOptions extends SimulationView {
  /** For `analyze`. */
  readonly view?: AnalysisView;
  /** For a `map` over two axes: the result of `curves` in the same two parameters, to draw over it. */
  readonly curves?: CurvesResult;
  /** For a `diagram` over two axes. */
  readonly color?: DiagramColoring;
  /** For `fit`: a logarithmic axis for the data. */
  readonly log?: boolean;
}

/** The picture of a result, as the text of an SVG file. */
export async function plot(result: PlottableResult, options: PlotOptions = {}): Promise<string> {
  return figureToSvg(await figureOf(result, options));
}

async function figureOf(result: PlottableResult, options: PlotOptions): Promise<Figure> {
  const takes = (...known: (keyof PlotOptions)[]): void =>
    refuseUnknownOptions(`the plot of ${result.command}`, options, known);
  const { show, scale, view, color } = options;
  switch (result?.command) {
    case "simulate":
      takes("show", "phase", "scale");
      checkChoice("scale", scale ?? "linear", ["linear", "log", "symlog"]);
      return (await import("./simulation.js")).simulationFigure(result, options);
    case "analyze":
      takes("view");
      checkChoice("view", view ?? "roots", ["roots", "sensitivity", "r0"]);
      return (await import("./analysis.js")).analysisFigure(result, view);
    case "map":
      takes("curves");
      return (await import("./map.js")).mapFigure(result, options.curves && (await overlay(result, options.curves)));
    case "diagram":
      takes("color");
      checkChoice("color", color ?? "regime", ["regime", "amplitude", "period", "lyapunov"]);
      return (await import("./diagram.js")).diagramFigure(result, color);
    case "branch":
      takes("show");
      return (await import("./continuation.js")).branchFigure(result, shownStates(result.model, show));
    case "curves":
      takes();
      return (await import("./continuation.js")).curvesFigure(result);
    case "orbit":
      takes("show");
      return (await import("./orbit.js")).orbitFigure(result, shownStates(result.model, show));
    case "fit":
      takes("log");
      return (await import("./fit.js")).fitFigure(result, options);
    default:
      throw new InputError("plot takes the result of an operation that has a picture, such as simulate or map");
  }
}

async function overlay({ axes }: MapResult, curves: CurvesResult): Promise<Mark[]> {
  const names = axes.filter(({ values }) => values.length > 1).map(({ name }) => name);
  if (curves.command !== "curves" || names.join() !== [curves.settings.x.name, curves.settings.y.name].join()) {
    throw new InputError(
      `curves must be a result of curves whose x and y are the axes of the map: ${names.join(", ")}`,
    );
  }
  return (await import("./continuation.js")).curveMarks(curves, true);
}
