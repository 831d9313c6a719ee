// The entry of a thread that parses, computes and draws for one part of the page. It keeps its latest result, so that
// only pictures and files cross to the page.
import { csvLines } from "../../io/csv.js";
import { ModelError } from "../../model/errors.js";
import { parseModel } from "../../model/parse.js";
import { figureToSvg } from "../../plot/render.js";
import type { Fault, FileFormat, Job, PlotJob, Report, Request, Size } from "../protocol.js";
import { courseProduct } from "./course.js";
import { diagramProducts } from "./diagram.js";
import { mapProducts } from "./map.js";
import { outlineOf } from "./outline.js";
import { type Product, pictureOf } from "./product.js";
import type { Supervision } from "./refine.js";
import { rootsProduct } from "./roots.js";

const MEDIA_TYPES = { svg: "image/svg+xml", json: "application/json", csv: "text/csv" };

let running: AbortController | undefined;
let latest: Product | undefined;
let size: Size = { width: 600, height: 400 };
let drawing: Promise<unknown> = Promise.resolve();

const report = (message: Report): void => self.postMessage(message);

function faultOf(error: unknown, job?: Job): Fault {
  if (error instanceof ModelError)
    return { message: error.reason, place: error.place.file === job?.model.name ? error.place : null };
  return { message: error instanceof Error ? error.message : String(error), place: null };
}

function productsOf(job: PlotJob, supervision: Supervision): Iterable<Product> | AsyncIterable<Product> {
  const { source, ...options } = job.model;
  const model = parseModel(source, options);
  switch (job.kind) {
    case "course":
      return [courseProduct(model, job.view, job.shortestCourse)];
    case "roots":
      return [rootsProduct(model, job.count)];
    case "map":
      return mapProducts(model, job.view, supervision);
    case "diagram":
      return diagramProducts(model, job.view, supervision);
  }
}

/** One at a time, so that an older picture never arrives after a newer one. */
function drawLatest(isNew: boolean): Promise<void> {
  const drawn = drawing.then(async () => {
    if (latest) report({ type: "picture", picture: await pictureOf(latest, size), isNew });
  });
  drawing = drawn.catch(() => undefined);
  return drawn;
}

async function run(job: Job, signal: AbortSignal): Promise<void> {
  latest = undefined;
  if (job.kind === "outline") return report({ type: "outline", outline: outlineOf(job) });
  await drawing;
  const onProgress = (fraction: number): void => report({ type: "progress", fraction });
  for await (const product of productsOf(job, { signal, onProgress })) {
    latest = product;
    await drawLatest(true);
  }
}

async function fileOf(format: FileFormat): Promise<Blob> {
  if (!latest) throw new Error("there is no result yet");
  const { figure, json, tables } = latest;
  const pieces = format === "svg" ? [await figureToSvg(figure)] : format === "json" ? json() : csvLines(tables());
  return new Blob([[...pieces].join("")], { type: MEDIA_TYPES[format] });
}

self.onmessage = async ({ data: request }: MessageEvent<Request>): Promise<void> => {
  switch (request.type) {
    case "run": {
      running = new AbortController();
      const { signal } = running;
      const fault = await run(request.job, signal).then(
        () => null,
        (error) => (signal.aborted ? null : faultOf(error, request.job)),
      );
      return report({ type: "end", fault });
    }
    case "cancel":
      return running?.abort();
    case "resize":
      size = request.size;
      return drawLatest(false);
    case "export":
      return request.port.postMessage(await fileOf(request.format).catch(faultOf));
  }
};
