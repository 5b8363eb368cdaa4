import {
  type Callable,
  checkFunction,
  checkOptions,
  fail,
  flattenValues,
  range,
  type Tensor,
  unflatten,
  wrap,
} from "@cotangent/core";
import { np } from "@cotangent/core/public";
import { type AxisTree, axesOfLeaves, vmap } from "@cotangent/transforms";
import { recordCall } from "./call.ts";
import { expectAgreement, interpreted, type Tolerance } from "./compare.ts";

/** The axes are as for `vmap`. */
export interface CheckVmapOptions extends Tolerance {
  readonly inAxes?: AxisTree;
  readonly outAxes?: AxisTree;
}

const OPERATION = "checkVmap";

/**
 * Checks that `vmap(f)` gives what a loop over the batch gives. `args` hold the whole batch.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 * import { checkVmap } from "cotangent/testing";
 *
 * const columns = np.array([[1, 2], [3, 4], [5, 6]]);
 * checkVmap(np.dot, [columns, np.ones([3])], { inAxes: [1, null] });
 * ```
 */
export function checkVmap<Parameters extends readonly unknown[] = Tensor[]>(
  f: (...args: Parameters) => unknown,
  args: readonly unknown[],
  options: CheckVmapOptions = {},
): void {
  const apply = checkFunction(OPERATION, f);
  checkOptions(OPERATION, options, ["inAxes", "outAxes", "rtol", "atol"]);
  const { inAxes = 0, outAxes = 0, ...tolerance } = options;
  // vmap goes first, since it is the one that explains bad axes.
  const batched = recordCall(OPERATION, vmap(apply, { inAxes, outAxes }), args);
  const looped = recordCall(OPERATION, loop(apply, inAxes, outAxes), args);
  expectAgreement(
    OPERATION,
    interpreted("vmap", batched),
    interpreted("a loop", looped),
    tolerance,
  );
}

function loop(f: Callable, inAxes: AxisTree, outAxes: AxisTree): Callable {
  return (...args) => {
    const { values, structure } = flattenValues(OPERATION, args);
    const axes = axesOfLeaves(OPERATION, "inAxes", inAxes, structure);
    const leaves = values.map((value, at) => {
      const axis = axes[at];
      return axis === null ? wrap(value) : np.moveaxis(wrap(value), axis, 0);
    });
    const [size] = leaves[axes.findIndex((axis) => axis !== null)].shape;
    if (size === 0)
      fail("invalid-argument", `${OPERATION}: an empty batch has nothing to compare.`);
    const results = range(size).map((index) => {
      const example = leaves.map((leaf, at) => (axes[at] === null ? leaf : leaf.get(index)));
      return flattenValues(OPERATION, f(...(unflatten(structure, example) as unknown[])));
    });
    const [first] = results;
    const stack = (axis: number | null, at: number): Tensor => {
      const parts = results.map((result) => wrap(result.values[at]));
      return axis === null ? parts[0] : np.stack(parts, axis);
    };
    const targets = axesOfLeaves(OPERATION, "outAxes", outAxes, first.structure);
    return unflatten(first.structure, targets.map(stack));
  };
}
