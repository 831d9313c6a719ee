// An orthographic view of curves in three dimensions, inside a box with ticks.
import { extent, widened } from "./draw/scale.js";
import { roundTicks } from "./draw/ticks.js";
import type { Mark, Numbers, Panel } from "./figure.js";

type Corner = readonly number[];

const AZIMUTH = (35 * Math.PI) / 180;
const ELEVATION = (24 * Math.PI) / 180;
const HEIGHT = 0.85;

/** The box is the unit cube, and its corner (0, 0, 0) is the nearest. */
const across = (x: number, y: number): number => x * Math.cos(AZIMUTH) - y * Math.sin(AZIMUTH);
const up = (x: number, y: number, z: number): number =>
  (x * Math.sin(AZIMUTH) + y * Math.cos(AZIMUTH)) * Math.sin(ELEVATION) + z * HEIGHT * Math.cos(ELEVATION);

function project(corners: readonly Corner[]): { x: number[]; y: number[] } {
  return { x: corners.map(([x, y]) => across(x, y)), y: corners.map(([x, y, z]) => up(x, y, z)) };
}

/**
 * For each axis: the path of a grid line over the floor and the back walls, which starts on the edge that has the
 * ticks; and where the tick texts and the name go.
 */
const AXES = [
  {
    grid: (s: number): Corner[] => [
      [s, 0, 0],
      [s, 1, 0],
      [s, 1, 1],
    ],
    side: "right",
    tick: [0, -0.04],
    name: [0.2, -0.13],
  },
  {
    grid: (s: number): Corner[] => [
      [0, s, 0],
      [1, s, 0],
      [1, s, 1],
    ],
    side: "left",
    tick: [0, -0.025],
    name: [-0.2, -0.12],
  },
  {
    grid: (s: number): Corner[] => [
      [0, 1, s],
      [1, 1, s],
      [1, 0, s],
    ],
    side: "left",
    tick: [0, 0],
    name: [-0.04, 0.49],
  },
] as const;

export interface BoxView {
  /** The empty box. */
  readonly panel: Panel;
  readonly curves: readonly { readonly x: Numbers; readonly y: Numbers }[];
}

/** Each path is three columns. */
export function boxView(paths: readonly (readonly Numbers[])[], names: readonly string[]): BoxView {
  const ranges = names.map((_, axis) => {
    const [low, high] = widened(extent(paths.map((path) => path[axis])));
    return [low - 0.05 * (high - low), high + 0.05 * (high - low)];
  });
  const share = (axis: number, value: number): number =>
    (value - ranges[axis][0]) / (ranges[axis][1] - ranges[axis][0]);

  const marks = AXES.flatMap(({ grid, side, tick, name }, axis): Mark[] => {
    const ticks = roundTicks("linear", ranges[axis][0], ranges[axis][1], 4);
    const shares = ticks.map(({ value }) => share(axis, value));
    const onEdge = (places: number[], [right, higher]: readonly number[]): { x: number[]; y: number[] } => {
      const { x, y } = project(places.map((place) => grid(place)[0]));
      return { x: x.map((value) => value + right), y: y.map((value) => value + higher) };
    };
    return [
      ...shares.map((place): Mark => ({ type: "line", ...project(grid(place)), color: "silver", width: 0.5 })),
      ...[0, 1].map((place): Mark => ({ type: "line", ...project(grid(place)), color: "grey", width: 0.8 })),
      { type: "labels", ...onEdge(shares, tick), text: ticks.map(({ text }) => text), side },
      { type: "labels", ...onEdge([0.5], name), text: [names[axis]], side: "center" },
    ];
  });
  const curves = paths.map(([x, y, z]) => ({
    x: Float64Array.from(x, (_, i) => across(share(0, x[i]), share(1, y[i]))),
    y: Float64Array.from(x, (_, i) => up(share(0, x[i]), share(1, y[i]), share(2, z[i]))),
  }));
  const [x, y] = [[-0.85, 1.05] as const, [-0.1, 1.37] as const].map((domain) => ({ label: "", domain }));
  return { panel: { x, y, marks, bare: true }, curves };
}
