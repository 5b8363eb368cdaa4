import { valueOnly } from "../case.ts";
import { library } from "../expression.ts";
import { bool, floats, int, ints, real, single, uint } from "../inputs.ts";

const { np, lax, slice, jit } = library;

export const constructors = [
  ...[np.array, np.asarray].flatMap((f) => [
    f([
      [1.5, 2],
      [3, 4],
    ]),
    f([real(2), real(2)]),
    f([1, 0], { dtype: "bool" }),
  ]),
  ...[np.zeros, np.ones].flatMap((f) => [f([2, 0]), f(3, { dtype: "uint32" })]),
  np.full([2, 3], real(3)),
  np.full(2, 7, { dtype: "int32" }),
  ...[np.zerosLike, np.onesLike].flatMap((f) => [
    f(real(2)),
    f(int(2), { shape: [1, 3], dtype: "float32" }),
  ]),
  np.fullLike(real(2), real()),
  np.fullLike(int(2), 2.75),
  np.arange(4),
  np.arange(5, -2, -3),
  np.arange(0, 1, 0.3),
  np.arange(3, 1),
  np.arange(1, 4, { dtype: "float32" }),
  np.linspace(real(), real(), 5),
  np.linspace(real(2), 1, 3, { endpoint: false }),
  np.linspace(0, 1, 1),
  np.logspace(real(), real(), 4),
  np.logspace(0, real(2), 3, { base: 2, endpoint: false }),
  np.linspace(-5, 5, 4, { dtype: "int32" }),
  np.eye(2),
  np.eye(2, 4, { k: 1, dtype: "int32" }),
  np.eye(3, { k: -2 }),
  np.identity(2, { dtype: "bool" }),
  ...["bool", "int32", "float32"].map((dtype) => np.astype(real(5), dtype)),
  np.astype(int(4), "float64"),
  np.astype(int(4), "uint32"),
  np.astype(floats([NaN, Infinity, -Infinity]), "int32"),
];

export const layout = [
  np.reshape(real(2, 3), [3, -1]),
  np.reshape(real(1), []),
  np.ravel(real(2, 2)),
  np.transpose(real(2, 1, 3)),
  np.transpose(real(2, 2, 3), [-1, 0, 1]),
  np.moveaxis(real(2, 2, 3), 0, -1),
  np.moveaxis(real(2, 1, 3), [0, 1], [2, 0]),
  np.swapaxes(real(2, 2, 3), 0, 2),
  np.squeeze(real(1, 2, 1)),
  np.squeeze(real(1, 2, 1), -1),
  np.expandDims(real(2), 0),
  np.expandDims(real(2), [0, -1]),
  np.broadcastTo(real(2, 1), [2, 2, 3]),
  np.broadcastArrays(real(2, 1), int(3)),
  np.array(np.broadcastShapes([2, 1], [3], [4, 1, 1]), { dtype: "int32" }),
  np.concatenate([real(2), real(0), int(3)]),
  np.concatenate([real(2, 1), single(2, 2)], -1),
  np.concatenate([real(2, 1), real(3)], null),
  np.stack([real(2), real(2)]),
  np.stack([real(2, 2), int(2, 2)], -1),
  ...["constant", "edge", "reflect", "symmetric", "wrap"].flatMap((mode) => [
    np.pad(
      real(2, 3),
      [
        [1, 0],
        [2, 1],
      ],
      { mode },
    ),
    np.pad(real(3), [7, 4], { mode }),
  ]),
  np.pad(real(2, 2), 1, { constantValues: real(2, 2) }),
  np.pad(int(2), [1, 2], { constantValues: 9 }),
];

const ties = floats([
  [1, 3, 3],
  [0, 0, -2],
]);

export const reductions = [
  ...[
    np.sum,
    np.prod,
    np.mean,
    np.max,
    np.min,
    np.var,
    np.std,
    np.logsumexp,
    np.all,
    np.any,
  ].flatMap((f) => [
    f(real(2, 3)),
    f(real(3, 2), -2),
    f(real(2, 2, 3), [2, 0], { keepdims: true }),
    f(ties, 1),
    f(int(2, 3), 1),
    valueOnly(
      f(
        floats([
          [1, NaN],
          [Infinity, 2],
          [-Infinity, -Infinity],
        ]),
        1,
      ),
    ),
  ]),
  ...[np.sum, np.prod, np.mean, np.all, np.any].map((f) => valueOnly(f(real(2, 0), 1))),
  ...[np.sum, np.prod, np.max, np.min, np.all, np.any].flatMap((f) => [
    f(bool(3, 2), 1),
    f(uint(3), []),
  ]),
  ...[np.sum, np.prod, np.mean, np.var].map((f) => f(int(4), 0, { dtype: "float32" })),
  ...[np.var, np.std].map((f) => f(real(2, 4), 1, { ddof: 1 })),
  ...[np.argmax, np.argmin].flatMap((f) => [
    f(real(3, 4)),
    f(ties, 1),
    f(int(3, 2), 0, { keepdims: true }),
    f(floats([1, NaN, 5, NaN])),
    f(bool(5)),
  ]),
];

export const products = [
  ...[np.matmul, np.dot].flatMap((f) => [
    f(real(3), real(3)),
    f(real(2, 3), real(3)),
    f(real(3), real(2, 3, 2)),
    f(real(2, 1, 2, 3), real(2, 3, 2)),
    f(real(2, 0), real(0, 2)),
    f(int(2, 2), int(2, 2)),
    f(bool(2, 3), bool(3, 2)),
  ]),
  np.dot(real(), real(2)),
  np.matmul(real(9, 11), real(11, 7)).sum(0),
  np.einsum("ij,jk", real(2, 3), real(3, 2)),
  np.einsum("ii", real(3, 3)),
  np.einsum("iji->ji", real(2, 3, 2)),
  np.einsum("ba", real(2, 3)),
  np.einsum("...i,...i->...", real(2, 1, 3), real(2, 3)),
  np.einsum("i,ij,j,k->k", real(2), real(2, 3), real(3), real(2)),
];

const volume = real(2, 3, 4);
const beyond = ints([-5, -1, 2, 4]);

export const indexing = [
  volume.get(1),
  volume.get(-1, slice(1), slice(null, null, -2)),
  volume.get("...", null, 0),
  volume.get(slice(5, 9)),
  volume.get([1, 0, 1], slice(), ints([3, -1, 0])),
  volume.get(slice(), ints([[0], [2]]), ints([1, 1])),
  volume.get(0, slice(), [1, 2]),
  real(5).get(bool(5)),
  valueOnly(jit((x, at) => x.get(at))(real(4), beyond)),
  ...["set", "add"].flatMap((mode) => [
    real(3, 2).at(1)[mode](real(2)),
    real(5)
      .at(slice(null, null, -2))
      [mode](real()),
    real(3, 3)
      .at(ints([2, 0]), slice(1))
      [mode](real(2, 1)),
    int(4).at(-1)[mode](5),
    jit((x, at, update) => x.at(at)[mode](update))(real(4), beyond, real(4)),
  ]),
  real(3)
    .at(ints([1, 1, 0]))
    .add(real(3)),
  ...["mul", "min", "max"].flatMap((mode) => [
    real(3, 2).at(1)[mode](real(2)),
    real(5)
      .at(slice(null, null, -2))
      [mode](real()),
    int(3)
      .at(ints([2, 0, 2, 2]))
      [mode](int(4)),
    // JAX cannot differentiate a product at positions that may repeat.
    ...[
      real(2, 3)
        .at(slice(), ints([2, 0, 2, 2, 0]))
        [mode](real(2, 5)),
      floats([1, 2, 9])
        .at(ints([0, 0, 1, 1, 1]))
        [mode](floats([1, 1, 5, 5, 5])),
      jit((x, at, update) => x.at(at)[mode](update))(real(4), beyond, real(4)),
    ].map((term) => (mode === "mul" ? valueOnly(term) : term)),
  ]),
  np.take(
    real(2, 3),
    ints([
      [5, 0],
      [-2, 0],
    ]),
  ),
  np.take(real(2, 3), ints([2, 2]), 1),
  ...["fill", "clip", "wrap"].map((mode) => np.take(real(4), beyond, 0, { mode })),
  np.take(int(4), beyond, 0, { mode: "fill", fillValue: 9 }),
  jit((x, at) => np.take(x, at))(real(4), beyond),
  np.takeAlongAxis(
    real(2, 3),
    ints([
      [2, 2],
      [0, -1],
    ]),
    1,
  ),
  np.takeAlongAxis(real(3, 2), ints([[1], [0]]), 0),
  jit((x, at) => np.takeAlongAxis(x, at, 0))(real(4), beyond),
  lax.dynamicSlice(real(3, 4), [1, ints(-3)], [2, 2]),
  jit((x, start) => lax.dynamicSlice(x, [start], [2]))(real(4), ints(9)),
  lax.dynamicUpdateSlice(real(3, 3), real(1, 2), [ints(2), ints(1)]),
  jit((x, update, start) => lax.dynamicUpdateSlice(x, update, [start]))(real(4), real(2), ints(3)),
  lax.dynamicSliceInDim(real(2, 4), ints(1), 2, 1),
  lax.dynamicIndexInDim(real(3, 2), ints(-1)),
  lax.dynamicIndexInDim(real(3, 2), ints(1), 1, { keepdims: false }),
  lax.dynamicUpdateSliceInDim(real(2, 4), real(2, 2), ints(1), 1),
  lax.dynamicUpdateIndexInDim(real(3, 2), real(2), ints(1), 0),
];

export const methods = [
  ..."add sub mul div lt le gt ge eq ne".split(" ").map((name) => real(2, 1)[name](real(2))),
  real(3).pow(3),
  real(3).neg(),
  real(2, 3).matmul(real(2, 3).T),
  ..."sum mean max min".split(" ").map((name) => real(2, 3)[name](1, { keepdims: true })),
  real(2, 3).reshape(3, 2),
  real(2, 1, 3).transpose([1, 2, 0]),
  real(2, 2).ravel(),
  real(1, 2).squeeze(),
  real(3).astype("int32"),
];
