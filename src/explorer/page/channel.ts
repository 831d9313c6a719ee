// A worker for one part of the page. Only the newest job matters: one that it replaces is skipped or cancelled.
import type { Fault, FileFormat, Job, Report, Request, Size } from "../protocol.js";
import { startWorker } from "../start-worker.js";

/**
 * A stale job that cannot stop is ended with its worker, this long after the last request. Counting from the first
 * would starve a slow machine: while a slider moves, no new worker would ever get to show a result.
 */
const GRACE_MILLISECONDS = 1000;

export class Channel {
  private worker: Worker | undefined;
  private size: Size | undefined;
  private running = false;
  private next: Job | undefined;
  /** Timers: until a stale job is ended, and until the next may start. */
  private deadline: number | undefined;
  private wait: number | undefined;

  /** `isStale` marks the reports of a job that has been replaced or cancelled. */
  constructor(private readonly onReport: (report: Report, isStale: boolean) => void) {}

  /** With `pause`, the job starts only if no other replaces it within that many milliseconds. */
  run(job: Job, pause = 0): void {
    this.cancel();
    const queue = (): void => {
      this.next = job;
      if (!this.running) this.startNext();
    };
    if (pause > 0) this.wait = window.setTimeout(queue, pause);
    else queue();
  }

  cancel(): void {
    window.clearTimeout(this.wait);
    this.next = undefined;
    if (!this.running) return;
    if (this.deadline === undefined) this.post({ type: "cancel" });
    window.clearTimeout(this.deadline);
    this.deadline = window.setTimeout(() => this.discardWorker(null), GRACE_MILLISECONDS);
  }

  resize(size: Size): void {
    if (size.width === this.size?.width && size.height === this.size.height) return;
    this.size = size;
    if (this.worker) this.post({ type: "resize", size });
  }

  /** The latest result as a file. */
  export(format: FileFormat): Promise<Blob> {
    const { port1, port2: port } = new MessageChannel();
    this.post({ type: "export", format, port }, [port]);
    return new Promise((resolve, reject) => {
      port1.onmessage = ({ data }: MessageEvent<Blob | Fault>): void => {
        port1.close();
        if (data instanceof Blob) resolve(data);
        else reject(new Error(data.message));
      };
    });
  }

  private post(request: Request, transfer: Transferable[] = []): void {
    if (!this.worker) {
      this.worker = startWorker();
      this.worker.onmessage = ({ data }: MessageEvent<Report>): void => this.receive(data);
      this.worker.onerror = ({ message }): void =>
        this.discardWorker({ message: `a worker failed: ${message ?? "it could not start"}`, place: null });
      if (this.size) this.post({ type: "resize", size: this.size });
    }
    this.worker.postMessage(request, transfer);
  }

  private startNext(): void {
    const job = this.next;
    if (!job) return;
    [this.next, this.running] = [undefined, true];
    this.post({ type: "run", job });
  }

  private receive(report: Report): void {
    const isStale = this.deadline !== undefined;
    if (report.type === "end") {
      window.clearTimeout(this.deadline);
      [this.deadline, this.running] = [undefined, false];
      this.startNext();
    }
    this.onReport(report, isStale);
  }

  private discardWorker(fault: Fault | null): void {
    if (!this.worker) return;
    this.worker.onmessage = null;
    this.worker.terminate();
    this.worker = undefined;
    this.receive({ type: "end", fault });
  }
}
