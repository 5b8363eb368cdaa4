import { checkChoice, checkOptions } from "../../ops/arguments.ts";
import { compute, type Tensor, type TensorLike } from "../../tensor.ts";
import { convolveVectors, correlateVectors, type Overlap } from "./support/sliding.ts";

interface SlideOptions {
  /** Every position at which the vectors overlap; as many as the longer has; or where all do. */
  readonly mode?: Overlap;
}

type Slider = (x: TensorLike, y: TensorLike, options?: SlideOptions) => Tensor;

function slider(name: string, usual: Overlap, slide: typeof convolveVectors): Slider {
  return (x, y, options) => {
    const { mode = usual } = checkOptions(name, options, ["mode"]);
    checkChoice(name, "mode", mode, ["full", "same", "valid"]);
    return compute(name, [x, y], (scope, [first, second]) => slide(scope, first, second, mode));
  };
}

/**
 * The convolution of two vectors, by default in `"full"` mode. For images, see `lax.conv`.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.convolve([1, 2, 3, 4], [0.5, 0.5], { mode: "valid" }).toArray(); // [1.5, 2.5, 3.5]
 * ```
 */
export const convolve: Slider = slider("np.convolve", "full", convolveVectors);

/** Σ x[n + k]·y[n] for each lag k, by default in `"valid"` mode. */
export const correlate: Slider = slider("np.correlate", "valid", correlateVectors);
