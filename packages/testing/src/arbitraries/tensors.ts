import {
  checkOptions,
  type DType,
  describe,
  type ElementType,
  fail,
  hostValue,
  isFloat,
  type Shape,
  showShape,
  sizeOf,
  type Tensor,
  wrap,
} from "@cotangent/core";
import type { Arbitrary } from "fast-check";
import { fastCheck, isArbitrary } from "../fast-check.ts";
import { sourceOf } from "../snippet.ts";
import { shape as anyShape, broadcastableShapes, type ShapeOptions } from "./shapes.ts";

/**
 * Where a tensor's elements lie: `"real"` is −3 to 3, `"positive"` 0.1 to 4, `"nonzero"` that with
 * either sign, and `"unit"` −0.9 to 0.9. `"awkward"` is zeros, ties and tails, and `"any"` adds
 * NaN, the infinities and the ends of the range.
 */
export type Domain =
  | "real"
  | "positive"
  | "nonzero"
  | "unit"
  | "awkward"
  | "any"
  | { readonly min: number; readonly max: number };

export interface ElementOptions {
  /** By default tensors are weak, as from `np.array`, and so run on every backend. */
  readonly dtype?: DType;
  /** Default `"real"`. */
  readonly domain?: Domain;
}

export interface TensorOptions extends ElementOptions {
  /** Default `arb.shape()`. */
  readonly shape?: Shape | Arbitrary<Shape>;
}

const RANGES = {
  real: { min: -3, max: 3 },
  positive: { min: 0.1, max: 4 },
  unit: { min: -0.9, max: 0.9 },
};
const AWKWARD = [0, 1, -1, 0.5, -0.5, 2, -2, 3, 1e-8, -1e-8, 20, -20, 40, -40, 100, -100];
const EXTREME = [Number.NaN, Infinity, -Infinity, -0, 1e30, -1e30, 1e-30, 2 ** 31, -(2 ** 31)];

/**
 * Tensors, which shrink to small shapes and round numbers, and print as source.
 *
 * @example
 * ```ts
 * import { arb } from "cotangent/testing";
 * import fc from "fast-check";
 *
 * const matrices = arb.tensor({ shape: arb.shape({ minRank: 2, maxRank: 2 }), domain: "unit" });
 * fc.assert(fc.property(matrices, (x) => x.ndim === 2));
 * ```
 */
export function tensor(options: TensorOptions = {}): Arbitrary<Tensor> {
  const fc = fastCheck();
  checkOptions("arb.tensor", options, ["shape", "dtype", "domain"]);
  const { shape = anyShape(), dtype = "weak", domain = "real" } = options;
  const element = elements(dtype, domain);
  const ofShape = (extents: Shape) => {
    if (
      !Array.isArray(extents) ||
      !extents.every((extent) => Number.isInteger(extent) && extent >= 0)
    ) {
      fail(
        "invalid-argument",
        `arb.tensor: ${Array.isArray(extents) ? showShape(extents) : describe(extents)} is not a shape.`,
      );
    }
    const length = sizeOf(extents);
    return fc.array(element, { minLength: length, maxLength: length }).map((numbers) => {
      const value = hostValue({ shape: [...extents], element: dtype });
      value.data.set(numbers);
      const made = wrap(value);
      return Object.defineProperty(made, fc.toStringMethod, { value: () => sourceOf(made) });
    });
  };
  return isArbitrary(shape) ? shape.chain(ofShape) : ofShape(shape);
}

/** Lists of `count` tensors that broadcast together. */
export function broadcastableTensors(
  count = 2,
  options: ShapeOptions & ElementOptions = {},
): Arbitrary<Tensor[]> {
  const { dtype, domain, ...bounds } = options;
  return broadcastableShapes(count, bounds).chain((shapes) =>
    fastCheck().tuple(...shapes.map((shape) => tensor({ shape, dtype, domain }))),
  );
}

function elements(type: ElementType, domain: Domain): Arbitrary<number> {
  const fc = fastCheck();
  if (type === "bool") return fc.nat(1);
  if (!isFloat(type) && type !== "int32" && type !== "uint32") {
    fail("invalid-argument", `arb.tensor: ${JSON.stringify(type)} is not a dtype.`);
  }
  switch (domain) {
    case "nonzero":
      return fc
        .tuple(elements(type, "positive"), fc.boolean())
        .map(([size, negative]) => (negative && type !== "uint32" ? -size : size));
    case "awkward":
      return fc.constantFrom(
        ...AWKWARD.filter((value) => isFloat(type) || Number.isInteger(value)),
      );
    case "any":
      return isFloat(type)
        ? fc.oneof(elements(type, "real"), elements(type, "awkward"), fc.constantFrom(...EXTREME))
        : fc.oneof(elements(type, "awkward"), fc.integer());
    default:
      return between(type, typeof domain === "string" ? RANGES[domain] : domain);
  }
}

/** Spread evenly, where `fc.double` would draw mostly tiny numbers; and short to print. */
function between(type: ElementType, bounds?: { min: number; max: number }): Arbitrary<number> {
  const { min = Number.NaN, max = Number.NaN } = bounds ?? {};
  const largest = Math.max(Math.abs(min), Math.abs(max)) || 1;
  const digits = Math.floor(Math.log10(Math.max(max - min, largest * 1e-9))) - 4;
  const exponent = isFloat(type) ? digits : 0;
  const low = Math.ceil((type === "uint32" ? Math.max(min, 0) : min) / 10 ** exponent);
  const high = Math.floor(max / 10 ** exponent);
  if (min === max && isFloat(type)) return fastCheck().constant(min);
  if (!(low <= high && Number.isFinite(high - low))) {
    fail(
      "invalid-argument",
      'arb.tensor: the domain must be "real", "positive", "nonzero", "unit", "awkward", "any", ' +
        "or a finite { min, max } that holds a value of the dtype.",
    );
  }
  return fastCheck()
    .integer({ min: low, max: high })
    .map((count) => Math.min(Math.max(Number(`${count}e${exponent}`), min), max));
}
