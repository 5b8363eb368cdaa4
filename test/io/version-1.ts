// The tree in samples/checkpoint-1.safetensors. That file is never written again: every release
// must read it as this tree.

import { np, random, tree } from "cotangent";

export class Line {
  constructor(
    readonly slope,
    readonly label,
  ) {}
}
tree.register(Line, { name: "sample.Line" });

const TYPED = [
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
];

export const VERSION_1 = {
  layers: [
    {
      weight: np.array(
        [
          [1, 2],
          [3, 4.5],
        ],
        { dtype: "float32" },
      ),
      bias: null,
    },
    new Line(np.array(0.1, { dtype: "float64" }), "é∂\ud800"),
  ],
  weak: np.array([0.1, -0, Number.NaN]),
  mask: np.array([true, false]),
  empty: np.zeros([0, 2], { dtype: "int32" }),
  key: random.key(42),
  step: 1200,
  plain: [0.1, -0, Number.NaN, Infinity, -Infinity, 2n ** 70n, true, undefined, "", [], {}],
  typed: [
    ...TYPED.map((Type) => Type.of(1, 100)),
    BigInt64Array.of(-(2n ** 63n)),
    BigUint64Array.of(2n ** 63n),
  ],
  map: new Map([
    [1, np.array(1)],
    ["1", np.array(2)],
  ]),
  ["__proto__"]: np.array(3),
  __metadata__: np.array(4),
  "layers.0.weight": np.array(5),
};
