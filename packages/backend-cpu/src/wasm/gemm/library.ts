import type { DType } from "@cotangent/core";
import { encodeModule } from "../binary/encode.ts";
import { geometryOf } from "./geometry.ts";
import { multiplyFunctions } from "./multiply.ts";
import { packFunctions } from "./pack.ts";

// Matrix products live in a module of their own, so that V8 optimises them once for all programs.

export function libraryCalls(
  dtype: DType,
): { readonly name: string; readonly parameterCount: number }[] {
  return [
    { name: `pack_${dtype}`, parameterCount: 6 },
    { name: `multiply_${dtype}`, parameterCount: 11 },
  ];
}

export function compileLibrary(
  dtype: DType,
  sharedMemory: boolean,
  relaxed: boolean,
): WebAssembly.Module {
  const geometry = geometryOf(dtype);
  const functions = [...packFunctions(geometry), ...multiplyFunctions(geometry, relaxed)];
  const exports = libraryCalls(dtype).map(({ name }) => name);
  return new WebAssembly.Module(encodeModule({ sharedMemory, imports: [], functions, exports }));
}
