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

/** Thrown through Wasm's frames when a thread has gone missing. */
const LOST = Symbol("lost");

export const wasmEngine: Engine = (plan, threads) => {
  const jobs = arrange(plan);
  const arena = placeJobs(plan, jobs, threads);
  // The code is large as a tree, so it is made again for whoever wants to read it.
  const assemble = () => new Assembly(jobs, arena, threads, hasRelaxedSimd());
  let built: { readonly linkable: Linkable; readonly assertions: readonly Assertion[] } | undefined;
  let linked: { readonly machine: Machine; readonly run: () => boolean } | undefined;
  let prepared: Prepared | undefined;
  return {
    layout: arena.layout,
    kernels: () =>
      assemble().kernels.map((kernel) => ({
        name: kernel.function.name,
        source: printFunction(kernel.function),
      })),
    prepare: () => {
      const machine = currentMachine();
      if (prepared?.arena === machine.arena) return prepared;
      machine.reserve(arena.layout.bytes);
      built ??= build(assemble(), machine);
      if (linked?.machine !== machine)
        linked = { machine, run: link(built.linkable, built.assertions, machine) };
      prepared = { arena: machine.arena, run: linked.run };
      return prepared;
    },
  };
};

function build({ functions, exports, kernels, assertions }: Assembly, { isShared }: Machine) {
  const dtypes = new Set<DType>(kernels.flatMap(({ task }) => task.workspace?.dtype ?? []));
  const imports = [...HOST_CALLS, ...[...dtypes].flatMap(libraryCalls)];
  const module = new WebAssembly.Module(
    encodeModule({ sharedMemory: isShared, imports, functions, exports }),
  );
  return { linkable: { module, libraries: [...dtypes].map(libraryFor) }, assertions };
}

function link(
  linkable: Linkable,
  assertions: readonly Assertion[],
  { memory, pool }: Machine,
): () => boolean {
  const share = (job: number, chunks: number, threads: number): void => {
    const run = exports[`chunk_${job}`];
    if (pool === undefined) for (let chunk = 0; chunk < chunks; chunk++) run(chunk, 0);
    else if (!pool.share(linkable, { job, chunks, threads }, run)) throw LOST;
  };
  const host = {
    memory,
    share,
    fail: (index: number) => fail(assertions[index].code, assertions[index].message),
  };
  for (const library of linkable.libraries)
    Object.assign(host, new WebAssembly.Instance(library, { host }).exports);
  const exports = new WebAssembly.Instance(linkable.module, { host }).exports as Exports;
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
