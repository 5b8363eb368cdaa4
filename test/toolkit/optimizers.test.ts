import { grad, jit, lax, np, optim, tree, vmap } from "cotangent";
import { expect, test } from "vitest";
import { expectClose, numbersOf } from "./close.ts";

function descend(optimizer, loss, start, length) {
  const step = ([params, state]) => {
    const [updates, next] = optimizer.update(grad(loss)(params), state, params);
    return [[optim.applyUpdates(params, updates), next], null];
  };
  return lax.scan(step, [start, optimizer.init(start)], null, { length })[0][0];
}

const firstUpdates = (optimizer, values) =>
  optimizer.update(values, optimizer.init(values), values)[0];

test("a whole run traces, so its learning rate can be mapped over and differentiated", () => {
  const end = (rate) => descend(optim.sgd(rate), (x) => x.pow(2).div(2), 1, 3);
  expectClose(jit(vmap(end))(np.array([0.5, 0.1])), [0.125, 0.729]);
  expectClose(grad(end)(0.5), -0.75);
});

test("each leaf keeps its own type, weak ones too", () => {
  const start = {
    single: np.ones([2], { dtype: "float32" }),
    double: np.ones([], { dtype: "float64" }),
    weak: 1,
  };
  const optimizer = optim.chain(
    optim.clipByGlobalNorm(0.1),
    optim.adamw(optim.linearSchedule(0.1, 0, 5)),
  );
  const end = descend(optimizer, (params) => optim.globalNorm(params), start, 2);
  const beside = (leaf) => leaf.add(start.single).dtype;
  expect(tree.map(beside, end)).toEqual({ single: "float32", double: "float64", weak: "float32" });
  expect(end.weak.dtype).toBe("float64");
});

test("clipping survives zero gradients and squares that overflow, and hides no NaN", () => {
  const clipped = (...values) => firstUpdates(optim.clipByGlobalNorm(1), Float32Array.from(values));
  expect(numbersOf(clipped(0, 0))).toEqual([0, 0]);
  expectClose(clipped(3e30, 4e30), [0.6, 0.8], 1e-6);
  expect(numbersOf(clipped(NaN, 1))).toEqual([NaN, NaN]);
});

test("masks reach into lists, Maps and classes, nest, and may be functions", () => {
  class Pair {
    left = 1;
    right = 1;
  }
  tree.register(Pair);
  const params = {
    list: [1, 1],
    map: new Map([
      ["a", 1],
      [2, 1],
    ]),
    pair: new Pair(),
    name: "net",
  };
  const mask = { list: [false, true], map: new Map([[2, true]]), pair: { left: true } };
  const updates = jit((values) => firstUpdates(optim.freeze(optim.sgd(1), mask), values))(params);
  expectClose(
    [updates.list, updates.map.get("a"), updates.map.get(2), updates.pair.left, updates.pair.right],
    [-1, 0, -1, 0, 0, -1],
  );

  const matrices = (values) => tree.map((leaf) => leaf.ndim > 1, values);
  const decay = optim.freeze(optim.adamw(1, { weightDecay: 0.5, mask: matrices }), {
    frozen: true,
  });
  const layers = { bias: np.ones([1]), frozen: np.ones([1, 1]), weight: np.ones([1, 1]) };
  expectClose(firstUpdates(decay, layers), [-1, 0, -1.5], 1e-7);
});

test("a mask function sees the parameters, and reaches private fields", () => {
  class Box {
    #content;
    constructor(content) {
      this.#content = content;
    }
    open = () => this.#content;
  }
  tree.register(Box, { flatten: (box) => box.open(), unflatten: (content) => new Box(content) });
  const sgd = optim.freeze(optim.sgd(1), (all) => tree.map((leaf) => leaf.item() === 0, all));
  const params = new Box([0, 1]);
  expectClose(sgd.update(new Box([2, 3]), sgd.init(params), params)[0], [0, -3]);
});

test("the norm of integers does not wrap", () => {
  expectClose(optim.globalNorm(Int32Array.of(60_000, 80_000)), 100_000);
});

test("a frozen leaf has no state, and stays still under a NaN gradient", () => {
  const adam = optim.freeze(optim.adam(0.1), { big: true });
  const params = { big: np.full([100], NaN), small: 1 };
  expect(numbersOf(adam.init(params)).length).toBe(3);
  expect(np.abs(firstUpdates(adam, params).big).max().item()).toBe(0);
});

const adam = optim.adam(0.1);

test.each([
  [() => optim.adam(), /learning rate must be/],
  [() => optim.sgd(-1), /learning rate must be/],
  [() => optim.adam(0.1, { beta1: 0.9 }), /no option "beta1"/],
  [() => optim.adam(0.1, { b2: 1 }), /b2 must be at least 0 and under 1/],
  [() => optim.chain(optim.adam), /expected an optimiser/],
  [() => adam.update({ x: 1 }, { x: 1 }), /state is not this optimiser's/],
  [() => adam.update(1, optim.sgd(0.1, { momentum: 0.9 }).init(1)), /state is not/],
  [() => adam.update(np.ones([2]), adam.init(1)), /must match/],
  [() => optim.adamw(0.1).update(1, optim.adamw(0.1).init(1)), /needs the parameters/],
  [() => optim.applyUpdates(np.ones([2, 1]), np.ones([2])), /must match/],
  [() => optim.freeze(adam, { encodr: true }).init({ encoder: 1 }), /names .encodr/],
  [() => optim.freeze(adam, { encoder: 1 }).init({ encoder: 1 }), /must be a boolean/],
  [() => optim.warmupCosineDecaySchedule(0, 1, 10, 5), /includes the warm-up/],
  [() => optim.joinSchedules([optim.constantSchedule(1)], [3]), /one boundary between/],
])("bad input is named: case %#", (call, message) => {
  expect(call).toThrow(
    expect.objectContaining({ name: "CotangentError", message: expect.stringMatching(message) }),
  );
});
