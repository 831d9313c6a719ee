// What the page and its job workers say to each other. A worker has one job at a time.
import type { Place } from "../model/errors.js";
import type { Range } from "./range.js";
import type { CourseView, DiagramView, MapView, ModelInput, Views } from "./state.js";

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface OutlineJob {
  readonly kind: "outline";
  readonly model: ModelInput;
  readonly views: Views;
  /** The parameters before the text was edited. */
  readonly before: readonly ParameterOutline[];
}

export type PlotJob = { readonly model: ModelInput } & (
  | { readonly kind: "course"; readonly view: CourseView; readonly shortestCourse: number }
  | { readonly kind: "roots"; readonly count: number }
  | { readonly kind: "map"; readonly view: MapView }
  | { readonly kind: "diagram"; readonly view: DiagramView }
);

export type Job = OutlineJob | PlotJob;

export interface ParameterOutline {
  /** Where its slider, or an axis along it, starts out. It holds the parameter's name. */
  readonly range: Range;
  /** Its value in the text; null for one that the text computes, and that was set to a number. */
  readonly written: number | null;
}

/** What the controls need to know of a model. */
export interface Outline {
  /** Without the values that no longer apply to the text. */
  readonly model: ModelInput;
  /** Those given, where they still suit the model. */
  readonly views: Views;
  readonly parameters: readonly ParameterOutline[];
  /** The states, then the `let`s. */
  readonly series: readonly string[];
  /** Where a time course with no given end ends while the delays are short. */
  readonly shortestCourse: number;
}

export interface Note {
  readonly text: string;
  readonly tone?: "stable" | "unstable" | "warning";
}

export interface Picture {
  readonly svg: string;
  /** The ranges that the frame of its first panel spans, where they are parameters. */
  readonly axes: MapView | null;
  readonly notes: readonly Note[];
}

export interface Fault {
  readonly message: string;
  /** Where in the model's text, if it lies there. */
  readonly place: Place | null;
}

export type FileFormat = "svg" | "json" | "csv";

export type Request =
  | { readonly type: "run"; readonly job: Job }
  | { readonly type: "cancel" }
  /** Draws the latest result again, and those to come, to fit this space. */
  | { readonly type: "resize"; readonly size: Size }
  /** Of the latest result. The file comes back on `port`, as a `Blob` or a `Fault`. */
  | { readonly type: "export"; readonly format: FileFormat; readonly port: MessagePort };

export type Report =
  | { readonly type: "outline"; readonly outline: Outline }
  /** One that is not new is a result drawn again at another size, and may be of the job before. */
  | { readonly type: "picture"; readonly picture: Picture; readonly isNew: boolean }
  | { readonly type: "progress"; readonly fraction: number }
  /** Ends each job, a cancelled one too. */
  | { readonly type: "end"; readonly fault: Fault | null };
