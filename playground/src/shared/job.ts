// All computing happens in a worker that lives for one job, so a page never waits for it, and
// anything can be stopped.

type Envelope<Report> = { report: Report } | { failure: string } | { done: true };

export interface JobOptions<Report> {
  readonly onReport: (report: Report) => void;
  readonly signal: AbortSignal;
  /** How long the worker may go without a report. */
  readonly patienceSeconds: number;
}

/** Gives the reason if the job fails or stalls, and nothing if it finishes or is aborted. */
export function runJob<Request, Report>(
  worker: Worker,
  request: Request,
  { onReport, signal, patienceSeconds }: JobOptions<Report>,
): Promise<string | undefined> {
  return new Promise((resolve) => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const abort = () => end();
    const end = (failure?: string) => {
      clearTimeout(timer);
      signal.removeEventListener("abort", abort);
      worker.onmessage = null;
      worker.terminate();
      resolve(failure);
    };
    const watch = () => {
      clearTimeout(timer);
      const message = `Stopped after ${patienceSeconds} seconds with no answer.`;
      timer = setTimeout(() => end(message), 1000 * patienceSeconds);
    };
    if (signal.aborted) return end();
    signal.addEventListener("abort", abort);
    worker.onerror = (event) => end(event.message || "The worker could not be loaded.");
    worker.onmessage = ({ data }: MessageEvent<Envelope<Report>>) => {
      if (!("report" in data)) return end("failure" in data ? data.failure : undefined);
      watch();
      onReport(data.report);
    };
    watch();
    worker.postMessage(request);
  });
}

/** The worker's side of `runJob`. */
export function serveJob<Request, Report>(
  work: (request: Request) => AsyncIterable<Report>,
  explain: (error: unknown) => string = messageOf,
): void {
  const send = (envelope: Envelope<Report>) => postMessage(envelope);
  self.onmessage = async ({ data }: MessageEvent<Request>) => {
    try {
      for await (const report of work(data)) send({ report });
      send({ done: true });
    } catch (error) {
      send({ failure: explain(error) });
    }
  };
}

export function messageOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)) || "An error with no message.";
}

/** Lets the event loop turn, which is when threads start and device memory is collected. */
export function breathe(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}
