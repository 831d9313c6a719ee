/** The bundle of the worker that this bundle starts. scripts/build-explorer.mjs puts it in. */
declare const WORKER_SOURCE: string;

let address: string | undefined;

/** A worker that starts from text needs no server, so the page also runs when it is opened as a file. */
export function startWorker(): Worker {
  address ??= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
  return new Worker(address);
}
