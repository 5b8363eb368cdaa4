// Layers over signals, images and volumes, all laid out as [...batch, ...space, channels].

import { sizeOf } from "@cotangent/core";
import { lax, np, type Shape, type Tensor, type TensorLike } from "@cotangent/core/public";
import { checkSizes, expect, refuse, show, withDefaults, withFeatures } from "../arguments.ts";
import { affine, type DenseOptions, type DenseParams, denseDefaults } from "./dense.ts";
import type { Layer } from "./layer.ts";

/** One number for all the spatial axes, or one for each. */
type Steps = number | readonly number[];

interface PoolOptions {
  /** How far apart windows start. By default it is the window itself, so that they tile. */
  readonly strides?: Steps;
  /** "VALID" by default. Pairs are [before, after], one for each spatial axis. */
  readonly padding?: lax.Padding;
}

export interface ConvOptions extends DenseOptions {
  /** How far apart windows start, 1 by default. */
  readonly strides?: Steps;
  /** "SAME" by default. Pairs are [before, after], one for each spatial axis. */
  readonly padding?: lax.Padding;
  /** How far apart the elements of a window stand, 1 by default. */
  readonly dilation?: Steps;
  /** Splits the input and output channels into groups that do not mix. */
  readonly groups?: number;
}

/**
 * A convolution over as many axes as the window has, from one to three. The input is
 * [...batch, ...space, inputs], and the weight [...window, inputs / groups, outputs].
 *
 * @example
 * ```ts
 * import { nn, np, random } from "cotangent";
 *
 * const layer = nn.conv(1, 6, [5, 5], { padding: "VALID" });
 * const features = layer.apply(layer.init(random.key(0)), np.ones([2, 12, 12, 1]));
 * nn.maxPool(features, [2, 2]).shape; // [2, 4, 4, 6]
 * ```
 */
export function conv(
  inputs: number,
  outputs: number,
  window: Shape,
  options?: ConvOptions,
): Layer<DenseParams> {
  const name = "nn.conv";
  const { strides, padding, dilation, groups, ...settings } = withDefaults(name, options, {
    ...denseDefaults(),
    strides: 1,
    padding: "SAME",
    dilation: 1,
    groups: 1,
  });
  checkSizes(name, { inputs, outputs, groups });
  checkWindow(name, window);
  const divides = inputs % groups === 0 && outputs % groups === 0;
  expect(name, divides, `groups must divide ${inputs} inputs and ${outputs} outputs`, groups);
  const space = "HWD".slice(0, window.length);
  const steps = perAxis(name, "strides", strides, window);
  const geometry = {
    rhsDilation: perAxis(name, "dilation", dilation, window),
    dimensionNumbers: [`N${space}C`, `${space}IO`, `N${space}C`] as const,
    featureGroupCount: groups,
  };
  return affine(name, [...window, inputs / groups, outputs], settings, (x, weight) =>
    asOneBatch(name, withFeatures(name, x, inputs), window, (batch) =>
      lax.convGeneralDilated(batch, weight, steps, padding, geometry),
    ),
  );
}

/** The largest element of each window. The input is [...batch, ...space, channels]. */
export function maxPool(x: TensorLike, window: Shape, options?: PoolOptions): Tensor {
  return pool("nn.maxPool", lax.maxPool, x, window, options);
}

/** The mean of each window, laid out as for `maxPool`. Padding counts as zeros. */
export function avgPool(x: TensorLike, window: Shape, options?: PoolOptions): Tensor {
  return pool("nn.avgPool", lax.avgPool, x, window, options);
}

function pool(
  name: string,
  reduce: typeof lax.maxPool,
  x: TensorLike,
  window: Shape,
  options?: PoolOptions,
): Tensor {
  checkWindow(name, window);
  const { strides, padding } = withDefaults(name, options, { strides: window, padding: "VALID" });
  const fits = typeof padding === "string" || padding?.length === window.length;
  expect(name, fits, "padding must be a name, or a pair for each axis of the window", padding);
  return asOneBatch(name, np.asarray(x), window, (batch) =>
    reduce(batch, [1, ...window, 1], {
      strides: [1, ...perAxis(name, "strides", strides, window), 1],
      padding: typeof padding === "string" ? padding : [[0, 0], ...padding, [0, 0]],
    }),
  );
}

/** Gives `f` exactly one batch axis, however many the input has. */
function asOneBatch(name: string, x: Tensor, window: Shape, f: (batch: Tensor) => Tensor): Tensor {
  const rank = x.ndim - window.length - 1;
  if (rank < 0) {
    const layout = `[...batch, ${window.length} spatial axes, channels]`;
    refuse(name, `the input must be ${layout}, but is ${show(x)}.`, "shape-mismatch");
  }
  const batch = x.shape.slice(0, rank);
  const y = f(x.reshape([sizeOf(batch), ...x.shape.slice(rank)]));
  return y.reshape([...batch, ...y.shape.slice(1)]);
}

function checkWindow(name: string, window: Shape): void {
  const fits = Array.isArray(window) && window.length >= 1 && window.length <= 3;
  expect(name, fits, "the window must list one to three extents, such as [3, 3]", window);
  for (const extent of window) checkSizes(name, { "a window's extent": extent });
}

function perAxis(name: string, option: string, steps: Steps, window: Shape): readonly number[] {
  const list = typeof steps === "number" ? window.map(() => steps) : steps;
  const fits = Array.isArray(list) && list.length === window.length;
  expect(name, fits, `${option} must be a number, or a list of ${window.length}`, steps);
  for (const step of list) checkSizes(name, { [option]: step });
  return list;
}
