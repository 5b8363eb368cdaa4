import { grad, jit, nn, np, random, slice, tree, vmap } from "cotangent";
import { checkGrads } from "cotangent/testing";
import { describe, expect, test } from "vitest";
import { expectClose, numbersOf } from "./close.ts";

const key = random.key(0);
const double = { dtype: "float64" };
const noise = (shape, seed = 1) => random.normal(random.key(seed), shape, double);

describe("dense layers", () => {
  test("multiply and add, with or without a bias", () => {
    const weight = np.array([
      [1, 2],
      [3, 4],
    ]);
    expect(
      nn
        .dense(2, 2)
        .apply({ weight, bias: np.array([10, 20]) }, [1, 1])
        .toArray(),
    ).toEqual([14, 26]);
    const bare = nn.dense(2, 2, { bias: false });
    expect(Object.keys(bare.init(key))).toEqual(["weight"]);
    expect(bare.apply({ weight }, [[1, 1]]).toArray()).toEqual([[4, 6]]);
  });

  test("an MLP activates between its layers, and not at either end", () => {
    const net = nn.mlp([2, 3, 1], {
      activation: np.sin,
      biasInit: nn.initializers.ones,
      ...double,
    });
    const params = net.init(key);
    const x = noise([4, 2]);
    expectClose(
      net.apply(params, x),
      np.sin(x.matmul(params[0].weight).add(1)).matmul(params[1].weight).add(1),
    );
  });

  test("init is float32, and maps over keys to make an ensemble", () => {
    const net = nn.mlp([2, 3, 1]);
    const keys = random.split(key, 4);
    const ensemble = jit(vmap(net.init))(keys);
    expect(new Set(tree.leaves(ensemble).map((leaf) => leaf.dtype))).toEqual(new Set(["float32"]));
    expectClose(
      tree.map((leaf) => leaf.get(2), ensemble),
      net.init(keys.get(2)),
      1e-6,
    );
  });
});

describe("convolution and pooling", () => {
  const signal = np.array([1, 2, 4, 8, 16]).reshape(5, 1);
  const difference = { weight: np.array([-1, 1]).reshape(2, 1, 1) };

  test.each([
    [{}, [1, 2, 4, 8, -16]],
    [{ padding: "VALID" }, [1, 2, 4, 8]],
    [{ padding: "VALID", strides: 2 }, [1, 4]],
    [{ padding: [[1, 0]], dilation: 2 }, [2, 3, 6, 12]],
  ])("a convolution with %j", (options, expected) => {
    expect(
      numbersOf(nn.conv(1, 1, [2], { bias: false, ...options }).apply(difference, signal)),
    ).toEqual(expected);
  });

  test("groups do not mix, and any number of batch axes will do", () => {
    const layer = nn.conv(2, 4, [3, 2], { groups: 2, ...double });
    const params = layer.init(key);
    const x = noise([2, 3, 5, 4, 2]);
    const half = { weight: params.weight.get("...", slice(2)), bias: params.bias.get(slice(2)) };
    const alone = nn.conv(1, 2, [3, 2]).apply(half, x.get(1, 2, "...", slice(1)));
    expectClose(layer.apply(params, x).get(1, 2, "...", slice(2)), alone);
  });

  test("pools tile unless told otherwise", () => {
    const image = np.arange(8).reshape(2, 4, 1);
    expect(numbersOf(nn.maxPool(image, [2, 2]))).toEqual([5, 7]);
    expect(numbersOf(nn.avgPool(image, [2, 2], { strides: 1 }))).toEqual([2.5, 3.5, 4.5]);
    expect(numbersOf(nn.maxPool(signal.neg(), [2], { padding: [[1, 0]] }))).toEqual([-1, -2, -8]);
  });
});

describe("LSTM", () => {
  const layer = nn.lstm(2, 3, double);
  const params = layer.init(key);
  const xs = noise([6, 4, 2]);

  test("follows the equations, written out for one unit", () => {
    const [w, u, b] = [
      [0.5, -0.3, 0.8, 0.1],
      [0.2, 0.4, -0.6, 0.9],
      [0, 1, 0.1, -0.2],
    ];
    const sigmoid = (z) => 1 / (1 + Math.exp(-z));
    let [hidden, cell] = [0, 0];
    const expected = [1, -2, 0.5].map((x) => {
      const [i, f, g, o] = b.map((bias, at) => bias + w[at] * x + u[at] * hidden);
      cell = sigmoid(f) * cell + sigmoid(i) * Math.tanh(g);
      hidden = sigmoid(o) * Math.tanh(cell);
      return hidden;
    });
    const unit = nn.lstm(1, 1, double);
    const given = { inputWeight: np.array([w]), hiddenWeight: np.array([u]), bias: np.array(b) };
    expectClose(unit.apply(given, unit.initState(), [[1], [-2], [0.5]]), [
      expected,
      { cell, hidden },
    ]);
  });

  test("chunks continue one another, and reverse mirrors time", () => {
    const [whole, end] = layer.apply(params, layer.initState([4]), xs);
    const [early, middle] = layer.apply(params, layer.initState([4]), xs.get(slice(0, 2)));
    const [late, last] = layer.apply(params, middle, xs.get(slice(2)));
    expectClose([np.concatenate([early, late]), last], [whole, end]);
    const backwards = nn.lstm(2, 3, { reverse: true, ...double });
    expectClose(
      np.flip(backwards.apply(params, layer.initState([4]), np.flip(xs, 0))[0], 0),
      whole,
    );
  });

  test("float64 data widens a float32 layer's state", () => {
    const single = nn.lstm(2, 3);
    expect(single.apply(single.init(key), single.initState([4]), xs)[1].cell.dtype).toBe("float64");
  });

  test("has the right gradient", () => {
    const f = (each) => layer.apply(each, layer.initState([4]), xs)[0];
    expect(() => checkGrads(f, [params], { order: 1 })).not.toThrow();
  });
});

describe("normalisation", () => {
  const x = np.array([
    [1, 10],
    [3, 30],
  ]);
  const params = { scale: np.array([2, 3]), bias: np.array([0, 1]) };

  test("layer norm works along the last axis", () => {
    expectClose(nn.layerNorm(2, { epsilon: 0 }).apply(params, x), [-2, 4, -2, 4]);
  });

  test("batch norm trains on the batch, and infers from its state", () => {
    const norm = nn.batchNorm(2, { epsilon: 0, momentum: 0.75, ...double });
    const [y, state] = jit(norm.apply)(params, norm.initState(), x, { training: true });
    expectClose([y, state], [[-2, -2, 2, 4], { mean: [0.5, 5], variance: [1, 25.75] }]);
    const [z, same] = norm.apply(params, state, [1.5, 5], { training: false });
    expectClose(z, [2, 1]);
    expect(same).toBe(state);
    const f = (batch) => norm.apply(params, state, batch, { training: true })[0];
    checkGrads(f, [noise([5, 2])], { order: 1 });
  });

  test("a normalizer undoes itself, spares a constant feature, and takes no gradient", () => {
    const data = np.array([
      [1, 0.1],
      [2, 0.1],
      [3, 0.1],
    ]);
    const normalizer = nn.fitNormalizer(data);
    expectClose(normalizer, { mean: [2, 0.1], scale: [Math.sqrt(2 / 3), 1] });
    expectClose(nn.denormalize(normalizer, nn.normalize(normalizer, data)), data);
    expect(numbersOf(grad((each) => nn.normalize(each, x).sum())(normalizer))).toEqual([
      0, 0, 0, 0,
    ]);
  });
});

test("dropout drops its share, keeps the mean, and passes inference through", () => {
  const ones = np.ones([20_000]);
  const dropped = nn.dropout(key, ones, 0.2);
  expect(new Set(numbersOf(dropped))).toEqual(new Set([0, 1.25]));
  expect(dropped.mean().item()).toBeCloseTo(1, 1.7);
  expect(nn.dropout(key, ones, 0.2, { training: false }).min().item()).toBe(1);
  expect(numbersOf(grad((x) => nn.dropout(key, x, 1).sum())(np.ones([2])))).toEqual([0, 0]);
});

describe("initialisers", () => {
  test.each([
    ["lecunNormal", 1 / 200],
    ["lecunUniform", 1 / 200],
    ["heNormal", 2 / 200],
    ["heUniform", 2 / 200],
    ["glorotNormal", 1 / 300],
    ["glorotUniform", 1 / 300],
    ["normal", 1e-4],
    ["uniform", 1e-4 / 3],
  ])("%s has the mean square it should", (name, expected) => {
    const drawn = nn.initializers[name]()(key, [2, 2, 50, 100]);
    expect(Math.abs(drawn.pow(2).mean().item() / expected - 1)).toBeLessThan(0.03);
  });

  test("orthogonal is, whether tall or wide", () => {
    const tall = nn.initializers.orthogonal(2)(key, [5, 3], double);
    const wide = nn.initializers.orthogonal(2)(key, [3, 5], double);
    expectClose([tall.T.matmul(tall), wide.matmul(wide.T)], [np.eye(3).mul(4), np.eye(3).mul(4)]);
  });
});

describe("bad input is named", () => {
  const dense = nn.dense(2, 3);
  const lstm = nn.lstm(2, 3);
  const norm = nn.batchNorm(2);
  test.each([
    [() => nn.dense(0, 3), /inputs must be a whole number/],
    [() => nn.dense(2, 3, { useBias: false }), /no option "useBias"/],
    [() => nn.dense(2, 3, { bias: 0 }), /bias must be a boolean/],
    [() => nn.dense(2, 3, { dtype: "int32" }), /dtype must be one of/],
    [() => dense.apply(dense.init(key), [1, 2, 3]), /last axis must have length 2/],
    [() => dense.apply(np.ones([2]), dense.init(key)), /params.weight must be a tensor/],
    [() => nn.dense(2, 3, { bias: false }).apply(dense.init(key), [1, 2]), /bias must be absent/],
    [() => nn.mlp([2]), /sizes must be a list/],
    [() => nn.mlp([2, 3], { activation: "tanh" }), /activation must be a function/],
    [() => nn.conv(3, 4, [3, 3], { groups: 2 }), /groups must divide/],
    [() => nn.conv(3, 4, 3), /window must list/],
    [() => nn.maxPool(np.ones([4, 4]), [2, 2]), /2 spatial axes, channels/],
    [
      () => lstm.apply(lstm.init(key), lstm.initState(), np.ones([5, 4, 2])),
      /state.hidden .* \[4,3\]/,
    ],
    [() => norm.apply(norm.init(), norm.initState(), np.ones([4, 2])), /training: true or false/],
    [() => norm.apply(norm.init(), norm.initState(), [1, 2], { training: true }), /two or more/],
    [() => nn.dropout(key, [1], 1.5), /rate must be from 0 to 1/],
    [() => nn.normalize(nn.fitNormalizer(np.eye(2)), np.ones([2, 1])), /fitted to 2 features/],
    [() => nn.hashGrid(3, { tableSize: 1000 }), /power of 2/],
    [() => nn.fourierFeatures(2, 5), /must be even/],
    [() => nn.squaredError(np.ones([4, 1]), np.ones([4])), /Give both one shape/],
    [() => nn.softmaxCrossEntropy(np.ones([2, 2]), [0, 1]), /WithIntegerLabels/],
  ])("case %#", (call, message) => {
    expect(call).toThrow(
      expect.objectContaining({ name: "CotangentError", message: expect.stringMatching(message) }),
    );
  });
});

test.each([1e20, 1e-25])("a normalizer fits float32 data of size %d", (size) => {
  const data = Float32Array.of(size, 3 * size);
  expectClose(nn.normalize(nn.fitNormalizer(data), data), [-1, 1], 1e-6);
});

test.each([
  [nn.dense(2, 2, { weightInit: nn.initializers.heNormal }), /weightInit .* Call it first/],
  [nn.conv(1, 2, [3], { biasInit: () => np.zeros([1]) }), /biasInit must make .* shape \[2\]/],
  [nn.embedding(2, 2, { weightInit: () => 0 }), /weightInit must make a tensor/],
  [nn.lstm(2, 2, { recurrentInit: nn.initializers.glorotNormal }), /recurrentInit must make/],
])("an initialiser that makes something else is named: case %#", (layer, message) => {
  expect(() => layer.init(random.key(0))).toThrow(message);
});
