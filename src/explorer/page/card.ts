// A plot with its controls, notes and export buttons, kept up to date with a job by a worker of its own.
import type { Fault, Note, Picture, PlotJob, Report } from "../protocol.js";
import { Channel } from "./channel.js";
import { button, byId, debounced, element } from "./dom.js";
import { download, fileStem, svgToPng } from "./download.js";

const FORMATS = ["svg", "png", "csv", "json"] as const;
const RESIZE_PAUSE_MILLISECONDS = 120;

/**
 * - `pending`: the picture, if there is one, is of an earlier job.
 * - `refining`: the picture is of this job, and a finer one may follow.
 * - `outdated`: nothing is running, and the picture is of an earlier job.
 */
type Phase = "pending" | "refining" | "done" | "stopped" | "outdated";

export class Card {
  readonly controls = element("div", { class: "controls" });
  readonly stage = element("div", { class: "stage" });
  readonly footer: HTMLElement;
  picture: Picture | undefined;
  onPicture: (() => void) | undefined;

  private readonly root: HTMLElement;
  private readonly canvas = element("div", { class: "canvas" });
  private readonly notes = element("div", { class: "notes", role: "status" });
  private readonly progress = element("progress", { value: "0", "aria-label": "Progress" });
  private readonly stop = button("Stop", () => (this.isBusy ? this.halt() : this.start()));
  private readonly details = button("Details", () =>
    this.details.setAttribute("aria-expanded", String(this.notes.classList.toggle("expanded"))),
  );
  private readonly exports: HTMLButtonElement[];
  private readonly channel = new Channel((report, isStale) => this.receive(report, isStale));
  private phase: Phase = "outdated";
  private job: PlotJob | undefined;
  private key: string | undefined;

  /** `id` names its element and its exported files. Work starts once the job has not changed for `pause` ms. */
  constructor(
    private readonly id: string,
    private readonly title: string,
    private readonly pause = 0,
  ) {
    this.root = byId(id);
    this.exports = FORMATS.map((format) => {
      const text = format.toUpperCase();
      return button(text, () => this.export(format), `Export the ${title} as ${text}`);
    });
    const exports = element("div", { class: "exports" }, element("span", {}, "Export"), ...this.exports);
    this.stop.classList.add("stop");
    this.details.classList.add("details");
    this.footer = element("div", { class: "footer" }, this.details, this.stop, exports);
    this.details.setAttribute("aria-expanded", "false");
    this.stage.append(this.canvas);
    (this.root.querySelector(".heading") ?? this.root).append(this.controls);
    this.root.append(this.progress, this.stage, this.notes, this.footer);
    new ResizeObserver(debounced(RESIZE_PAUSE_MILLISECONDS, () => this.fit())).observe(this.stage);
    this.enter("outdated");
  }

  /** Computes the job, unless the card already has it. A hidden card keeps a finished result, and does no work. */
  show(job: PlotJob): void {
    const key = JSON.stringify(job);
    if (this.root.hidden && (this.isBusy || key !== this.key)) this.suspend();
    else if (key !== this.key) {
      [this.job, this.key] = [job, key];
      this.start();
    }
  }

  /** Marks the picture as out of date, with the reason in place of its notes. */
  suspend(reason?: string): void {
    this.channel.cancel();
    [this.job, this.key] = [undefined, undefined];
    this.showNotes(reason ? [{ text: reason }] : []);
    this.enter("outdated");
  }

  private get isBusy(): boolean {
    return this.phase === "pending" || this.phase === "refining";
  }

  private start(): void {
    if (!this.job) return;
    this.progress.value = 0;
    this.enter("pending");
    this.fit();
    this.channel.run(this.job, this.pause);
  }

  private halt(): void {
    this.channel.cancel();
    if (this.phase === "pending") this.showNotes([{ text: "Stopped before the first result." }]);
    this.enter(this.phase === "refining" ? "stopped" : "outdated");
  }

  private fit(): void {
    const { clientWidth: width, clientHeight: height } = this.stage;
    if (width > 0) this.channel.resize({ width, height });
  }

  private enter(phase: Phase): void {
    this.phase = phase;
    this.root.dataset.phase = phase;
    this.root.setAttribute("aria-busy", String(this.isBusy));
    this.stop.textContent = this.isBusy ? "Stop" : "Restart";
    this.stop.disabled = phase === "done" || !this.job;
    for (const item of this.exports) item.disabled = phase === "pending" || phase === "outdated";
  }

  private receive(report: Report, isStale: boolean): void {
    // While a slider moves, every picture is a step behind, and is still worth showing.
    if (report.type === "picture" && this.phase !== "outdated") this.draw(report.picture);
    if (isStale || !this.isBusy) return;
    if (report.type === "picture" && report.isNew) this.enter("refining");
    else if (report.type === "progress") this.progress.value = report.fraction;
    else if (report.type === "end" && report.fault) this.fail(report.fault);
    else if (report.type === "end") this.enter("done");
  }

  private draw(picture: Picture): void {
    const svg = new DOMParser().parseFromString(picture.svg, "image/svg+xml").documentElement;
    svg.setAttribute("aria-label", `Plot of the ${this.title}`);
    this.canvas.replaceChildren(svg);
    this.picture = picture;
    this.showNotes(picture.notes);
    this.onPicture?.();
  }

  private fail({ message, place }: Fault): void {
    this.canvas.replaceChildren();
    this.picture = undefined;
    const where = place ? `line ${place.line}, column ${place.column}: ` : "";
    this.showNotes([{ text: `No ${this.title}: ${where}${message}`, tone: "warning" }]);
    this.enter("outdated");
    this.onPicture?.();
  }

  private showNotes(notes: readonly Note[]): void {
    this.notes.replaceChildren(...notes.map(({ text, tone = "" }) => element("p", { class: tone }, text)));
    this.details.hidden = notes.length === 0;
  }

  private async export(format: (typeof FORMATS)[number]): Promise<void> {
    const name = `${fileStem(this.job?.model.name ?? "")}-${this.id}.${format}`;
    try {
      const file = await this.channel.export(format === "png" ? "svg" : format);
      download(format === "png" ? await svgToPng(file) : file, name);
    } catch (error) {
      this.notes.prepend(element("p", { class: "warning" }, `The export failed: ${(error as Error).message}`));
    }
  }
}
