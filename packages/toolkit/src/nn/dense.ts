import { nn, np, random, type Shape, type Tensor, type TensorLike } from "@cotangent/core/public";
import {
  checkFunctions,
  checkSizes,
  expect,
  refuse,
  withDefaults,
  withFeatures,
} from "../arguments.ts";
import { lecunNormal, zeros } from "./initializers.ts";
import {
  checkEntries,
  checkedInitializer,
  checkFloatType,
  type FloatOptions,
  type Initializer,
  type Layer,
} from "./layer.ts";

export interface DenseParams {
  /** [inputs, outputs], after the window's axes if the layer is a convolution. */
  weight: Tensor;
  bias?: Tensor;
}

export interface DenseOptions extends FloatOptions {
  /** Whether to add a bias, as it does by default. */
  readonly bias?: boolean;
  /** `lecunNormal()` by default. */
  readonly weightInit?: Initializer;
  /** `zeros` by default. */
  readonly biasInit?: Initializer;
}

export function denseDefaults(): Required<DenseOptions> {
  return { bias: true, weightInit: lecunNormal(), biasInit: zeros, dtype: "float32" };
}

/** A layer that is linear in its input, with a weight of this shape, and then adds its bias. */
export function affine(
  name: string,
  shape: Shape,
  { bias, weightInit, biasInit, dtype }: Required<DenseOptions>,
  linear: (x: TensorLike, weight: Tensor) => Tensor,
): Layer<DenseParams> {
  const makeWeight = checkedInitializer(name, "weightInit", weightInit);
  const makeBias = checkedInitializer(name, "biasInit", biasInit);
  checkFloatType(name, dtype);
  const outputs = shape.slice(-1);
  return {
    init(key) {
      const [first, second] = random.split(key);
      const weight = makeWeight(first, shape, { dtype });
      return bias ? { weight, bias: makeBias(second, outputs, { dtype }) } : { weight };
    },
    apply(params, x) {
      checkEntries(name, "params", params, { weight: shape, bias: bias ? outputs : undefined });
      const y = linear(x, params.weight);
      return params.bias === undefined ? y : y.add(params.bias);
    },
  };
}

function denseAs(name: string, inputs: number, outputs: number, settings: Required<DenseOptions>) {
  checkSizes(name, { "the number of inputs": inputs, "the number of outputs": outputs });
  return affine(name, [inputs, outputs], settings, (x, weight) =>
    withFeatures(name, x, inputs).matmul(weight),
  );
}

/**
 * x·weight + bias, along the last axis of x.
 *
 * @example
 * ```ts
 * import { nn, np, random } from "cotangent";
 *
 * const layer = nn.dense(3, 2);
 * const params = layer.init(random.key(0)); // { weight, bias }
 * layer.apply(params, np.ones([5, 3])).shape; // [5, 2]
 * ```
 */
export function dense(inputs: number, outputs: number, options?: DenseOptions): Layer<DenseParams> {
  return denseAs("nn.dense", inputs, outputs, withDefaults("nn.dense", options, denseDefaults()));
}

export interface MlpOptions extends DenseOptions {
  /** What follows each layer but the last, `relu` by default. Second derivatives need a smooth one. */
  readonly activation?: (x: Tensor) => Tensor;
}

/**
 * Dense layers of these sizes, from the input's to the output's, with an activation between them.
 *
 * @example
 * ```ts
 * import { nn, random } from "cotangent";
 *
 * const net = nn.mlp([2, 16, 16, 1], { activation: nn.tanh });
 * net.apply(net.init(random.key(0)), [0.5, 1]).shape; // [1]
 * ```
 */
export function mlp(sizes: readonly number[], options?: MlpOptions): Layer<DenseParams[]> {
  const name = "nn.mlp";
  const defaults = { ...denseDefaults(), activation: nn.relu };
  const { activation, ...settings } = withDefaults(name, options, defaults);
  checkFunctions(name, { activation });
  const isList = Array.isArray(sizes) && sizes.length >= 2;
  expect(name, isList, "the sizes must be a list [inputs, ...hidden, outputs]", sizes);
  const layers = sizes.slice(1).map((size, at) => denseAs(name, sizes[at], size, settings));
  return {
    init: (key) => [...random.split(key, layers.length)].map((each, at) => layers[at].init(each)),
    apply(params, x) {
      if (!Array.isArray(params) || params.length !== layers.length) {
        const why = `params must be a list of ${layers.length} layers, as init makes.`;
        refuse(name, why, "tree-mismatch");
      }
      return layers.reduce(
        (y, layer, at) => layer.apply(params[at], at === 0 ? y : activation(y)),
        np.asarray(x),
      );
    },
  };
}
