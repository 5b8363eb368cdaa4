import type { Assertion, Buffer } from "@cotangent/compiler";
import { kernelName } from "../names.ts";
import type { Timed } from "../profile.ts";
import { graceOf } from "../threads/grace.ts";
import type { Job, Task, Tiled } from "../tiling/jobs.ts";
import {
  access,
  type Code,
  call,
  equal,
  i32,
  less,
  lesser,
  minus,
  op,
  plus,
  times,
  WasmFunction,
  when,
  whileLoop,
} from "./binary/code.ts";
import { Frame, type Placement, TILE_PARAMETERS } from "./emit/frame.ts";
import { emitAccumulate, emitMap, emitReduce } from "./emit/fused.ts";
import { emitMatmul, emitPack } from "./emit/matmul.ts";
import { emitCalled, emitRoutine } from "./emit/routine.ts";
import { type Arena, threadsFor } from "./placement.ts";

/** What `main` asks of the host: `share(job, chunks, threads)`, `fail(assertion)`, `lap(kernel)`. */
export const HOST_CALLS: readonly { readonly name: string; readonly parameterCount: number }[] = [
  { name: "share", parameterCount: 3 },
  { name: "fail", parameterCount: 1 },
  { name: "lap", parameterCount: 1 },
];

export interface AssemblyOptions {
  readonly threads: number;
  /** Whether relaxed SIMD may be used. */
  readonly relaxed: boolean;
  /** Whether each kernel ends by calling `lap`. */
  readonly isTimed: boolean;
}

/** V8 is slow to optimise a long function, so a long list of calls is cut into several. */
const MAX_CALLS = 1000;

/**
 * The functions of one program: `main`, one for each kernel, and for each tiled job `n` a function
 * `chunk_n(chunk, thread)` that any thread can call.
 */
export class Assembly {
  readonly functions: WasmFunction[] = [];
  readonly exports: string[] = ["main"];
  readonly kernels: (Timed & { readonly code: WasmFunction })[] = [];
  readonly assertions: Assertion[] = [];
  /** The `graceOf` each tiled job, by its number. */
  readonly graces: number[] = [];
  readonly #arena: Arena;
  readonly #options: AssemblyOptions;
  readonly #placement: Placement;

  constructor(jobs: readonly Job[], arena: Arena, options: AssemblyOptions) {
    this.#arena = arena;
    this.#options = options;
    this.#placement = { shared: arena.layout.offsets, called: new Map(), relaxed: options.relaxed };
    this.#define("main", jobs);
    // A Map's iterator also visits what these functions call in their turn.
    for (const each of this.#placement.called.values())
      this.functions.push(emitCalled(each, this.#placement));
  }

  #define(name: string, jobs: readonly Job[]): Code {
    const owner = new WasmFunction(name, 0);
    this.functions.push(owner);
    for (const code of this.#block(owner, jobs)) owner.body.push(code);
    return call(name);
  }

  /** A function of its own, which V8 can optimise while the loop around it is still running. */
  #outlined(jobs: readonly Job[]): Code {
    return this.#define(`steps_${this.functions.length}`, jobs);
  }

  #block(owner: WasmFunction, jobs: readonly Job[]): Code[] {
    if (jobs.length <= MAX_CALLS) return jobs.flatMap((job) => this.#job(owner, job));
    const count = Math.ceil(jobs.length / MAX_CALLS);
    return Array.from({ length: count }, (_, part) =>
      this.#outlined(jobs.slice(part * MAX_CALLS, (part + 1) * MAX_CALLS)),
    );
  }

  #job(owner: WasmFunction, job: Job): Code[] {
    switch (job.kind) {
      case "task":
        return [call(this.#kernel(job))];
      case "tiled":
        return this.#tiled(owner, job);
      case "repeat":
        return owner.count(0, job.count, 1, () => [this.#outlined(job.body)]);
      case "while":
        return [whileLoop([], this.#firstOf(job.condition), [this.#outlined(job.body)])];
      case "branch": {
        const block: Code[] = [];
        const selector = owner.hold(block, this.#firstOf(job.selector));
        return [
          ...block,
          ...job.branches.map((branch, at) =>
            when(equal(selector, at), this.#block(owner, branch)),
          ),
        ];
      }
      case "assertion":
        return [
          when(op("i32.eqz", this.#firstOf(job.condition)), [
            call("fail", this.assertions.push(job) - 1),
          ]),
        ];
    }
  }

  #firstOf(buffer: Buffer): Code {
    return access("i32.load", {
      pointer: 0,
      offset: this.#arena.layout.offsets.get(buffer) as number,
    });
  }

  #kernel(task: Task, tiled?: Tiled): string {
    const { work, split } = task;
    const { isTimed } = this.#options;
    const code = new WasmFunction(
      kernelName(work, this.kernels.length),
      split ? TILE_PARAMETERS.length : 0,
    );
    const frame = new Frame(code, { ...this.#placement, tiled }, split);
    if (work.kind === "map") emitMap(frame, work);
    else if (work.kind === "reduce") emitReduce(frame, work);
    else if (work.kind === "accumulate") emitAccumulate(frame, work);
    else if (work.kind === "routine") this.functions.push(...emitRoutine(frame, work));
    else if (work.kind === "pack") emitPack(frame, work);
    else emitMatmul(frame, work, task.workspace as Buffer);
    if (isTimed) code.body.push(call("lap", this.kernels.length));
    this.functions.push(code);
    this.kernels.push({ name: code.name, work, tiles: tiled?.tiles ?? 1, code });
    return code.name;
  }

  #tiled(caller: WasmFunction, job: Tiled): Code[] {
    const { rows, tileRows, tiles, tilesPerChunk, chunks } = job;
    const number = this.exports.length;
    const owner = new WasmFunction(`chunk_${number}`, 2);
    this.functions.push(owner);
    this.exports.push(owner.name);
    this.graces[number] = graceOf(job);
    const [chunk, thread] = owner.parameters;
    const base = this.#arena.layout.offsets.get(this.#arena.scratch.get(job) as Buffer) as number;
    const scratch = owner.hold(owner.body, plus(times(thread, job.scratchBytes), base));
    const first = owner.hold(owner.body, times(chunk, tilesPerChunk));
    const end = owner.hold(owner.body, lesser(plus(first, tilesPerChunk), tiles));
    const loop = owner.count(first, end, 1, (tile) => {
      const block: Code[] = [];
      const firstRow = owner.hold(block, times(tile, tileRows));
      const count = owner.hold(
        block,
        op("select", i32(minus(rows, firstRow)), i32(tileRows), equal(tile, tiles - 1)),
      );
      const resumes = owner.hold(block, less(first, tile));
      return [
        ...block,
        ...job.tasks.map((task) =>
          call(this.#kernel(task, job), firstRow, count, scratch, chunk, resumes),
        ),
      ];
    });
    owner.body.push(...loop);
    const threads = threadsFor(job, this.#options.threads);
    return threads > 1
      ? [call("share", number, chunks, threads)]
      : caller.count(0, chunks, 1, (each) => [call(owner.name, each, 0)]);
  }
}
