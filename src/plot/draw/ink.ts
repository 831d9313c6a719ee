// Paints what is too dense to be SVG elements: clouds of dots, and lines that cross the panel again and again.
import { channelsOf } from "../palette.js";
import { Bitmap, PRINT_SCALE } from "./bitmap.js";
import type { Scales } from "./scale.js";

/** The opacity of one layer of ink. Overlapping dots darken, which shows their density. */
const OPACITY = 0.55;
const LAYERS = 8;

export class Ink {
  private readonly bitmap: Bitmap;
  private penX = Number.NaN;
  private penY = Number.NaN;

  constructor({ x, y }: Scales) {
    this.bitmap = new Bitmap(x.length, y.length);
  }

  /** The radius is in CSS pixels. */
  dot(x: number, y: number, radius: number): void {
    if (!(x >= 0 && x <= 1 && y >= 0 && y <= 1)) return;
    const [centreX, centreY] = [x * this.bitmap.width, y * this.bitmap.height];
    const reach = Math.max(0.75, radius * PRINT_SCALE);
    for (let row = Math.floor(centreY - reach); row <= centreY + reach; row++) {
      for (let column = Math.floor(centreX - reach); column <= centreX + reach; column++) {
        if ((column + 0.5 - centreX) ** 2 + (row + 0.5 - centreY) ** 2 <= reach ** 2) this.darken(column, row);
      }
    }
  }

  /** A hairline from the previous position. NaN lifts the pen. */
  lineTo(x: number, y: number): void {
    const [toX, toY] = [x * this.bitmap.width, y * this.bitmap.height];
    const [across, up] = [this.penX - toX, this.penY - toY];
    const steps = Math.ceil(Math.max(Math.abs(across), Math.abs(up)));
    for (let step = 0; step < steps; step++) {
      this.darken(Math.floor(toX + (across * step) / steps), Math.floor(toY + (up * step) / steps));
    }
    this.penX = toX;
    this.penY = toY;
  }

  toDataUrl(color: string): Promise<string> {
    const shade = (layers: number): number[] => [...channelsOf(color), Math.round(255 * (1 - (1 - OPACITY) ** layers))];
    return this.bitmap.toDataUrl(Array.from({ length: LAYERS + 1 }, (_, layers) => shade(layers)));
  }

  private darken(column: number, row: number): void {
    const { width, height, pixels } = this.bitmap;
    if (column < 0 || column >= width || row < 0 || row >= height) return;
    if (pixels[row * width + column] < LAYERS) pixels[row * width + column]++;
  }
}
