import { allocate, fail } from "@cotangent/core";
import type { Engine, Prepared } from "../engine.ts";
import { workOf } from "../tiling/work.ts";
import { scriptOf } from "./script.ts";

/** Calls are synchronous and never nest, so every program works in this one arena. */
let arena = new ArrayBuffer(0);
let isAllowed: boolean | undefined;

export function canEvaluate(): boolean {
  try {
    isAllowed ??= new Function("return true")();
  } catch {
    isAllowed = false;
  }
  return Boolean(isAllowed);
}

export const jsEngine: Engine = (plan) => {
  const { source, layout, kernels, assertions } = scriptOf(plan);
  const failAt = (index: number) => fail(assertions[index].code, assertions[index].message);
  const link = (suffix = "", lap?: (kernel: number) => void): Prepared => {
    const instantiate = new Function(
      "f32",
      "f64",
      "i32",
      "u32",
      "fail",
      "lap",
      `"use strict";\n${source}\n${suffix}\nreturn run;`,
    );
    const views = [Float32Array, Float64Array, Int32Array, Uint32Array].map(
      (ArrayOf) => new ArrayOf(reserve(layout.bytes)),
    );
    const main = instantiate(...views, failAt, lap);
    return { arena, run: () => main() === undefined };
  };
  let prepared: Prepared | undefined;
  return {
    layout,
    kernels: () => kernels.map(({ name, source }) => ({ name, source })),
    prepare: () => {
      if (prepared?.arena !== arena) prepared = link();
      return prepared;
    },
    instrument: (lap) => {
      const wrappers = kernels.map(
        ({ name }, at) => `${name} = ((kernel) => () => (kernel(), lap(${at})))(${name});`,
      );
      const timed = kernels.map(({ name, kernel }) => ({ name, work: workOf(kernel), tiles: 1 }));
      return { ...link(wrappers.join("\n"), lap), kernels: timed };
    },
  };
};

/** Growing at least twofold keeps the arenas that idle programs hold within the newest's size. */
function reserve(bytes: number): ArrayBuffer {
  if (arena.byteLength < bytes) {
    arena = allocate("float64", Math.max(bytes, 2 * arena.byteLength, 2 ** 16) / 8)
      .buffer as ArrayBuffer;
  }
  return arena;
}
