/**
 * The words that threads share. `ticket` packs a job's serial number with the first chunk and the
 * end of those that are unclaimed; a swap that succeeds on it proves the other words are current.
 * `done` has a cache line to itself.
 */
export const WORDS = { ticket: 0, program: 1, job: 2, threads: 3, done: 16, length: 32 } as const;

/** A worker adds this to `done` when a chunk has trapped. */
export const FAILED = 1024;

/** About 100 µs of polling: jobs mostly come in bursts, and waking from sleep costs as much. */
const SPINS = 20_000;

/**
 * A worker's whole program. It is text so that no bundler or minifier can break it. It takes
 * chunks from the end while the caller takes them from the start, so each keeps to its own rows.
 */
export const WORKER_SOURCE: string = `
const port = globalThis.process?.getBuiltinModule?.("node:worker_threads")?.parentPort;
const programs = new Map();
let memory, words, thread;

function receive(message) {
  if (message.memory) ({ memory, words, thread } = message);
  else {
    const host = { memory, share() {}, fail() {}, lap() {} };
    for (const library of message.libraries) {
      Object.assign(host, new WebAssembly.Instance(library, { host }).exports);
    }
    programs.delete(message.forget);
    programs.set(message.id, new WebAssembly.Instance(message.module, { host }).exports);
  }
  serve();
}

function serve() {
  for (let idle = 0; ; idle++) {
    const ticket = Atomics.load(words, ${WORDS.ticket});
    const program = programs.get(Atomics.load(words, ${WORDS.program}));
    if (program === undefined) return; // Its message is on the way.
    const run = program["chunk_" + Atomics.load(words, ${WORDS.job})];
    const end = ticket & 255;
    if (((ticket >> 8) & 255) === end || thread >= Atomics.load(words, ${WORDS.threads})) {
      while (idle++ < ${SPINS} && Atomics.load(words, ${WORDS.ticket}) === ticket);
      if (idle > ${SPINS}) Atomics.wait(words, ${WORDS.ticket}, ticket);
    } else if (Atomics.compareExchange(words, ${WORDS.ticket}, ticket, ticket - 1) === ticket) {
      let outcome = ${FAILED};
      try {
        run(end - 1, thread);
        outcome = 1;
      } finally {
        Atomics.add(words, ${WORDS.done}, outcome);
        Atomics.notify(words, ${WORDS.done});
      }
      idle = 0;
    }
  }
}

if (port) port.on("message", receive);
else globalThis.onmessage = (event) => receive(event.data);
`;
