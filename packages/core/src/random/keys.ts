import { fail } from "../errors.ts";
import { literal } from "../ir/program.ts";
import { type Shape, sizeOf } from "../ir/shape.ts";
import { isInteger, showType } from "../ir/types.ts";
import { checkInteger, checkShape, type ShapeLike } from "../ops/arguments.ts";
import { knownElements } from "../ops/known.ts";
import { perform } from "../ops/scope.ts";
import { hostValue } from "../runtime/storage.ts";
import type { Value } from "../runtime/trace.ts";
import { asValue, type Tensor, type TensorLike, wrap } from "../tensor.ts";
import { keyValue } from "./arguments.ts";
import { keysOf } from "./draws.ts";
import { type Block, blockOnHost, blocks, blocksAt } from "./threefry.ts";

/**
 * The key of a seed: a `uint32[2]` tensor. The same key always gives the same numbers, on every
 * backend, so `split` it for each new draw. A seed that fits 32 bits, signed or not, gives JAX's
 * key; a larger one keeps all its bits, as in JAX with `jax_enable_x64`.
 *
 * @example
 * ```ts
 * import { random } from "cotangent";
 *
 * const [first, second] = random.split(random.key(42));
 * random.normal(first, [3]).add(random.uniform(second, [3])).shape; // [3]
 * ```
 */
export function key(seed: TensorLike): Tensor {
  const name = "random.key";
  const { value, known } = wholeScalar(name, "the seed", seed);
  if (known !== undefined) {
    const high = known === (known | 0) ? 0 : Math.floor(known / 2 ** 32);
    return keysOnHost([], () => [high, known]);
  }
  const [result] = perform(name, [value], ({ builder }, [word]) => {
    const low = builder.convert(word, "uint32");
    return [keysOf(builder, [literal(0, low.type), low])];
  });
  return wrap(result);
}

/**
 * Independent keys, as many as `count` or in that shape, with each key along the last axis.
 *
 * @example
 * ```ts
 * import { random } from "cotangent";
 *
 * const [forWeights, forNoise] = random.split(random.key(0));
 * random.normal(forWeights, [3]).add(random.normal(forNoise, [3]));
 * ```
 */
export function split(key: TensorLike, count: ShapeLike = 2): Tensor {
  const name = "random.split";
  const parent = keyValue(name, key);
  const shape = checkShape(name, [...checkShape(name, count), 2]).slice(0, -1);
  if (parent.kind === "host" && sizeOf(shape) <= FEW_KEYS) {
    return keysOnHost(shape, (position) => blockOnHost(parent.data, position));
  }
  const [result] = perform(name, [parent], ({ builder }, [words]) => [
    keysOf(builder, blocks(builder, words, shape)),
  ]);
  return wrap(result);
}

/**
 * A new key from a key and a 32-bit integer, such as the number of a step.
 *
 * @example
 * ```ts
 * import { random } from "cotangent";
 *
 * const key = random.key(0);
 * for (let step = 0; step < 3; step++) random.uniform(random.foldIn(key, step), [2]);
 * ```
 */
export function foldIn(key: TensorLike, data: TensorLike): Tensor {
  const name = "random.foldIn";
  const parent = keyValue(name, key);
  const { value, known } = wholeScalar(name, "the data", data);
  if (known !== undefined && known !== (known | 0) && known !== known >>> 0) {
    fail("invalid-argument", `${name}: ${known} does not fit 32 bits. Fold in each half in turn.`);
  }
  if (parent.kind === "host" && known !== undefined) {
    return keysOnHost([], () => blockOnHost(parent.data, known));
  }
  const word = known === undefined ? value : literal(known >>> 0, { shape: [], element: "uint32" });
  const [result] = perform(name, [parent, word], ({ builder }, [words, counter]) => [
    keysOf(builder, blocksAt(builder, words, builder.convert(counter, "uint32"))),
  ]);
  return wrap(result);
}

/** Up to here, plain JavaScript has the keys before their program could even be written down. */
const FEW_KEYS = 1024;

function keysOnHost(shape: Shape, blockAt: (position: number) => Block<number>): Tensor {
  const keys = hostValue({ shape: [...shape, 2], element: "uint32" });
  for (let position = 0; 2 * position < keys.data.length; position++) {
    keys.data.set(blockAt(position), 2 * position);
  }
  return wrap(keys);
}

/** A weak float serves only if it is known, since a device would round it to `float32`. */
function wholeScalar(
  name: string,
  role: string,
  data: TensorLike,
): { value: Value; known?: number } {
  const value = asValue(name, data);
  const { shape, element } = value.type;
  if (shape.length > 0) {
    const met = showType(value.type);
    fail("shape-mismatch", `${name}: ${role} must be a scalar, but is ${met}. For many, use vmap.`);
  }
  const known = knownElements(value)?.[0];
  if (!isInteger(element) && (element !== "weak" || known === undefined)) {
    fail(
      "dtype-mismatch",
      `${name}: ${role} must be an integer, but is ${showType(value.type)}. A number passed to a ` +
        'transformed function is a float: pass np.array(n, { dtype: "uint32" }), or a key.',
    );
  }
  return { value, known: known === undefined ? known : checkInteger(name, role, known) };
}
