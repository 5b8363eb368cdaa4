import type { Backend } from "../runtime/backend.ts";
import { checkBackend } from "../runtime/execute.ts";
import { readValue } from "../runtime/read.ts";
import type { TensorTree } from "./types.ts";
import { flattenValues, rebuild } from "./values.ts";

/**
 * The tree with every tensor on the host, where it can be read. It works on every backend.
 *
 * @example
 * ```ts
 * import { deviceGet, np } from "cotangent";
 *
 * const { loss } = await deviceGet({ loss: np.array([1, 2]).sum() });
 * loss.item(); // 3
 * ```
 */
export async function deviceGet<Tree>(tree: Tree): Promise<TensorTree<Tree>> {
  const { values, structure } = flattenValues("deviceGet", tree);
  const reads = values.map(async (value) =>
    value.kind === "device" ? value.read() : readValue("deviceGet", value),
  );
  return rebuild(structure, await Promise.all(reads)) as TensorTree<Tree>;
}

/**
 * The tree with every tensor on this backend, so that computations on it run there.
 *
 * @example
 * ```ts
 * import { cpu, deviceGet, devicePut, np } from "cotangent";
 *
 * const backend = cpu(); // or await webgpu()
 * const { weights } = devicePut({ weights: np.ones([3]) }, backend);
 * (await deviceGet(weights.sum())).item(); // 3
 * ```
 */
export function devicePut<Tree>(tree: Tree, backend: Backend): TensorTree<Tree> {
  checkBackend("devicePut", backend);
  const { values, structure } = flattenValues("devicePut", tree);
  const placed = values.map((value) => {
    // A traced value will be wherever its program runs.
    if (value.kind === "traced" || (value.kind === "device" && value.backend === backend))
      return value;
    const host = readValue("devicePut", value);
    return backend.put?.(host) ?? host;
  });
  return rebuild(structure, placed) as TensorTree<Tree>;
}
