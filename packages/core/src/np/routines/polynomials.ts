// A polynomial is its coefficients, with that of the highest power first.

import { fail } from "../../errors.ts";
import { type Builder, buildProgram } from "../../ir/builder.ts";
import { type Atom, literal } from "../../ir/program.ts";
import { range } from "../../ir/shape.ts";
import { unstacked } from "../../ir/types.ts";
import { checkFlag, checkInteger, checkOptions, checkShape } from "../../ops/arguments.ts";
import { broadcastAll, broadcastTo } from "../../ops/broadcasting.ts";
import { entry, padVector, reverse, runningProduct } from "../../ops/lines.ts";
import { floatOf, numberOf, promote, toFloat, toNumber } from "../../ops/promotion.ts";
import { type Scope, showOperands } from "../../ops/scope.ts";
import { compute, type Tensor, type TensorLike } from "../../tensor.ts";
import { type Binary, binary } from "../define.ts";
import { lstsq } from "../linalg/least-squares.ts";
import { checkRank, checkVector, computeManyWith } from "./support/operands.ts";
import { convolveVectors } from "./support/sliding.ts";

/** Up to this many, Horner's steps are written out and fuse. More become a loop. */
const MOST_UNROLLED_COEFFICIENTS = 64;

/**
 * The polynomial's value at each point. Further axes of the coefficients broadcast against those.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.polyval([1, 0, -2], [0, 3]).toArray(); // x² − 2: [-2, 7]
 * ```
 */
export const polyval: (coefficients: TensorLike, x: TensorLike) => Tensor = binary(
  "np.polyval",
  (scope, ...operands) => {
    const { name, builder } = scope;
    const [coefficients, given] = promote(scope, operands, numberOf);
    const [length] = checkRank(scope, "the coefficients", coefficients, 1, Infinity).type.shape;
    const each = unstacked(coefficients.type);
    const [x, zero] = broadcastAll(scope, [given, literal(0, each)]);
    const step = (builder: Builder, [x, total, coefficient]: readonly Atom[]) => [
      builder.add(builder.mul(total, x), broadcastTo({ name, builder }, coefficient, x.type.shape)),
    ];
    if (length <= MOST_UNROLLED_COEFFICIENTS) {
      return range(length).reduce(
        (total, at) => step(builder, [x, total, entry(builder, coefficients, 0, at)])[0],
        zero,
      );
    }
    const body = buildProgram([x.type, x.type, each], step);
    return builder.single(
      { primitive: "scan", body, length, reverse: false, constants: 1, carries: 1 },
      x,
      zero,
      coefficients,
    );
  },
);

function lengthOf(scope: Scope, coefficients: Atom): number {
  return checkRank(scope, "the coefficients", coefficients, 1).type.shape[0];
}

function termwise(name: string, primitive: "add" | "subtract"): Binary {
  return binary(name, (scope, ...operands) => {
    const longest = Math.max(...operands.map((each) => lengthOf(scope, each)));
    const padded = promote(scope, operands, numberOf).map((each) =>
      padVector(scope.builder, each, longest - each.type.shape[0], 0),
    );
    return scope.builder.apply(primitive, ...padded);
  });
}

/** The sum of two polynomials. */
export const polyadd: Binary = termwise("np.polyadd", "add");
/** The difference of two polynomials. */
export const polysub: Binary = termwise("np.polysub", "subtract");
/** The product of two polynomials. */
export const polymul: Binary = binary("np.polymul", (scope, x, y) =>
  convolveVectors(scope, x, y, "full"),
);

/** n, n − 1, …, 1 for a vector of n floats. */
function countdown(builder: Builder, { type }: Atom): Atom {
  return builder.convert(builder.sub(type.shape[0], builder.iota(type.shape, 0)), type.element);
}

/** The polynomial's derivative of order `m`, 1 by default. */
export function polyder(coefficients: TensorLike, options?: { readonly m?: number }): Tensor {
  const name = "np.polyder";
  const m = checkInteger(name, "m", checkOptions(name, options, ["m"]).m ?? 1, 0);
  return compute(name, [coefficients], (scope, [given]) => {
    const { builder } = scope;
    return range(Math.min(m, lengthOf(scope, given))).reduce(
      (terms) => {
        const varying = builder.sliceAxis(terms, 0, 0, terms.type.shape[0] - 1);
        return builder.mul(varying, countdown(builder, varying));
      },
      toFloat(scope, given),
    );
  });
}

interface IntegralOptions {
  /** How many times to integrate, 1 by default. */
  readonly m?: number;
  /** The constant of every integration, 0 by default, or one for each in turn. */
  readonly k?: TensorLike;
}

/** The polynomial's antiderivative. */
export function polyint(coefficients: TensorLike, options?: IntegralOptions): Tensor {
  const name = "np.polyint";
  const { m = 1, k = 0 } = checkOptions(name, options, ["m", "k"]);
  checkInteger(name, "m", m, 0);
  return compute(name, [coefficients, k], (scope, operands) => {
    const { builder } = scope;
    const [first, given] = promote(scope, operands, floatOf);
    const constants = broadcastTo(scope, given, [m]);
    return range(m).reduce(
      (terms, at) => {
        const raised = builder.div(terms, countdown(builder, terms));
        return builder.concatenate([raised, builder.sliceAxis(constants, 0, at, 1)], 0);
      },
      checkRank(scope, "the coefficients", first, 1),
    );
  });
}

interface VanderOptions {
  /** The number of columns. By default the matrix is square. */
  readonly n?: number;
  /** Puts the zeroth power first instead of last. */
  readonly increasing?: boolean;
}

/** The Vandermonde matrix: a row of powers for each element of a vector. */
export function vander(x: TensorLike, options?: VanderOptions): Tensor {
  const name = "np.vander";
  const { n, increasing = false } = checkOptions(name, options, ["n", "increasing"]);
  checkFlag(name, "increasing", increasing);
  return compute(name, [x], (scope, [given]) => {
    const { builder } = scope;
    const [rows] = checkRank(scope, "the operand", given, 1).type.shape;
    const shape = checkShape(name, [rows, n ?? rows]);
    const isFirst = builder.apply("equal", builder.iota(shape, 1), 0);
    const factors = builder.select(
      isFirst,
      1,
      builder.broadcast(toNumber(scope, given), shape, [0]),
    );
    return reverse(builder, runningProduct(builder, factors, 1), increasing ? [] : [1]);
  });
}

interface FitOptions {
  /** A factor for each point's residual: 1/σ for Gaussian errors. */
  readonly w?: TensorLike;
  /** As for `np.linalg.lstsq`. */
  readonly rcond?: number;
}

/**
 * The polynomial of this degree that fits the points with the least squared error. A matrix `y`
 * gives a fit for each column.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.polyfit([0, 1, 2], [1, 3, 5], 1).toArray(); // 2x + 1: about [2, 1]
 * ```
 */
export function polyfit(
  x: TensorLike,
  y: TensorLike,
  degree: number,
  options?: FitOptions,
): Tensor {
  const name = "np.polyfit";
  const { w, rcond } = checkOptions(name, options, ["w", "rcond"]);
  const n = checkInteger(name, "the degree", degree, 0) + 1;
  const [points, values, weights] = computeManyWith(name, [x, y], { w }, (scope, given, { w }) => {
    const [length] = checkRank(scope, "x", given[0], 1).type.shape;
    if (checkRank(scope, "y", given[1], 1, 2).type.shape[0] !== length || length === 0) {
      const met = showOperands(given);
      fail("shape-mismatch", `${name}: x and y must have one length, not zero, but got ${met}.`);
    }
    const factors = checkVector(scope, "w", w ?? literal(1, given[0].type), length);
    return promote(scope, [...given, factors], floatOf);
  });
  const design = vander(points, { n }).mul(weights.get("...", null));
  // Powers differ vastly in size, so each column is scaled to length 1. Where many polynomials fit
  // equally well, this scale also decides which of them is given.
  const scales = compute(name, [design], ({ builder }, [columns]) => {
    const sizes = builder.apply("abs", builder.apply("stopGradient", columns));
    const nonzero = (each: Atom) => builder.select(builder.apply("equal", each, 0), 1, each);
    const peaks = nonzero(builder.reduce("maximum", sizes, [0]));
    const ratios = builder.div(columns, builder.broadcast(peaks, columns.type.shape, [1]));
    const squares = builder.reduce("add", builder.integerPower(ratios, 2), [0]);
    return builder.mul(peaks, builder.apply("sqrt", nonzero(squares)));
  });
  const [scaled] = lstsq(design.div(scales), values.T.mul(weights).T, { rcond });
  return scaled.T.div(scales).T;
}
