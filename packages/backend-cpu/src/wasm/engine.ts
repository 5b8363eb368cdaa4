import type { Assertion } from "@cotangent/compiler";
import { type DType, fail } from "@cotangent/core";
import type { Engine, Prepared } from "../engine.ts";
import type { Linkable } from "../threads/pool.ts";
import { arrange } from "../tiling/arrange.ts";
import { Assembly, HOST_CALLS } from "./assemble.ts";
import { encodeModule } from "./binary/encode.ts";
import { printFunction } from "./binary/text.ts";
import { libraryCalls } from "./gemm/library.ts";
import {
  abandonMachine,
  currentMachine,
  hasRelaxedSimd,
  libraryFor,
  type Machine,
} from "./machine.ts";
import { placeJobs } from "./placement.ts";

type Exports = Record<string, (...parameters: number[]) => void>;

interface Built extends Linkable {
  readonly assertions: readonly Assertion[];
  readonly graces: readonly number[];
}

/** Thrown through Wasm's frames when a thread has gone missing. */
const LOST = Symbol("lost");

export const wasmEngine: Engine = (plan, threads) => {
  const jobs = arrange(plan);
  const arena = placeJobs(plan, jobs, threads);
  // The code is large as a tree, so it is made again for whoever wants to read it.
  const assemble = (isTimed = false) =>
    new Assembly(jobs, arena, {
      threads: isTimed ? 1 : threads,
      relaxed: hasRelaxedSimd(),
      isTimed,
    });
  let built: Built | undefined;
  let linked: { readonly machine: Machine; readonly run: () => boolean } | undefined;
  let prepared: Prepared | undefined;
  return {
    layout: arena.layout,
    kernels: () =>
      assemble().kernels.map(({ name, code }) => ({ name, source: printFunction(code) })),
    prepare: () => {
      const machine = currentMachine();
      if (prepared?.arena === machine.arena) return prepared;
      machine.reserve(arena.layout.bytes);
      built ??= build(assemble(), machine);
      if (linked?.machine !== machine) linked = { machine, run: link(built, machine) };
      prepared = { arena: machine.arena, run: linked.run };
      return prepared;
    },
    instrument: (lap) => {
      const [machine, assembly] = [currentMachine(), assemble(true)];
      machine.reserve(arena.layout.bytes);
      return {
        arena: machine.arena,
        run: link(build(assembly, machine), machine, lap),
        kernels: assembly.kernels,
      };
    },
  };
};

function build(
  { functions, exports, kernels, assertions, graces }: Assembly,
  { isShared }: Machine,
): Built {
  const dtypes = new Set<DType>(
    kernels.flatMap(({ work }) => (work.kind === "matmul" ? work.left.buffer.dtype : [])),
  );
  const imports = [...HOST_CALLS, ...[...dtypes].flatMap(libraryCalls)];
  const module = new WebAssembly.Module(
    encodeModule({ sharedMemory: isShared, imports, functions, exports }),
  );
  return { module, libraries: [...dtypes].map(libraryFor), assertions, graces };
}

function link(
  built: Built,
  { memory, pool }: Machine,
  lap = (_kernel: number) => {},
): () => boolean {
  const { module, libraries, assertions, graces } = built;
  const share = (job: number, chunks: number, threads: number): void => {
    const run = exports[`chunk_${job}`];
    if (pool === undefined) for (let chunk = 0; chunk < chunks; chunk++) run(chunk, 0);
    else if (!pool.share(built, { job, chunks, threads, grace: graces[job] }, run)) throw LOST;
  };
  const host = {
    memory,
    share,
    lap,
    fail: (index: number) => fail(assertions[index].code, assertions[index].message),
  };
  for (const library of libraries)
    Object.assign(host, new WebAssembly.Instance(library, { host }).exports);
  const exports = new WebAssembly.Instance(module, { host }).exports as Exports;
  const { main } = exports;
  return () => {
    try {
      main();
      return true;
    } catch (error) {
      if (error !== LOST) throw error;
      abandonMachine();
      return false;
    }
  };
}
