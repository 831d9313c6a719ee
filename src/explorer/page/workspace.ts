// Holds the state, has its model checked, and tells the parts of the page when either changes.
import { MODEL_SOURCES } from "../../generated/models.js";
import type { Fault, Outline, ParameterOutline, Report } from "../protocol.js";
import { type ExplorerState, ownValue, type Values } from "../state.js";
import { Channel } from "./channel.js";

const TYPING_PAUSE_MILLISECONDS = 250;

export class Workspace {
  /** Of the last text that was a valid model. */
  outline: Outline | undefined;
  /** What is wrong with the present text. */
  fault: Fault | null = null;
  /** Whether the present text still awaits its check. */
  checking = true;

  private readonly listeners: (() => void)[] = [];
  private readonly channel = new Channel((report, isStale) => isStale || this.receive(report));

  constructor(public state: ExplorerState) {}

  /** Whether the outline describes the present text, so that results can be computed. */
  get isReady(): boolean {
    return !this.checking && !this.fault;
  }

  watch(listener: () => void): void {
    this.listeners.push(listener);
  }

  load(state: ExplorerState): void {
    [this.outline, this.fault, this.checking] = [undefined, null, true];
    this.change(state);
    this.check();
  }

  edit(source: string): void {
    this.checking = true;
    const { model } = this.state;
    // Exported pictures must not pass for those of the built-in model.
    const name = MODEL_SOURCES.has(model.name) ? `${model.name}-edited` : model.name;
    this.change({ model: { ...model, name, source } });
    this.check(TYPING_PAUSE_MILLISECONDS);
  }

  change(part: Partial<ExplorerState>): void {
    this.state = { ...this.state, ...part };
    for (const listener of this.listeners) listener();
  }

  setParameters(values: Values): void {
    const { model } = this.state;
    this.change({ model: { ...model, set: { ...model.set, ...values } } });
    // The check under way would bring back the old values.
    if (this.checking) this.check();
  }

  parameter(name: string): ParameterOutline | undefined {
    return this.outline?.parameters.find(({ range }) => range.name === name);
  }

  valueOf(name: string): number {
    return ownValue(this.state.model.set, name) ?? this.parameter(name)?.written ?? Number.NaN;
  }

  private check(pause = 0): void {
    const { model, course, map, diagram } = this.state;
    const before = this.outline?.parameters ?? [];
    this.channel.run({ kind: "outline", model, views: { course, map, diagram }, before }, pause);
  }

  private receive(report: Report): void {
    if (report.type === "outline") {
      [this.outline, this.fault, this.checking] = [report.outline, null, false];
      this.change({ model: report.outline.model, ...report.outline.views });
    } else if (report.type === "end" && report.fault) {
      [this.fault, this.checking] = [report.fault, false];
      this.change({});
    }
  }
}
