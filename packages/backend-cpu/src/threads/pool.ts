import { FAILED, WORDS } from "./protocol.ts";
import { spawn, type Thread } from "./spawn.ts";

/** What a thread needs to make its own instance of a program. */
export interface Linkable {
  readonly module: WebAssembly.Module;
  readonly libraries: readonly WebAssembly.Module[];
}

export interface Share {
  readonly job: number;
  /** At most 255. */
  readonly chunks: number;
  /** The caller counts as one. */
  readonly threads: number;
  /** Milliseconds more to wait, for a job whose chunks may be very unequal. */
  readonly grace: number;
}

/** How many programs the workers keep. */
const MAX_PROGRAMS = 64;
/** A worker is given up for dead after this long, plus a multiple of the caller's own time. */
const PATIENCE = { milliseconds: 3000, factor: 20 };
const SPINS = 50_000;

/** Workers that help with a job if they are ready. The caller works too, so it never waits for one to start. */
export class Pool {
  readonly #memory: WebAssembly.Memory;
  readonly #words = new Int32Array(new SharedArrayBuffer(4 * WORDS.length));
  readonly #workers: (Thread | undefined)[] = [];
  /** The programs that the workers have been sent, oldest first. */
  readonly #sent = new Map<Linkable, number>();
  #nextId = 1;
  #serial = 0;
  #canSleep = true;

  constructor(memory: WebAssembly.Memory) {
    this.#memory = memory;
  }

  /** Runs every chunk of a job. Returns false if a worker took one and never finished it. */
  share(
    program: Linkable,
    { job, chunks, threads, grace }: Share,
    run: (chunk: number, thread: number) => void,
  ): boolean {
    const words = this.#words;
    while (this.#workers.length < threads - 1) this.#hire();
    Atomics.store(words, WORDS.program, this.#sent.get(program) ?? this.#send(program));
    Atomics.store(words, WORDS.job, job);
    Atomics.store(words, WORDS.threads, threads);
    Atomics.store(words, WORDS.done, 0);
    this.#serial = (this.#serial + 1) & 0xffff;
    Atomics.store(words, WORDS.ticket, (this.#serial << 16) | chunks);
    Atomics.notify(words, WORDS.ticket);
    const start = performance.now();
    let own = 0;
    for (
      let ticket = Atomics.load(words, WORDS.ticket);
      (ticket & 255) > own;
      ticket = Atomics.load(words, WORDS.ticket)
    ) {
      if (Atomics.compareExchange(words, WORDS.ticket, ticket, ticket + 256) === ticket)
        run(own++, 0);
    }
    return this.#await(chunks - own, start, grace);
  }

  close(): void {
    for (const worker of this.#workers) worker?.terminate();
  }

  #await(wanted: number, start: number, grace: number): boolean {
    const words = this.#words;
    for (let spin = 0; spin < SPINS; spin++)
      if (Atomics.load(words, WORDS.done) === wanted) return true;
    const own = performance.now() - start;
    const deadline = start + PATIENCE.milliseconds + PATIENCE.factor * own + grace;
    for (;;) {
      const done = Atomics.load(words, WORDS.done);
      if (done === wanted) return true;
      if (done >= FAILED || performance.now() > deadline) return false;
      this.#sleep(done);
    }
  }

  #sleep(done: number): void {
    try {
      if (this.#canSleep) Atomics.wait(this.#words, WORDS.done, done, 100);
    } catch {
      // A page's main thread may only spin.
      this.#canSleep = false;
    }
  }

  #hire(): void {
    const worker = spawn();
    const thread = this.#workers.push(worker);
    post(worker, { memory: this.#memory, words: this.#words, thread });
    for (const [{ module, libraries }, id] of this.#sent) post(worker, { module, libraries, id });
  }

  #send(program: Linkable): number {
    const id = this.#nextId++;
    const [oldest, forget] = this.#sent.size === MAX_PROGRAMS ? [...this.#sent][0] : [];
    if (oldest !== undefined) this.#sent.delete(oldest);
    this.#sent.set(program, id);
    const { module, libraries } = program;
    for (const worker of this.#workers) post(worker, { module, libraries, id, forget });
    return id;
  }
}

function post(worker: Thread | undefined, message: object): void {
  try {
    worker?.postMessage(message);
  } catch {
    // A runtime that cannot pass a module or a memory to a thread leaves it idle.
  }
}
