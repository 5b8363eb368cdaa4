import { stage } from "../runtime/trace.ts";
import type { TensorTree } from "../tree/types.ts";
import { flattenValues, rebuild } from "../tree/values.ts";

/**
 * The same tree, which every derivative then treats as a constant.
 *
 * @example
 * ```ts
 * import { grad, lax, type Tensor } from "cotangent";
 *
 * grad((x: Tensor) => x.mul(lax.stopGradient(x)))(3).item(); // 3
 * ```
 */
export function stopGradient<Tree>(tree: Tree): TensorTree<Tree> {
  const { values, structure } = flattenValues("lax.stopGradient", tree);
  const stopped = values.flatMap((value) =>
    value.kind === "traced"
      ? stage([value], (builder, [atom]) => [builder.apply("stopGradient", atom)])
      : value,
  );
  return rebuild(structure, stopped) as TensorTree<Tree>;
}
