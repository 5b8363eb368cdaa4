import { fail } from "../../errors.ts";
import { sameType, showType, type TensorType, typesOf, unstacked } from "../../ir/types.ts";
import { checkFlag, checkOptions, describe } from "../../ops/arguments.ts";
import { joinClosures } from "../../runtime/closures.ts";
import { type Closure, record, stageLazily, type Value } from "../../runtime/trace.ts";
import { type Tensor, wrap } from "../../tensor.ts";
import { arrayOf, childrenOf, pathsOf, type Structure } from "../../tree/structure.ts";
import type { TensorTree, TreeLike } from "../../tree/types.ts";
import {
  checkFunction,
  checkPair,
  checkStructure,
  type Flat,
  flattenValues,
  rebuild,
  recordTree,
} from "../../tree/values.ts";
import {
  convertResults,
  convertValue,
  failToMeet,
  meet,
  partnerOf,
  resultPartners,
} from "./partners.ts";
import { conditionValue, wholeValue } from "./scalars.ts";

interface ScanOptions {
  /** The number of steps. Needed only when `xs` has no tensors. */
  readonly length?: number;
  /** Whether to go from the last element to the first. Results keep the order of `xs`. */
  readonly reverse?: boolean;
}

interface WhileOptions {
  /** A bound on the steps, which reverse mode needs. Passing it is an error. */
  readonly maxSteps?: number;
}

/**
 * Carries a state along the first axis of `xs`, and stacks what each step gives. It compiles to a
 * loop, so the time to compile does not depend on the length.
 *
 * @example
 * ```ts
 * import { lax, np } from "cotangent";
 *
 * const [total, running] = lax.scan((sum, x) => [sum.add(x), sum.add(x)], 0, np.array([1, 2, 3]));
 * console.log(total.item(), running.toArray()); // 6 [1, 3, 6]
 * ```
 */
export function scan<Carry, Sequence = null, Result = null>(
  f: (
    carry: TensorTree<Carry>,
    x: TensorTree<Sequence>,
  ) => readonly [NoInfer<TreeLike<TensorTree<Carry>>>, Result],
  init: Carry,
  xs?: Sequence,
  options?: ScanOptions,
): [carry: TensorTree<Carry>, ys: TensorTree<Result>] {
  checkOptions("lax.scan", options, ["length", "reverse"]);
  return scanAs("lax.scan", f, init, xs, options) as [TensorTree<Carry>, TensorTree<Result>];
}

/**
 * Applies `f` along the first axis of `xs`, one element at a time: `vmap` in less memory.
 *
 * @example
 * ```ts
 * import { lax, np } from "cotangent";
 *
 * lax.map((row) => row.sum(), np.array([[1, 2], [3, 4]])).toArray(); // [3, 7]
 * ```
 */
export function map<Sequence, Result>(
  f: (x: TensorTree<Sequence>) => Result,
  xs: Sequence,
): TensorTree<Result> {
  const apply = checkFunction("lax.map", f);
  const step = (_: null, x: unknown) => [null, apply(x)];
  return scanAs("lax.map", step, null, xs)[1] as TensorTree<Result>;
}

/**
 * Applies `body` for as long as `condition` holds.
 *
 * @example
 * ```ts
 * import { grad, lax, type Tensor } from "cotangent";
 *
 * const grow = (x: Tensor) => lax.whileLoop((y) => y.lt(10), (y) => y.mul(2), x, { maxSteps: 20 });
 * grad(grow)(1).item(); // 16
 * ```
 */
export function whileLoop<Carry>(
  condition: (carry: TensorTree<Carry>) => Tensor | boolean,
  body: (carry: TensorTree<Carry>) => NoInfer<TreeLike<TensorTree<Carry>>>,
  init: Carry,
  options?: WhileOptions,
): TensorTree<Carry> {
  return whileAs("lax.whileLoop", condition, body, init, options) as TensorTree<Carry>;
}

/**
 * Applies `body` for each `int32` from `lower` up to `upper`. With traced bounds it is a
 * `whileLoop`, and reverse mode then needs `maxSteps`.
 *
 * @example
 * ```ts
 * import { lax } from "cotangent";
 *
 * lax.foriLoop(1, 5, (index, product) => product.mul(index), 1).item(); // 24
 * ```
 */
export function foriLoop<Carry>(
  lower: Tensor | number,
  upper: Tensor | number,
  body: (index: Tensor, carry: TensorTree<Carry>) => NoInfer<TreeLike<TensorTree<Carry>>>,
  init: Carry,
  options?: WhileOptions,
): TensorTree<Carry> {
  const name = "lax.foriLoop";
  type State = { readonly index: Tensor; readonly carry: unknown };
  const apply = checkFunction(name, body);
  const first = wholeValue(name, "the lower bound", lower);
  const end = wholeValue(name, "the upper bound", upper);
  const start = { index: wrap(first.value), carry: init };
  const step = ({ index, carry }: State) => ({ index: index.add(1), carry: apply(index, carry) });
  const length = Math.max(0, (end.known ?? Infinity) - (first.known ?? -Infinity));
  const last =
    length < Infinity && length <= (checkMaxSteps(name, options) ?? Infinity)
      ? scanAs(name, (state: State) => [step(state), null], start, null, { length })[0]
      : whileAs(name, ({ index }: State) => index.lt(wrap(end.value)), step, start, options);
  return (last as State).carry as TensorTree<Carry>;
}

function scanAs(name: string, f: unknown, init: unknown, xs: unknown, options: ScanOptions = {}) {
  const step = checkFunction(name, f);
  const sequences = flattenValues(name, xs);
  const length = lengthOf(name, sequences, options.length);
  const reverse = checkFlag(name, "reverse", options.reverse ?? false);
  const elements = typesOf(sequences.values).map(unstacked);
  const { closure, carried, structure } = recordBody(name, init, elements, (carry, inputs) =>
    checkPair(name, "[carry, y]", step(carry, rebuild(sequences.structure, inputs))),
  );
  const { program: body, captured } = closure;
  const layout = { constants: captured.length, carries: carried.length };
  const results = stageLazily([...captured, ...carried, ...sequences.values], (builder, atoms) =>
    builder.emit({ primitive: "scan", body, length, reverse, ...layout }, atoms),
  );
  return rebuild(structure, results) as [unknown, unknown];
}

function whileAs(
  name: string,
  condition: unknown,
  f: unknown,
  init: unknown,
  options?: WhileOptions,
) {
  const [test, step] = [checkFunction(name, condition), checkFunction(name, f)];
  const maxSteps = checkMaxSteps(name, options);
  const { closure, carried, structure } = recordBody(name, init, [], (carry) => [
    step(carry),
    null,
  ]);
  const [state] = childrenOf(structure);
  const guard = record(name, typesOf(carried), (inputs) => [
    conditionValue(name, test(rebuild(state, inputs))),
  ]);
  const { programs, captured } = joinClosures([guard, closure]);
  const loop = { condition: programs[0], body: programs[1], constants: captured.length, maxSteps };
  const results = stageLazily([...captured, ...carried], (builder, atoms) =>
    builder.emit({ primitive: "while", ...loop }, atoms),
  );
  return rebuild(state, results);
}

interface Body {
  readonly closure: Closure;
  /** The initial carry, in the types that the loop settles on. */
  readonly carried: readonly Value[];
  /** Of the pair that the body returns. */
  readonly structure: Structure;
}

/** Records a loop's body, and again whenever a weak carry has had to take its partner's type. */
function recordBody(
  name: string,
  init: unknown,
  elements: readonly TensorType[],
  step: (carry: unknown, elements: readonly Value[]) => [unknown, unknown],
): Body {
  const { values, structure: state } = flattenValues(name, init);
  for (let carried = values; ; ) {
    const recording = recordTree(name, [...typesOf(carried), ...elements], (inputs) =>
      step(rebuild(state, inputs), inputs.slice(values.length)),
    );
    const [next, result] = childrenOf(recording.structure);
    checkStructure(name, "the new carry", state, next);
    const results = resultPartners(recording);
    const types = carried.map((value, at) => {
      const meeting = [partnerOf(value), results[at]];
      const subject = () => `${name}: before and after a step, ${pathsOf(state, "carry")[at]} is`;
      return meet(meeting) ?? failToMeet(subject(), meeting);
    });
    if (types.every((type, at) => sameType(type, carried[at].type))) {
      return {
        closure: convertResults(recording, types),
        carried,
        structure: arrayOf([state, result]),
      };
    }
    carried = carried.map((value, at) => convertValue(value, types[at].element));
  }
}

function lengthOf(name: string, { values, structure }: Flat, requested?: number): number {
  const length = checkCount(name, "length", requested) ?? values[0]?.type.shape[0];
  const odd = values.findIndex(({ type }) => type.shape.length === 0 || type.shape[0] !== length);
  if (odd >= 0) {
    const wanted = length === undefined ? "a first axis" : `a first axis of length ${length}`;
    const met = `${pathsOf(structure, "xs")[odd]} is ${showType(values[odd].type)}`;
    fail(
      "shape-mismatch",
      `${name}: every leaf of xs needs ${wanted}, but ${met}. A plain array is a tree of scalars: use np.array.`,
    );
  }
  const advice = name === "lax.scan" ? ", so give { length }" : "";
  return length ?? fail("invalid-argument", `${name}: xs has no tensors${advice}.`);
}

function checkMaxSteps(name: string, options?: WhileOptions): number | undefined {
  checkOptions(name, options, ["maxSteps"]);
  return checkCount(name, "maxSteps", options?.maxSteps);
}

function checkCount(name: string, option: string, count?: number): number | undefined {
  if (count === undefined || (Number.isInteger(count) && count >= 0 && count < 2 ** 31))
    return count;
  return fail(
    "invalid-argument",
    `${name}: ${option} must be a whole number from 0 to 2³¹ − 1, but is ${describe(count)}.`,
  );
}
