// Settles what the panels of a figure share: the colour of each label, and the range of each colour ramp.
import type { Color, ColorRamp, Contour, Mark, Panel, Raster } from "../figure.js";
import { traceContour } from "./contour.js";
import { extent, widened } from "./scale.js";

/** By now a contour has become a line. */
export type DrawnMark = Exclude<Mark, Contour>;

export interface DrawnPanel extends Panel {
  readonly marks: readonly DrawnMark[];
}

export function resolvePanels(panels: readonly Panel[]): { panels: DrawnPanel[]; ramps: Required<ColorRamp>[] } {
  const ramps = sharedRamps(panels.flatMap(({ marks }) => marks.filter((mark) => mark.type === "raster")));
  const series = new Map<string, number>();
  const seriesColor = (label: string | undefined): Color => {
    if (label !== undefined && !series.has(label)) series.set(label, series.size);
    return label === undefined ? 0 : (series.get(label) as number);
  };
  const resolve = (mark: Mark): DrawnMark[] => {
    switch (mark.type) {
      case "contour": {
        const { label, color = "black", dash, width } = mark;
        const path = traceContour(mark);
        return path.x.length > 0 ? [{ type: "line", ...path, label, color, dash, width }] : [];
      }
      case "raster": {
        const { colors } = mark;
        return [colors.scheme === "categorical" ? mark : { ...mark, colors: ramps.get(colors.label) ?? colors }];
      }
      case "labels":
        return [{ ...mark, color: mark.color ?? "black" }];
      case "rule":
        return [{ ...mark, color: mark.color ?? "grey", width: mark.width ?? 1 }];
      default:
        return [{ ...mark, color: mark.color ?? seriesColor(mark.label) }];
    }
  };
  return {
    panels: panels.map((panel) => ({ ...panel, marks: panel.marks.flatMap(resolve) })),
    ramps: [...ramps.values()],
  };
}

function sharedRamps(rasters: readonly Raster[]): Map<string, Required<ColorRamp>> {
  const ramps = new Map<string, Required<ColorRamp>>();
  for (const { colors } of rasters) {
    if (colors.scheme === "categorical" || ramps.has(colors.label)) continue;
    const sharing = rasters.filter((other) => "label" in other.colors && other.colors.label === colors.label);
    const domain = widened(colors.domain ?? extent(sharing.map(({ values }) => values)));
    ramps.set(colors.label, { ...colors, domain });
  }
  return ramps;
}
