import type { Tensor, TensorLike } from "@cotangent/core/public";
import { chain, right } from "fp-ts/Either";
import { pipe } from "fp-ts/function";
import { concatenate } from "./bytes.ts";
import { invalid, orThrow, type Parsed, truncated } from "./fault.ts";
import { type NpyHeader, parseNpyHeader, writeNpyHeader } from "./npy-header.ts";
import { type Bytes, checkBytes, checkLoadOptions, type LoadOptions } from "./options.ts";
import { checkBudget, store, storedBytes, tensorBytes, toTensor } from "./stored.ts";

/**
 * The array in a NumPy `.npy` file. Narrow types are widened, and no value ever changes.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 * import { loadNpy, saveNpy } from "cotangent/io";
 *
 * loadNpy(saveNpy(np.eye(2))).toArray(); // [[1, 0], [0, 1]]
 * ```
 */
export function loadNpy(bytes: Bytes, options?: LoadOptions): Tensor {
  const operation = "loadNpy";
  const file = checkBytes(operation, bytes);
  const { maxBytes } = checkLoadOptions(operation, options);
  const header = orThrow(operation, describeNpy(file, file.length));
  orThrow(operation, checkBudget(tensorBytes(header), maxBytes));
  return orThrow(operation, readNpy(file, header));
}

/**
 * The bytes of a NumPy `.npy` file that holds this tensor.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 * import { loadNpy, saveNpy } from "cotangent/io";
 *
 * loadNpy(saveNpy(np.eye(2))).toArray(); // [[1, 0], [0, 1]]
 * ```
 */
export function saveNpy(tensor: TensorLike): Uint8Array<ArrayBuffer> {
  return writeNpy("saveNpy", tensor);
}

/** The header of a file that starts with these bytes, which must account for its whole size. */
export function describeNpy(start: Uint8Array, size: number): Parsed<NpyHeader> {
  return pipe(
    parseNpyHeader(start),
    chain((header) => {
      const [needed, present] = [
        storedBytes(header.format, header.shape),
        size - header.dataOffset,
      ];
      if (present < needed) return truncated("the array", needed, present);
      if (present === needed) return right(header);
      return invalid(`${present - needed} bytes follow the array. Save several arrays as .npz.`);
    }),
  );
}

export function readNpy(file: Uint8Array, header: NpyHeader): Parsed<Tensor> {
  return toTensor({ ...header, bytes: file.subarray(header.dataOffset) });
}

export function writeNpy(operation: string, tensor: TensorLike): Uint8Array<ArrayBuffer> {
  const array = store(operation, tensor);
  return concatenate(operation, [writeNpyHeader(array), array.bytes]);
}
