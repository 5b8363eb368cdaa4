import { fail } from "../errors.ts";
import type { Atom, Windowing } from "../ir/program.ts";
import { pick } from "../ir/shape.ts";
import { checkChoice, checkFlag, checkInteger, checkOptions } from "../ops/arguments.ts";
import { reverse } from "../ops/lines.ts";
import { numberOf, promote } from "../ops/promotion.ts";
import { compute, type Tensor, type TensorLike } from "../tensor.ts";
import { convolve, type DimensionNumbers, type Layouts, layoutsOf } from "./windows/convolve.ts";
import { checkSteps, dilated, type Margin, marginsOf, type Padding } from "./windows/geometry.ts";

export type { DimensionNumbers } from "./windows/convolve.ts";
export type { Padding } from "./windows/geometry.ts";
export { avgPool, maxPool, sumPool } from "./windows/pooling.ts";

type Steps = readonly number[];

interface ConvOptions {
  /** How far apart the input's elements stand, with zeros between. It needs explicit padding. */
  readonly lhsDilation?: Steps;
  /** How far apart the kernel's elements stand. */
  readonly rhsDilation?: Steps;
  /** By default the batch and features come first, as in ["NCHW", "OIHW", "NCHW"]. */
  readonly dimensionNumbers?: DimensionNumbers;
  /** Splits the input's features and the kernel's outputs into groups that do not mix. */
  readonly featureGroupCount?: number;
  /** Splits the batch and the kernel's outputs into groups that do not mix. */
  readonly batchGroupCount?: number;
}

/**
 * Slides a kernel over a batch of signals, images or volumes. The input and the result are laid out
 * as [batch, features, ...space], and the kernel as [outputs, inputs, ...space]. As in every neural
 * network library, the kernel is not flipped.
 *
 * @example
 * ```ts
 * import { lax, np } from "cotangent";
 *
 * lax.conv(np.ones([8, 3, 28, 28]), np.ones([16, 3, 5, 5]), [1, 1], "VALID").shape; // [8, 16, 24, 24]
 * ```
 */
export function conv(
  input: TensorLike,
  kernel: TensorLike,
  strides: Steps,
  padding: Padding,
): Tensor {
  return general("lax.conv", input, kernel, strides, padding, {});
}

/**
 * `conv` in any layout, with dilation and groups. Lists follow the kernel's order of spatial axes.
 *
 * @example
 * ```ts
 * import { lax, np } from "cotangent";
 *
 * lax.convGeneralDilated(np.ones([8, 28, 28, 3]), np.ones([3, 3, 3, 16]), [2, 2], "SAME", {
 *   dimensionNumbers: ["NHWC", "HWIO", "NHWC"],
 * }).shape; // [8, 14, 14, 16]
 * ```
 */
export function convGeneralDilated(
  input: TensorLike,
  kernel: TensorLike,
  strides: Steps,
  padding: Padding,
  options?: ConvOptions,
): Tensor {
  const name = "lax.convGeneralDilated";
  const keys = [
    "lhsDilation",
    "rhsDilation",
    "dimensionNumbers",
    "featureGroupCount",
    "batchGroupCount",
  ] as const;
  return general(name, input, kernel, strides, padding, checkOptions(name, options, keys));
}

function general(
  name: string,
  lhs: TensorLike,
  rhs: TensorLike,
  strides: Steps,
  padding: Padding,
  options: ConvOptions,
): Tensor {
  return compute(name, [lhs, rhs], (scope, operands) => {
    const [input, kernel] = promote(scope, operands, numberOf);
    const layouts = layoutsOf(name, operands, options.dimensionNumbers);
    const windowing = windowingOf(name, kernel, layouts, strides, options.rhsDilation);
    const inputDilation = checkSteps(
      name,
      "lhsDilation",
      windowing.axes.length,
      options.lhsDilation,
    );
    if (typeof padding === "string" && inputDilation.some((step) => step > 1)) {
      fail(
        "invalid-argument",
        `${name}: with lhsDilation, give the padding as pairs [before, after], or use lax.convTranspose.`,
      );
    }
    return convolve(scope, input, kernel, {
      layouts,
      windowing,
      inputDilation,
      margins: marginsOf(name, padding, input.type.shape, windowing),
      featureGroups: checkInteger(name, "featureGroupCount", options.featureGroupCount ?? 1, 1),
      batchGroups: checkInteger(name, "batchGroupCount", options.batchGroupCount ?? 1, 1),
    });
  });
}

function windowingOf(
  name: string,
  kernel: Atom,
  layouts: Layouts,
  strides: Steps,
  dilation?: Steps,
): Windowing {
  const axes = layouts.input.slice(2);
  return {
    axes,
    sizes: pick(kernel.type.shape, layouts.kernel.slice(2)),
    steps: checkSteps(name, "the strides", axes.length, strides),
    dilations: checkSteps(name, "rhsDilation", axes.length, dilation),
  };
}

interface TransposeOptions {
  /** How far apart the kernel's elements stand. */
  readonly rhsDilation?: Steps;
  /** By default the features come last, as in ["NHWC", "HWIO", "NHWC"], unlike with `conv`. */
  readonly dimensionNumbers?: DimensionNumbers;
  /** Flips the kernel and swaps its I and O, which gives the transpose of convolving with it. */
  readonly transposeKernel?: boolean;
}

/**
 * A convolution that enlarges its input by the strides. "VALID" and "SAME" undo the change of shape
 * that they make in `conv`; pairs are added to the enlarged input.
 *
 * @example
 * ```ts
 * import { lax, np } from "cotangent";
 *
 * lax.convTranspose(np.ones([1, 7, 7, 8]), np.ones([3, 3, 8, 4]), [2, 2], "SAME").shape; // [1, 14, 14, 4]
 * ```
 */
export function convTranspose(
  input: TensorLike,
  kernel: TensorLike,
  strides: Steps,
  padding: Exclude<Padding, "SAME_LOWER">,
  options?: TransposeOptions,
): Tensor {
  const name = "lax.convTranspose";
  const {
    rhsDilation,
    dimensionNumbers,
    transposeKernel = false,
  } = checkOptions(name, options, ["rhsDilation", "dimensionNumbers", "transposeKernel"]);
  checkFlag(name, "transposeKernel", transposeKernel);
  return compute(name, [input, kernel], (scope, operands) => {
    const [signal, filters] = promote(scope, operands, numberOf);
    const layouts = layoutsOf(name, operands, dimensionNumbers ?? featuresLast(signal));
    const forward = windowingOf(name, filters, layouts, strides, rhsDilation);
    const [outputs, inputs, ...taps] = layouts.kernel;
    return convolve(scope, signal, reverse(scope.builder, filters, transposeKernel ? taps : []), {
      layouts: transposeKernel ? { ...layouts, kernel: [inputs, outputs, ...taps] } : layouts,
      windowing: { ...forward, steps: forward.steps.map(() => 1) },
      inputDilation: forward.steps,
      margins:
        typeof padding === "string"
          ? undoingMargins(checkChoice(name, "the padding", padding, ["VALID", "SAME"]), forward)
          : marginsOf(name, padding, signal.type.shape, forward),
      featureGroups: 1,
      batchGroups: 1,
    });
  });
}

function featuresLast({ type }: Atom): DimensionNumbers {
  const space = "HWD".slice(0, Math.max(type.shape.length - 2, 0));
  return [`N${space}C`, `${space}IO`, `N${space}C`];
}

/** The margins of the enlarged input that give back the extent the forward pass began with. */
function undoingMargins(
  padding: "VALID" | "SAME",
  { sizes, steps, dilations }: Windowing,
): Margin[] {
  return steps.map((step, at) => {
    const reach = dilated(sizes[at], dilations[at]);
    if (padding === "VALID") return [reach - 1, Math.max(reach, step) - 1];
    const cropped = Math.max(reach - step, 0) >> 1;
    return [reach - 1 - cropped, step - 1 + cropped];
  });
}
