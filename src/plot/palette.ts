/** Okabe and Ito's colours, which readers with any common colour blindness can tell apart, and two greys. */
const COLORS = {
  blue: "#0072b2",
  red: "#d55e00",
  green: "#009e73",
  purple: "#cc79a7",
  orange: "#e69f00",
  sky: "#56b4e9",
  black: "#000000",
  yellow: "#f0e442",
  grey: "#777777",
  silver: "#cccccc",
} as const;

export type ColorName = keyof typeof COLORS;

const SERIES: readonly ColorName[] = ["blue", "red", "green", "purple", "orange", "sky", "black"];

export const SERIES_COLORS = SERIES.length;

export function hexOf(color: ColorName | number): string {
  return COLORS[typeof color === "number" ? SERIES[color % SERIES.length] : color];
}

/** The red, green and blue of `#rrggbb` or `rgb(r, g, b)`. */
export function channelsOf(css: string): number[] {
  if (css.startsWith("#")) return [1, 3, 5].map((start) => Number.parseInt(css.slice(start, start + 2), 16));
  return (css.match(/\d+/g) ?? []).map(Number);
}
