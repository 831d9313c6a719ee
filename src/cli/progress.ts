import type { SingleBar } from "cli-progress";
import type { Progress } from "../sweep/run.js";
import { formatCount, formatDuration } from "./format.js";
import { interruptibly, note } from "./terminal.js";

export interface Supervision {
  readonly signal: AbortSignal;
  readonly onProgress: (progress: Progress) => void;
}

const QUIET_MILLISECONDS = 200;
const MILLISECONDS_BETWEEN_LOG_LINES = 10_000;

/** Runs long work with Ctrl-C and progress: a bar on a terminal, and elsewhere a line now and then. */
export async function supervise<T>(work: (supervision: Supervision) => Promise<T>): Promise<T> {
  const bar = process.stderr.isTTY ? await makeBar() : undefined;
  let first: (Progress & { readonly time: number }) | undefined;
  let nextShown = performance.now() + (bar ? QUIET_MILLISECONDS : MILLISECONDS_BETWEEN_LOG_LINES);
  const onProgress = (progress: Progress): void => {
    const time = performance.now();
    if (!first || first.stage !== progress.stage) first = { ...progress, time };
    if (time < nextShown) return;
    const { done, total, stage } = progress;
    const secondsLeft = ((time - first.time) / 1000) * ((total - done) / (done - first.done));
    const left = Number.isFinite(secondsLeft) ? `, ${formatDuration(secondsLeft)} left` : "";
    const text = `${stage ? `${stage}: ` : ""}${formatCount(done)} of ${formatCount(total)}${left}`;
    if (!bar) {
      note(text);
      nextShown = time + MILLISECONDS_BETWEEN_LOG_LINES;
    } else if (bar.isActive) bar.update(done / total, { text });
    else bar.start(1, done / total, { text });
  };
  try {
    return await interruptibly((signal) => work({ signal, onProgress }));
  } finally {
    bar?.stop();
  }
}

async function makeBar(): Promise<SingleBar> {
  const { default: bars } = await import("cli-progress");
  const options = { format: "{bar} {percentage}%  {text}", barsize: 24, clearOnComplete: true, linewrap: true };
  return new bars.SingleBar(options, bars.Presets.shades_classic);
}
