import type { Mark, Panel, Points } from "./figure.js";

interface Root {
  readonly re: number;
  readonly im: number;
}

const SIDES: readonly (Pick<Points, "label" | "color" | "symbol"> & { sign: number })[] = [
  { sign: -1, label: "Re λ < 0", color: "blue", symbol: "circle" },
  { sign: 0, label: "Re λ = 0", color: "black", symbol: "square" },
  { sign: 1, label: "Re λ > 0", color: "red", symbol: "diamond" },
];

/** The complex plane, with the conjugate of each root added. */
export function rootsPanel(roots: readonly Root[], title?: string): Panel {
  const shown = withoutDistant(roots);
  const label = shown.length < roots.length ? `Re λ (${roots.length - shown.length} more far to the left)` : "Re λ";
  const all = shown.flatMap(({ re, im }) => (im === 0 ? [{ re, im }] : [im, -im].map((part) => ({ re, im: part }))));
  const points = SIDES.flatMap(({ sign, ...style }): Mark[] => {
    const side = all.filter(({ re }) => Math.sign(re) === sign);
    return side.length > 0
      ? [{ type: "points", x: side.map(({ re }) => re), y: side.map(({ im }) => im), ...style }]
      : [];
  });
  const axes: Mark[] = [
    { type: "rule", axis: "y", value: 0, color: "silver" },
    { type: "rule", axis: "x", value: 0 },
  ];
  return { title, x: { label }, y: { label: "Im λ" }, marks: [...axes, ...points] };
}

/** A short delay puts its own roots so far left that the others would shrink to one dot. */
function withoutDistant(roots: readonly Root[]): readonly Root[] {
  const sizes = roots.map(({ re, im }) => Math.hypot(re, im));
  const end = roots.findIndex(
    ({ re }, i) => 2 * i >= roots.length && -re > 30 * (Math.max(...sizes.slice(0, i)) || Infinity),
  );
  return end < 0 ? roots : roots.slice(0, end);
}
