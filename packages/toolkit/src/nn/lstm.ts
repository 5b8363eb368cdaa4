import {
  lax,
  nn,
  np,
  random,
  type Shape,
  slice,
  type Tensor,
  type TensorLike,
} from "@cotangent/core/public";
import { checkSizes, expect, refuse, show, withDefaults, withFeatures } from "../arguments.ts";
import { lecunNormal, orthogonal } from "./initializers.ts";
import {
  checkEntries,
  checkedInitializer,
  checkFloatType,
  type FloatOptions,
  type Initializer,
} from "./layer.ts";

/** The last axis of each holds four gates side by side: input, forget, candidate, output. */
export interface LstmParams {
  inputWeight: Tensor;
  hiddenWeight: Tensor;
  bias: Tensor;
}

export interface LstmState {
  hidden: Tensor;
  cell: Tensor;
}

export interface LstmOptions extends FloatOptions {
  /** `lecunNormal()` by default. */
  readonly weightInit?: Initializer;
  /** For each gate's square of `hiddenWeight`, `orthogonal()` by default. */
  readonly recurrentInit?: Initializer;
  /** Whether to run from the last step to the first. Outputs keep the order of the inputs. */
  readonly reverse?: boolean;
}

export interface Lstm {
  init(key: TensorLike): LstmParams;
  /** The state that remembers nothing, for a batch of this shape or for one sequence. */
  initState(batch?: Shape): LstmState;
  /** Takes [time, ...batch, inputs] to [time, ...batch, units], and gives the state it ends in. */
  apply(params: LstmParams, state: LstmState, xs: TensorLike): [ys: Tensor, state: LstmState];
}

/**
 * Long short-term memory, as one `scan` over the first axis. It keeps nothing between calls: pass
 * the last state on to continue a sequence, or `initState()` to begin another.
 *
 * @example
 * ```ts
 * import { nn, np, random } from "cotangent";
 *
 * const layer = nn.lstm(3, 8);
 * const params = layer.init(random.key(0));
 * const [ys, state] = layer.apply(params, layer.initState([4]), np.ones([10, 4, 3]));
 * console.log(ys.shape, state.cell.shape); // [10, 4, 8] [4, 8]
 * ```
 */
export function lstm(inputs: number, units: number, options?: LstmOptions): Lstm {
  const name = "nn.lstm";
  const { weightInit, recurrentInit, reverse, dtype } = withDefaults(name, options, {
    weightInit: lecunNormal(),
    recurrentInit: orthogonal(),
    reverse: false,
    dtype: "float32",
  });
  checkSizes(name, { inputs, units });
  const makeWeight = checkedInitializer(name, "weightInit", weightInit);
  const makeSquare = checkedInitializer(name, "recurrentInit", recurrentInit);
  checkFloatType(name, dtype);
  const gates = 4 * units;
  const shapes = { inputWeight: [inputs, gates], hiddenWeight: [units, gates], bias: [gates] };
  return {
    init(key) {
      const [first, ...rest] = random.split(key, 5);
      const squares = rest.map((each) => makeSquare(each, [units, units], { dtype }));
      return {
        inputWeight: makeWeight(first, shapes.inputWeight, { dtype }),
        hiddenWeight: np.concatenate(squares, 1),
        // The forget gate starts open, so that early gradients reach far back.
        bias: np
          .zeros([gates], { dtype })
          .at(slice(units, 2 * units))
          .set(1),
      };
    },
    initState(batch = []) {
      expect(name, Array.isArray(batch), "the batch must be a shape, such as [32]", batch);
      const empty = np.zeros([...batch, units], { dtype });
      return { hidden: empty, cell: empty };
    },
    apply(params, state, data) {
      const xs = withFeatures(name, data, inputs);
      if (xs.ndim < 2) {
        const why = `the input must be [time, ...batch, ${inputs}], but is ${show(xs)}.`;
        refuse(name, why, "shape-mismatch");
      }
      const shape = [...xs.shape.slice(1, -1), units];
      checkEntries(name, "params", params, shapes);
      checkEntries(name, "state", state, { hidden: shape, cell: shape });
      // The inputs' share of every step is one large product, made before the loop.
      const drives = xs.matmul(params.inputWeight).add(params.bias);
      const widen = (x: Tensor) => (x.dtype === "float32" ? x.astype(drives.dtype) : x);
      const start = { hidden: widen(state.hidden), cell: widen(state.cell) };
      const [last, ys] = lax.scan(stepWith(params.hiddenWeight), start, drives, { reverse });
      return [ys, last];
    },
  };
}

function stepWith(weight: Tensor): (state: LstmState, drive: Tensor) => [LstmState, Tensor] {
  return (state, drive) => {
    const [input, forget, candidate, output] = np.split(
      drive.add(state.hidden.matmul(weight)),
      4,
      -1,
    );
    const cell = nn
      .sigmoid(forget)
      .mul(state.cell)
      .add(nn.sigmoid(input).mul(np.tanh(candidate)));
    const hidden = nn.sigmoid(output).mul(np.tanh(cell));
    return [{ hidden, cell }, hidden];
  };
}
