// Picks a point of a plot over parameters, and zooms it, by pointer or by keyboard.
import { typeset } from "../../plot/text.js";
import { between, clampFraction, fractionOf, type Range, valueAt, zoomed } from "../range.js";
import type { MapView } from "../state.js";
import type { Card } from "./card.js";
import { button, element } from "./dom.js";
import type { Workspace } from "./workspace.js";

/** Fractions of the frame, from its left and from its bottom. */
type Spot = readonly [x: number, y: number];

/** The ranges that the plot is asked to show. Its picture may still be of earlier ones. */
export interface Viewport {
  get(): MapView | null;
  set(axes: MapView): void;
}

const DRAG_PIXELS = 6;
const [KEY_STEP, FINE_KEY_STEP] = [1 / 40, 1 / 400];
const ARROWS = new Map<string, Spot>([
  ["ArrowLeft", [-1, 0]],
  ["ArrowRight", [1, 0]],
  ["ArrowDown", [0, -1]],
  ["ArrowUp", [0, 1]],
]);
const KEYS = "Arrow keys move the point, finely with Shift. Plus and minus zoom, and 0 goes back.";

const rangesOf = (axes: MapView | null | undefined): Range[] => (axes ? [axes.x, axes.y ?? []].flat() : []);
const percent = (fraction: number): string => `${100 * fraction}%`;

export class Picker {
  private readonly marker = element("div", { class: "marker" });
  private readonly band = element("div", { class: "band", hidden: "" });
  private readonly readout = element("output", { class: "readout" });
  private readonly overlay: HTMLElement;
  private dragStart: Spot | undefined;
  /** The ranges before zooming began, and those that it led to. */
  private zoom: { readonly home: MapView; readonly reached: string } | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly card: Card,
    private readonly viewport: Viewport,
    name: string,
  ) {
    const attributes = { class: "overlay", tabindex: "0", role: "application", "aria-description": KEYS, hidden: "" };
    this.overlay = element("div", { ...attributes, "aria-label": name }, this.marker, this.band, this.readout);
    card.stage.append(this.overlay);
    card.footer.prepend(
      button("+", () => this.zoomBy(1 / 2), "Zoom in"),
      button("−", () => this.zoomBy(2), "Zoom out"),
      button("Reset zoom", () => this.goHome()),
    );
    card.onPicture = (): void => this.cover();
    new ResizeObserver(() => this.cover()).observe(card.stage);
    workspace.watch(() => this.mark());
    this.overlay.addEventListener("keydown", (event) => this.press(event));
    this.overlay.addEventListener("pointerdown", (event) => this.beginDrag(event));
    this.overlay.addEventListener("pointermove", (event) => this.hover(event));
    this.overlay.addEventListener("pointerup", (event) => this.release(event));
    this.overlay.addEventListener("lostpointercapture", () => this.endDrag());
    this.overlay.addEventListener("pointerleave", () => this.mark());
  }

  /** Those of the picture. */
  private get ranges(): Range[] {
    return rangesOf(this.card.picture?.axes);
  }

  /** Lays the overlay on the frame of the picture's first panel. */
  private cover(): void {
    const frame = this.card.stage.querySelector('svg > g > [aria-label="frame"]')?.getBoundingClientRect();
    this.overlay.hidden = !frame;
    if (!frame) return;
    const stage = this.card.stage.getBoundingClientRect();
    const box = { left: frame.left - stage.left, top: frame.top - stage.top, width: frame.width, height: frame.height };
    for (const [side, pixels] of Object.entries(box)) this.overlay.style.setProperty(side, `${pixels}px`);
    this.mark();
  }

  private mark(): void {
    const values = this.ranges.map(({ name }) => this.workspace.valueOf(name));
    const fractions = this.ranges.map((range, i) => fractionOf(range, values[i]));
    this.overlay.classList.toggle("one-axis", fractions.length === 1);
    this.marker.hidden = !fractions.every((fraction) => fraction >= 0 && fraction <= 1);
    Object.assign(this.marker.style, { left: percent(fractions[0]), bottom: percent(fractions[1] ?? 0) });
    this.read(values);
  }

  private read(values: readonly number[]): void {
    const text = this.ranges.map(({ name }, i) => `${name} = ${typeset(values[i], 10)}`).join(", ");
    if (text !== this.readout.value) this.readout.value = text;
  }

  private pick(values: readonly (readonly [string, number])[]): void {
    const known = values.filter(([name]) => this.workspace.parameter(name));
    if (this.workspace.isReady) this.workspace.setParameters(Object.fromEntries(known));
  }

  private zoomTo([x, y]: readonly Range[]): void {
    const present = this.viewport.get();
    if (!present || !this.workspace.isReady || x.name !== present.x.name || y?.name !== present.y?.name) return;
    const reached = { x, y: y ?? null };
    this.zoom = { home: this.home ?? present, reached: JSON.stringify(reached) };
    this.viewport.set(reached);
  }

  /** It is forgotten once the ranges are changed in another way. */
  private get home(): MapView | undefined {
    return this.zoom?.reached === JSON.stringify(this.viewport.get()) ? this.zoom.home : undefined;
  }

  private zoomBy(factor: number): void {
    const ranges = rangesOf(this.viewport.get());
    this.zoomTo(ranges.map((range) => zoomed(range, this.workspace.valueOf(range.name), factor)));
  }

  private goHome(): void {
    const [x, y] = rangesOf(this.viewport.get()).map((range) => this.workspace.parameter(range.name)?.range ?? range);
    if (x) this.viewport.set(this.home ?? { x, y: y ?? null });
  }

  private press(event: KeyboardEvent): void {
    const { key, shiftKey, ctrlKey, metaKey, altKey } = event;
    const arrow = ARROWS.get(key);
    if (ctrlKey || metaKey || altKey) return;
    if (arrow) this.move(arrow, shiftKey ? FINE_KEY_STEP : KEY_STEP);
    else if (key === "+" || key === "=") this.zoomBy(1 / 2);
    else if (key === "-") this.zoomBy(2);
    else if (key === "0") this.goHome();
    else if (key === "Escape") this.endDrag();
    else return;
    event.preventDefault();
  }

  /** A point outside the frame comes to its edge. */
  private move(direction: Spot, step: number): void {
    const moved = rangesOf(this.viewport.get()).flatMap((range, i): [string, number][] => {
      const fraction = fractionOf(range, this.workspace.valueOf(range.name));
      const target = clampFraction((fraction || 0) + direction[i] * step);
      return target === fraction ? [] : [[range.name, valueAt(range, target)]];
    });
    this.pick(moved);
  }

  private spotOf({ clientX, clientY }: PointerEvent): Spot {
    const { left, bottom, width, height } = this.overlay.getBoundingClientRect();
    return [clampFraction((clientX - left) / width), clampFraction((bottom - clientY) / height)];
  }

  /** Each side of the box that has been dragged, or nothing if it is so thin that a click was meant. */
  private dragged(spot: Spot): (readonly [low: number, high: number])[] | undefined {
    const start = this.dragStart ?? spot;
    const pixels = [this.overlay.clientWidth, this.overlay.clientHeight];
    const sides = this.ranges.map((_, i) => [Math.min(start[i], spot[i]), Math.max(start[i], spot[i])] as const);
    return sides.every(([low, high], i) => (high - low) * pixels[i] >= DRAG_PIXELS) ? sides : undefined;
  }

  private beginDrag(event: PointerEvent): void {
    if (event.button !== 0) return;
    this.dragStart = this.spotOf(event);
    this.overlay.setPointerCapture(event.pointerId);
  }

  private hover(event: PointerEvent): void {
    const spot = this.spotOf(event);
    this.read(this.ranges.map((range, i) => valueAt(range, spot[i])));
    const sides = this.dragged(spot);
    this.band.hidden = !sides;
    if (!sides) return;
    const [[left, right], [bottom, top] = [0, 1]] = sides;
    this.band.style.inset = [1 - top, 1 - right, bottom, left].map(percent).join(" ");
  }

  private release(event: PointerEvent): void {
    if (!this.dragStart) return;
    const spot = this.spotOf(event);
    const sides = this.dragged(spot);
    this.endDrag();
    if (sides) this.zoomTo(this.ranges.map((range, i) => between(range, ...sides[i])));
    else this.pick(this.ranges.map((range, i) => [range.name, valueAt(range, spot[i])]));
  }

  private endDrag(): void {
    this.dragStart = undefined;
    this.band.hidden = true;
  }
}
