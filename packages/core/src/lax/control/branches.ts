import { fail } from "../../errors.ts";
import { typesOf } from "../../ir/types.ts";
import { joinClosures } from "../../runtime/closures.ts";
import { stageLazily, type Value } from "../../runtime/trace.ts";
import type { Tensor } from "../../tensor.ts";
import { pathsOf } from "../../tree/structure.ts";
import type { TensorTree } from "../../tree/types.ts";
import {
  checkFunction,
  checkStructure,
  flattenValues,
  rebuild,
  recordTree,
} from "../../tree/values.ts";
import { convertResults, convertValue, failToMeet, meet, resultPartners } from "./partners.ts";
import { conditionValue, wholeValue } from "./scalars.ts";

type Branch<Operands extends unknown[], Result> = (
  ...operands: { [Index in keyof Operands]: TensorTree<Operands[Index]> }
) => Result;

/**
 * Runs one of two functions, whose results must have one structure, shape and dtype.
 *
 * @example
 * ```ts
 * import { grad, lax, np, type Tensor } from "cotangent";
 *
 * const safeRoot = (x: Tensor) => lax.cond(x.gt(0), (x) => np.sqrt(x), () => 0, x);
 * grad(safeRoot)(-1).item(); // 0
 * ```
 */
export function cond<Operands extends unknown[], OnTrue, OnFalse>(
  condition: Tensor | boolean,
  onTrue: Branch<Operands, OnTrue>,
  onFalse: Branch<Operands, OnFalse>,
  ...operands: Operands
): TensorTree<OnTrue> {
  const index = convertValue(conditionValue("lax.cond", condition), "int32");
  return choose("lax.cond", index, [onFalse, onTrue], operands) as TensorTree<OnTrue>;
}

/**
 * Runs the branch at this index, which is clamped into range.
 *
 * @example
 * ```ts
 * import { lax, np } from "cotangent";
 *
 * lax.switch(1, [np.negative, np.square], np.array(3)).item(); // 9
 * ```
 */
export function switchOn<Operands extends unknown[], Result>(
  index: Tensor | number,
  branches: readonly Branch<Operands, Result>[],
  ...operands: Operands
): TensorTree<Result> {
  if (!Array.isArray(branches) || branches.length === 0) {
    fail("invalid-argument", "lax.switch: expected an array of at least one function.");
  }
  const { value } = wholeValue("lax.switch", "the index", index);
  return choose("lax.switch", value, branches, operands) as TensorTree<Result>;
}

function choose(name: string, index: Value, branches: readonly unknown[], operands: unknown[]) {
  const { values, structure } = flattenValues(name, operands);
  const recordings = branches.map((branch) => {
    const f = checkFunction(name, branch);
    return recordTree(name, typesOf(values), (inputs) =>
      f(...(rebuild(structure, inputs) as unknown[])),
    );
  });
  const result = recordings[0].structure;
  for (const each of recordings)
    checkStructure(name, "one branch's result", result, each.structure);
  const partners = recordings.map(resultPartners);
  const types = pathsOf(result, "result").map((path, at) => {
    const meeting = partners.map((each) => each[at]);
    return meet(meeting) ?? failToMeet(`${name}: the branches give, as ${path},`, meeting);
  });
  const { programs, captured } = joinClosures(
    recordings.map((each) => convertResults(each, types)),
  );
  const results = stageLazily([index, ...captured, ...values], (builder, atoms) =>
    builder.emit({ primitive: "switch", branches: programs }, atoms),
  );
  return rebuild(result, results);
}
