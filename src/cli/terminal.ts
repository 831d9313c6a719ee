// Standard output, standard error and signals.
import { type Content, inChunks } from "../io/atomic.js";
import { errorCode, reasonOf } from "../io/system-error.js";

/** Users' text must not be able to steer the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");
}

/** Writes to standard output. When the reader has left, as `head` does, the rest is dropped and the command goes on. */
export async function print(content: Content, signal?: AbortSignal): Promise<void> {
  for (const chunk of inChunks(content)) {
    signal?.throwIfAborted();
    const error = await new Promise((resolve) => process.stdout.write(chunk, resolve));
    if (errorCode(error) === "EPIPE" || errorCode(error) === "ERR_STREAM_DESTROYED") return;
    if (error) throw new Error(`cannot write to standard output: ${reasonOf(error)}`);
    // Writes to a file finish without a turn of the event loop, and a signal needs one.
    if (signal) await new Promise(setImmediate);
  }
}

export function printLine(text: string): Promise<void> {
  return print(`${printable(text.trimEnd())}\n`);
}

/** A line on standard error. */
export function note(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export class Interrupted extends Error {
  constructor(readonly exitCode: number) {
    super("interrupted");
  }
}

const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 } as const;

/**
 * While `work` runs, Ctrl-C aborts its signal, so that it can stop in good order. At other times Ctrl-C ends the
 * process at once: a handler would have to wait for a computation that never yields.
 */
export async function interruptibly<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const interrupt = (name: keyof typeof EXIT_CODES): void => controller.abort(new Interrupted(EXIT_CODES[name]));
  for (const name of Object.keys(EXIT_CODES)) process.on(name, interrupt);
  try {
    const result = await work(controller.signal);
    await new Promise(setImmediate);
    controller.signal.throwIfAborted();
    return result;
  } finally {
    for (const name of Object.keys(EXIT_CODES)) process.off(name, interrupt);
  }
}
