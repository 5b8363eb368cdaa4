import { fail } from "../../errors.ts";
import type { Builder } from "../../ir/builder.ts";
import { type Atom, literal } from "../../ir/program.ts";
import { sameShape } from "../../ir/shape.ts";
import { checkFlag, checkInteger, checkOptions, checkShape } from "../../ops/arguments.ts";
import { broadcastTo } from "../../ops/broadcasting.ts";
import { elementwise } from "../../ops/elementwise.ts";
import { toInt32 } from "../../ops/indexing/positions.ts";
import { checkElements } from "../../ops/known.ts";
import { ravel } from "../../ops/layout.ts";
import { differences, entry, evenSteps } from "../../ops/lines.ts";
import { bisect } from "../../ops/order.ts";
import { floatOf, promote, toFloat, toNumber } from "../../ops/promotion.ts";
import { max, min, sum } from "../../ops/reductions.ts";
import { type Scope, showOperands } from "../../ops/scope.ts";
import { asValue, type Tensor, type TensorLike } from "../../tensor.ts";
import {
  checkOrder,
  checkRank,
  checkVector,
  checkWhole,
  computeManyWith,
  computeWith,
} from "./support/operands.ts";

/** The total weight in each bin. An index that names no bin is dropped. */
function tally(builder: Builder, length: number, indices: Atom, weights: Atom): Atom {
  const zeros = literal(0, { shape: [length], element: weights.type.element });
  return builder.scatter("add", zeros, indices, weights, 0);
}

interface BincountOptions {
  /** What each element adds to its bin, 1 by default. */
  readonly weights?: TensorLike;
  /** The least number of bins. */
  readonly minlength?: number;
  /** The number of bins, which a traced operand needs. Larger elements are dropped. */
  readonly length?: number;
}

/** How often each of 0, 1, 2, … occurs in a vector. Traced elements below zero count as zero. */
export function bincount(x: TensorLike, options?: BincountOptions): Tensor {
  const name = "np.bincount";
  const {
    weights,
    minlength = 0,
    length,
  } = checkOptions(name, options, ["weights", "minlength", "length"]);
  checkInteger(name, "minlength", minlength, 0);
  const known = checkWhole(name, "the elements", x, 0);
  const [bins] = checkShape(name, [
    length ??
      known?.reduce((most, each) => Math.max(most, each + 1), minlength) ??
      fail(
        "traced-read",
        `${name}: the operand is traced or on a device, so the number of bins is unknown. Give it with { length }.`,
      ),
  ]);
  return computeWith(name, [x], { weights }, (scope, [operand], { weights }) => {
    const { builder } = scope;
    const indices = toInt32(builder, checkRank(scope, "the operand", operand, 1));
    const added = checkVector(
      scope,
      "the weights",
      weights ?? literal(1, indices.type),
      indices.type.shape[0],
    );
    return tally(builder, bins, builder.apply("maximum", indices, 0), toNumber(scope, added));
  });
}

interface HistogramOptions {
  /** The number of equal bins, 10 by default, or a vector of ascending edges. */
  readonly bins?: TensorLike;
  /** The outer edges of equal bins. By default they are the smallest and largest elements. */
  readonly range?: TensorLike;
  /** What each element adds to its bin, 1 by default. */
  readonly weights?: TensorLike;
  /** Scales the result so that it integrates to 1. */
  readonly density?: boolean;
}

/**
 * How many elements fall in each bin, as floats, and the bins' edges. A bin holds its lower edge,
 * and the last one holds both.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * const [counts, edges] = np.histogram([0, 1, 1, 4], { bins: 2 });
 * console.log(counts.toArray(), edges.toArray()); // [3, 1] [0, 2, 4]
 * ```
 */
export function histogram(
  x: TensorLike,
  options?: HistogramOptions,
): [counts: Tensor, edges: Tensor] {
  const name = "np.histogram";
  const {
    bins = 10,
    range,
    weights,
    density = false,
  } = checkOptions(name, options, ["bins", "range", "weights", "density"]);
  checkFlag(name, "density", density);
  checkOrder(name, "the edges", bins);
  checkOrder(name, "the range", range ?? []);
  if (typeof bins === "number") {
    const rule = "equal bins need a finite { range }, or else finite elements";
    checkElements(name, asValue(name, range ?? x), rule, Number.isFinite);
  }
  const [counts, edges] = computeManyWith(
    name,
    [x, bins],
    { range, weights },
    (scope, [operand, given], optional) => {
      const { builder } = scope;
      const [values, added] = weighted(scope, operand, optional.weights);
      const edges =
        typeof bins === "number"
          ? evenEdges(scope, checkInteger(name, "bins", bins, 1), values, optional.range)
          : builder.convert(checkRank(scope, "the edges", given, 1), values.type.element);
      const counts = builder.convert(
        countBetween(scope, edges, values, added),
        values.type.element,
      );
      if (!density) return [counts, edges];
      return [
        elementwise(
          scope,
          "divide",
          builder.div(counts, differences(builder, edges, 0)),
          sum(scope, counts),
        ),
        edges,
      ];
    },
  );
  return [counts, edges];
}

/** The elements and their weights as vectors. Plain counts are integers, which never saturate. */
function weighted(scope: Scope, x: Atom, weights: Atom | undefined): Atom[] {
  if (weights === undefined) {
    const values = ravel(scope, toFloat(scope, x));
    return [values, literal(1, { shape: values.type.shape, element: "int32" })];
  }
  if (!sameShape(x.type.shape, weights.type.shape)) {
    fail(
      "shape-mismatch",
      `${scope.name}: the elements and weights must have one shape, but are ${showOperands([x, weights])}.`,
    );
  }
  return promote(scope, [x, weights], floatOf).map((each) => ravel(scope, each));
}

function evenEdges(scope: Scope, bins: number, values: Atom, range: Atom | undefined): Atom {
  const { builder } = scope;
  const shape = checkShape(scope.name, [bins + 1]);
  const { element } = values.type;
  const span =
    range === undefined
      ? values
      : builder.convert(checkVector(scope, "the range", range, 2), element);
  const [low, high] = [min, max].map((extreme) => broadcastTo(scope, extreme(scope, span), shape));
  const margin = builder.mul(builder.convert(builder.apply("equal", low, high), element), 0.5);
  return evenSteps(builder, builder.sub(low, margin), builder.add(high, margin), bins);
}

function countBetween(scope: Scope, edges: Atom, values: Atom, weights: Atom): Atom {
  const { name, builder } = scope;
  const bins = edges.type.shape[0] - 1;
  if (bins < 1)
    fail("shape-mismatch", `${name}: a bin needs two edges, but got ${showOperands([edges])}.`);
  const isLast = elementwise(scope, "equal", values, entry(builder, edges, 0, bins));
  const found = builder.select(isLast, bins, bisect(builder, edges, values, "right"));
  return tally(builder, bins, builder.sub(found, 1), weights);
}
