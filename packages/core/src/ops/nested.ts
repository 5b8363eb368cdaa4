import { fail } from "../errors.ts";
import type { Atom } from "../ir/program.ts";
import { sameShape } from "../ir/shape.ts";
import type { ElementType } from "../ir/types.ts";
import type { Value } from "../runtime/trace.ts";
import { MAX_RANK } from "./arguments.ts";
import { stack } from "./layout.ts";
import { cast, promote } from "./promotion.ts";
import { perform, type Scope, showOperands } from "./scope.ts";

/** Nested arrays, with each leaf replaced by its position in a list. */
type Skeleton = number | readonly Skeleton[];

/** One tensor from nested arrays whose leaves are tensors or data, as in `[[cos, sin], [0, 1]]`. */
export function stackNested(
  operation: string,
  nested: readonly unknown[],
  valueOfLeaf: (leaf: unknown) => Value,
  element?: ElementType,
): Value {
  const leaves: Value[] = [];
  const outline = (entry: unknown, depth: number): Skeleton =>
    Array.isArray(entry) && entry.length > 0 && depth < MAX_RANK
      ? Array.from(entry, (inner) => outline(inner, depth + 1))
      : leaves.push(valueOfLeaf(entry)) - 1;
  const skeleton = outline(nested, 0);
  return perform(operation, leaves, (scope, atoms) => {
    const converted = element
      ? atoms.map((atom) => cast(scope, atom, element))
      : promote(scope, atoms);
    return [assemble(scope, skeleton, converted)];
  })[0];
}

function assemble(scope: Scope, skeleton: Skeleton, leaves: readonly Atom[]): Atom {
  if (typeof skeleton === "number") return leaves[skeleton];
  const rows = skeleton.map((inner) => assemble(scope, inner, leaves));
  const odd = rows.find(({ type }) => !sameShape(type.shape, rows[0].type.shape));
  if (odd === undefined) return stack(scope, rows, 0);
  return fail(
    "ragged-array",
    `${scope.name}: the nested arrays are ragged, with ${showOperands([rows[0], odd])} side by ` +
      "side. Give them one shape, or join them with np.concatenate.",
  );
}
