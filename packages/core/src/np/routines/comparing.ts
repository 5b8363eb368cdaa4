import { fail } from "../../errors.ts";
import { type Atom, literal } from "../../ir/program.ts";
import { sameShape } from "../../ir/shape.ts";
import { isFloat } from "../../ir/types.ts";
import { checkFinite, checkFlag, checkList, checkOptions } from "../../ops/arguments.ts";
import { align } from "../../ops/broadcasting.ts";
import { isfinite, isinf, isnan, where } from "../../ops/elementwise.ts";
import { floatOf, promote } from "../../ops/promotion.ts";
import { all } from "../../ops/reductions.ts";
import type { Scope } from "../../ops/scope.ts";
import { compute, type Tensor, type TensorLike } from "../../tensor.ts";
import { computeWith } from "./support/operands.ts";

interface EqualityOptions {
  /** Counts NaN as equal to NaN. */
  readonly equalNan?: boolean;
}

interface ClosenessOptions extends EqualityOptions {
  /** The tolerance relative to the second operand, 1e-5 by default. */
  readonly rtol?: number;
  /** The absolute tolerance, 1e-8 by default. */
  readonly atol?: number;
}

function equal(scope: Scope, x: Atom, y: Atom, equalNan: boolean): Atom {
  const { name, builder } = scope;
  const same = builder.apply("equal", x, y);
  if (!checkFlag(name, "equalNan", equalNan)) return same;
  return builder.apply("or", same, builder.apply("and", isnan(scope, x), isnan(scope, y)));
}

function close(scope: Scope, operands: readonly Atom[], options?: ClosenessOptions): Atom {
  const { name, builder } = scope;
  const {
    rtol = 1e-5,
    atol = 1e-8,
    equalNan = false,
  } = checkOptions(name, options, ["rtol", "atol", "equalNan"]);
  const [x, y] = align(scope, operands, floatOf);
  const isBounded = isfinite(scope, y);
  // ∞ − ∞ would count for nothing here, but `debugNans` would stop at it.
  const target = builder.select(isBounded, y, 0);
  const relative = builder.mul(builder.apply("abs", target), checkFinite(name, "rtol", rtol));
  const allowed = builder.add(relative, checkFinite(name, "atol", atol));
  const isNear = builder.apply("lessEqual", builder.apply("abs", builder.sub(x, target)), allowed);
  return builder.apply("or", equal(scope, x, y, equalNan), builder.apply("and", isNear, isBounded));
}

/** Whether |x − y| ≤ atol + rtol·|y|, for each pair. An infinity is close only to itself. */
export function isclose(x: TensorLike, y: TensorLike, options?: ClosenessOptions): Tensor {
  return compute("np.isclose", [x, y], (scope, operands) => close(scope, operands, options));
}

/**
 * Whether `isclose` holds everywhere. The result is a tensor, and every object is truthy: read it
 * with `.item()` before you branch on it.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.allclose([0.1 + 0.2, 1], [0.3, 1]).item(); // true
 * ```
 */
export function allclose(x: TensorLike, y: TensorLike, options?: ClosenessOptions): Tensor {
  return compute("np.allclose", [x, y], (scope, operands) =>
    all(scope, close(scope, operands, options)),
  );
}

/** Whether the shapes and all the elements are equal, as a tensor: read it with `.item()`. */
export function arrayEqual(x: TensorLike, y: TensorLike, options?: EqualityOptions): Tensor {
  const { equalNan = false } = checkOptions("np.arrayEqual", options, ["equalNan"]);
  return compute("np.arrayEqual", [x, y], (scope, operands) => {
    const [first, second] = promote(scope, operands);
    if (!sameShape(first.type.shape, second.type.shape))
      return literal(0, { shape: [], element: "bool" });
    return all(scope, equal(scope, first, second, equalNan));
  });
}

interface Replacements {
  /** 0 by default. */
  readonly nan?: number;
  /** By default, the largest finite number of the dtype. */
  readonly posinf?: number;
  /** By default, the most negative finite number of the dtype. */
  readonly neginf?: number;
}

const LARGEST_FLOAT32 = (2 - 2 ** -23) * 2 ** 127;

/** Replaces NaN and the infinities with numbers. */
export function nanToNum(x: TensorLike, options?: Replacements): Tensor {
  const name = "np.nanToNum";
  const { nan = 0, posinf, neginf } = checkOptions(name, options, ["nan", "posinf", "neginf"]);
  return computeWith(name, [x, nan], { posinf, neginf }, (scope, [operand, forNan], given) => {
    const { builder } = scope;
    const { element } = operand.type;
    if (!isFloat(element)) return operand;
    const largest = largestOf(scope, operand);
    const isAt = (value: number) => builder.apply("equal", operand, value);
    const replace = (found: Atom, by: Atom, rest: Atom) =>
      where(scope, found, builder.convert(by, element), rest);
    const capped = replace(isAt(Infinity), given.posinf ?? largest, operand);
    const bounded = replace(isAt(-Infinity), given.neginf ?? builder.neg(largest), capped);
    return replace(isnan(scope, operand), forNan, bounded);
  });
}

/**
 * The largest finite number, wherever `x` is infinite. Only the backend knows whether a weak float
 * is a double, so the test for overflow depends on `x`, which keeps it from being folded earlier.
 */
function largestOf(scope: Scope, x: Atom): Atom {
  const widest = scope.builder.select(isinf(scope, x), Number.MAX_VALUE, literal(0, x.type));
  return scope.builder.select(isinf(scope, widest), LARGEST_FLOAT32, widest);
}

/** For each element, the choice of the first condition that holds, or else `default`, which is 0. */
export function select(
  conditions: readonly TensorLike[],
  choices: readonly TensorLike[],
  options?: { readonly default?: TensorLike },
): Tensor {
  const name = "np.select";
  const { default: otherwise = 0 } = checkOptions(name, options, ["default"]);
  const { length } = checkList(name, conditions);
  if (checkList(name, choices).length !== length || length === 0) {
    fail(
      "invalid-argument",
      `${name}: needs one choice for each condition, and at least one, but got ${length} ` +
        `conditions and ${choices.length} choices.`,
    );
  }
  return compute(name, [...conditions, ...choices, otherwise], (scope, atoms) =>
    promote(scope, atoms.slice(length)).reduceRight((rest, choice, at) =>
      where(scope, atoms[at], choice, rest),
    ),
  );
}
