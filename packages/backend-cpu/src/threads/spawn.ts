import { WORKER_SOURCE } from "./protocol.ts";

export const MAX_THREADS = 64;
/** Beyond this, more threads mostly wait for memory and for each other. */
const MAX_DEFAULT_THREADS = 8;

export interface Thread {
  postMessage(message: unknown): void;
  terminate(): unknown;
}

/** Found at run time, so that a bundler for the browser sees no import of Node's. */
function builtIn<Module>(name: string): Module | undefined {
  return globalThis.process?.getBuiltinModule?.(name) as Module | undefined;
}

export function defaultThreads(): number {
  const cores =
    builtIn<typeof import("node:os")>("node:os")?.availableParallelism() ??
    globalThis.navigator?.hardwareConcurrency ??
    1;
  return Math.min(cores, MAX_DEFAULT_THREADS);
}

/** A browser has shared memory only in a page that is cross-origin isolated. */
export function canShareMemory(): boolean {
  return typeof SharedArrayBuffer === "function" && globalThis.crossOriginIsolated !== false;
}

/** A thread that never holds the process open. One that fails only leaves more work to the others. */
export function spawn(): Thread | undefined {
  try {
    const node = builtIn<typeof import("node:worker_threads")>("node:worker_threads");
    if (node === undefined) return spawnInBrowser();
    const worker = new node.Worker(WORKER_SOURCE, { eval: true, execArgv: [], env: {} });
    worker.on("error", () => undefined);
    worker.unref();
    return worker;
  } catch {
    return undefined;
  }
}

function spawnInBrowser(): Thread {
  const worker = new Worker(
    URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" })),
  );
  worker.onerror = (event) => event.preventDefault();
  return worker;
}
