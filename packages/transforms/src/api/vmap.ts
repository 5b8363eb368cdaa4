import {
  type Atom,
  type Callable,
  checkFunction,
  checkOptions,
  describe,
  type Flat,
  fail,
  flattenValues,
  pathsOf,
  rebuild,
  recordTree,
  showType,
  type Tensor,
  type TensorTree,
  type TensorType,
  typesOf,
} from "@cotangent/core";
import { batchContext } from "../batching/batch.ts";
import { type BatchContext, type Batched, expand } from "../batching/batched.ts";
import { isPresent, marked, merge, unmarked } from "../lifting.ts";
import { applyProgram } from "../optimise.ts";
import { runPass } from "../pass.ts";
import { prune } from "../prune.ts";
import { type AxisTree, axesOfLeaves } from "./axes.ts";
import type { Returnable, Transformed } from "./types.ts";

export interface VmapOptions {
  /** The axis to map over: one for all the arguments, or a list with an entry for each. Default 0. */
  readonly inAxes?: AxisTree;
  /** Where the mapped axis goes in the result. Default 0. */
  readonly outAxes?: AxisTree;
  /** The size of the batch. Needed only when no argument is mapped. */
  readonly axisSize?: number;
}

/**
 * The function for a whole batch, from the function for one element. `null` marks an argument that
 * the batch shares.
 *
 * @example
 * ```ts
 * import { np, vmap } from "cotangent";
 *
 * const rows = np.array([[1, 2], [3, 4]]);
 * vmap(np.dot, { inAxes: [0, null] })(rows, np.array([1, 1])).toArray(); // [3, 7]
 * ```
 */
export function vmap<Parameters extends unknown[] = Tensor[], Result extends Returnable = Tensor>(
  f: (...args: Parameters) => Result,
  options?: VmapOptions,
): Transformed<Parameters, TensorTree<Result>> {
  const callable = checkFunction("vmap", f);
  checkOptions("vmap", options, ["inAxes", "outAxes", "axisSize"]);
  return (...args) => mapOver(callable, args, options) as never;
}

function mapOver(f: Callable, args: readonly unknown[], options: VmapOptions = {}): unknown {
  const flat = flattenValues("vmap", args);
  const { values, structure } = flat;
  const { axes, size } = mappedAxes(flat, options);
  const isMapped = axes.map(isPresent);
  const [mapped, moved] = [marked(values, isMapped), axes.filter(isPresent)];
  const elements = mapped.map(
    ({ type }, at): TensorType => ({ ...type, shape: type.shape.toSpliced(moved[at], 1) }),
  );
  const recording = recordTree("vmap", elements, (inputs) =>
    f(...(rebuild(structure, merge(isMapped, inputs, unmarked(values, isMapped))) as unknown[])),
  );
  const { program, captured, structure: result } = recording;
  const { outAxes = 0 } = options;
  const targets = axesOfLeaves("vmap", "outAxes", outAxes, result);
  const inputs = [...captured, ...mapped];
  const batched = runPass("batch", typesOf(inputs), (builder, atoms) => {
    const context = batchContext(builder, size);
    const operands = atoms.map((atom, at) =>
      at < captured.length
        ? { atom, isBatched: false }
        : { atom: builder.moveAxis(atom, moved[at - captured.length], 0), isBatched: true },
    );
    return context
      .push(prune(program), operands)
      .map((output, at) =>
        place(context, output, targets[at], () => pathsOf(result, "result")[at]),
      );
  });
  return rebuild(result, applyProgram(batched, inputs));
}

/** The axis that each leaf is mapped over, if any, and the extent that those axes share. */
function mappedAxes({ values, structure }: Flat, { inAxes = 0, axisSize }: VmapOptions) {
  const nameOf = (at: number) =>
    `${pathsOf(structure, "arguments")[at]}, ${showType(values[at].type)}`;
  const axes = axesOfLeaves("vmap", "inAxes", inAxes, structure).map((axis, at) => {
    if (axis === null) return undefined;
    const complaint = () =>
      `${nameOf(at)}, has no axis ${axis} to map over. Give null in inAxes to share it; and note ` +
      "that a plain array is a tree of scalars, unlike np.array";
    return resolveAxis(axis, values[at].type.shape.length, complaint);
  });
  const sizes = axes.map((axis, at) =>
    axis === undefined ? undefined : values[at].type.shape[axis],
  );
  return { axes, size: batchSize(sizes, nameOf, axisSize) };
}

/** One result, with its batch axis where `outAxes` wants it. */
function place(
  context: BatchContext,
  output: Batched,
  target: number | null,
  path: () => string,
): Atom {
  if (target === null) {
    if (!output.isBatched) return output.atom;
    fail("invalid-axis", `vmap: outAxes is null for ${path()}, but that varies along the batch.`);
  }
  const whole = expand(context, output);
  const complaint = () => `${path()}, ${showType(whole.type)}, has no axis ${target} for outAxes`;
  return context.builder.moveAxis(
    whole,
    0,
    resolveAxis(target, whole.type.shape.length, complaint),
  );
}

function resolveAxis(axis: number, rank: number, complaint: () => string): number {
  return axis >= -rank && axis < rank
    ? (axis + rank) % rank
    : fail("invalid-axis", `vmap: ${complaint()}.`);
}

function batchSize(
  sizes: readonly (number | undefined)[],
  nameOf: (at: number) => string,
  requested?: number,
): number {
  if (requested !== undefined && !(Number.isInteger(requested) && requested >= 0)) {
    fail(
      "invalid-argument",
      `vmap: axisSize must be a whole number, but is ${describe(requested)}.`,
    );
  }
  const first = sizes.findIndex(isPresent);
  const size =
    requested ??
    sizes[first] ??
    fail("invalid-argument", "vmap: no argument is mapped. Map one with inAxes, or give axisSize.");
  const odd = sizes.findIndex((each) => each !== undefined && each !== size);
  if (odd < 0) return size;
  const source = requested === undefined ? nameOf(first) : "axisSize";
  return fail(
    "shape-mismatch",
    `vmap: the mapped axes differ in size: ${size} for ${source}, but ${sizes[odd]} for ${nameOf(odd)}. ` +
      "Give null in inAxes for an argument that the batch shares.",
  );
}
