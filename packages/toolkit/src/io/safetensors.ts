import type { Tensor, TensorLike } from "@cotangent/core/public";
import { expect, withDefaults } from "../arguments.ts";
import { LONE_SURROGATE } from "./bytes.ts";
import { orThrow, within } from "./fault.ts";
import {
  type ArchiveOptions,
  type Bytes,
  checkArchiveOptions,
  checkBytes,
  namedEntries,
  select,
} from "./options.ts";
import { METADATA_KEY, parseSafetensors, writeSafetensors } from "./safetensors-layout.ts";
import { checkBudget, store, tensorBytes, toTensor } from "./stored.ts";

export interface SaveSafetensorsOptions {
  /** Text to keep in the header, which `safetensorsMetadata` reads. */
  readonly metadata?: Readonly<Record<string, string>>;
}

/**
 * The tensors in a safetensors file, by name. `float16` and `bfloat16` widen to `float32`.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 * import { loadSafetensors, saveSafetensors } from "cotangent/io";
 *
 * const bytes = saveSafetensors({ "layer.weight": np.zeros([4, 2]) });
 * loadSafetensors(bytes)["layer.weight"].shape; // [4, 2]
 * ```
 */
export function loadSafetensors(bytes: Bytes, options?: ArchiveOptions): Record<string, Tensor> {
  const operation = "loadSafetensors";
  const file = checkBytes(operation, bytes);
  const { maxBytes, names } = checkArchiveOptions(operation, options);
  const { arrays } = orThrow(operation, parseSafetensors(file));
  const chosen = select(operation, arrays, names).map(
    ([name, array]) => [name, orThrow(operation, array)] as const,
  );
  const needed = chosen.reduce((total, [, array]) => total + tensorBytes(array), 0);
  orThrow(operation, checkBudget(needed, maxBytes));
  return Object.fromEntries(
    chosen.map(([name, array]) => [name, orThrow(operation, within(name, toTensor(array)))]),
  );
}

/** The text that a safetensors file keeps beside its tensors. */
export function safetensorsMetadata(bytes: Bytes): Record<string, string> {
  const operation = "safetensorsMetadata";
  return orThrow(operation, parseSafetensors(checkBytes(operation, bytes))).metadata;
}

/**
 * The bytes of a safetensors file that holds these tensors.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 * import { loadSafetensors, saveSafetensors } from "cotangent/io";
 *
 * const bytes = saveSafetensors({ weights: np.ones([2, 3]) });
 * loadSafetensors(bytes).weights.shape; // [2, 3]
 * ```
 */
export function saveSafetensors(
  tensors: Readonly<Record<string, TensorLike>>,
  options?: SaveSafetensorsOptions,
): Uint8Array<ArrayBuffer> {
  const operation = "saveSafetensors";
  const { metadata } = withDefaults(operation, options, { metadata: {} });
  for (const [, text] of namedEntries<string>(operation, metadata)) {
    const isText = typeof text === "string" && !LONE_SURROGATE.test(text);
    expect(operation, isText, "metadata must be well-formed strings", text);
  }
  const arrays = namedEntries(operation, tensors).map(([name, tensor]) => {
    expect(operation, name !== METADATA_KEY, "a tensor cannot take the header's own name", name);
    return [name, store(operation, tensor)] as const;
  });
  return writeSafetensors(operation, arrays, metadata);
}
