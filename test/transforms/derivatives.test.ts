import {
  checkpoint,
  elementwiseGrad,
  grad,
  hessian,
  hvp,
  jacfwd,
  jacobian,
  jacobianDiagonal,
  jacrev,
  jit,
  jvp,
  lax,
  linearize,
  linearTranspose,
  makeProgram,
  np,
  tree,
  valueAndGrad,
  vjp,
  vmap,
} from "cotangent";
import { pipe } from "fp-ts/function";
import { describe, expect, test } from "vitest";

const arrays = (value) => tree.map((leaf) => leaf.toArray(), value);
const powers = (x) => np.stack([x.sum(), x.pow(2).sum(), x.pow(3).sum()]);

describe("trees, argnums and aux", () => {
  const f = (p, scale) => [
    p.a.mul(p.b.get("k")).sum().mul(scale),
    { twice: scale.mul(2), note: "kept" },
  ];
  const p = { b: new Map([["k", 3]]), a: Float64Array.of(1, 2), name: "static", none: null };
  const slope = { a: [15, 15], b: new Map([["k", 15]]), name: "static", none: null };

  test("grad and valueAndGrad", () => {
    const aux = { twice: 10, note: "kept" };
    expect(arrays(grad(f, { hasAux: true })(p, 5))).toEqual([slope, aux]);
    expect(arrays(valueAndGrad(f, { hasAux: true, argnums: [-1, 0] })(p, 5))).toEqual([
      [45, aux],
      [9, slope],
    ]);
  });

  test("vjp", () => {
    const [out, pullback, aux] = vjp(f, [p, 5], { hasAux: true });
    expect(arrays([out, aux.twice, pullback(1)])).toEqual([45, 10, [slope, 9]]);
  });

  test.each([jacfwd, jacrev, jacobian])(
    "%o gives the result's tree of the argument's trees",
    (mode) => {
      const g = ({ u, v }) => [{ sum: u.add(v), product: np.prod(u).mul(v) }, v];
      expect(arrays(mode(g, { hasAux: true })({ u: np.array([2, 3]), v: 4 }))).toEqual([
        {
          sum: {
            u: [
              [1, 0],
              [0, 1],
            ],
            v: [1, 1],
          },
          product: { u: [12, 8], v: 6 },
        },
        4,
      ]);
    },
  );

  test("hessian over two arguments", () => {
    expect(arrays(hessian((x, y) => x.pow(2).mul(y), { argnums: [0, 1] })(3, 5))).toEqual([
      [10, 6],
      [6, 0],
    ]);
  });

  test("a registered class", () => {
    class Line {
      constructor(
        readonly slope,
        readonly offset,
      ) {}
      at(x) {
        return this.slope.mul(x).add(this.offset);
      }
    }
    tree.register(Line);
    const result = jit(grad((line) => line.at(7)))(new Line(2, 1));
    expect(result).toBeInstanceOf(Line);
    expect([result.slope.item(), result.offset.item()]).toEqual([7, 1]);
  });

  test("a key named __proto__ is only a key", () => {
    const result = grad((p) => tree.leaves(p)[0].pow(2))(JSON.parse('{"__proto__": 3}'));
    expect(Object.getPrototypeOf(result)).toBe(Object.prototype);
    expect(Object.values(result)[0].item()).toBe(6);
  });

  test("ravel gives each leaf its dtype back", () => {
    const [flat, unravel] = tree.ravel({ b: Int32Array.of(2 ** 30 + 1), a: Float32Array.of(1, 2) });
    expect(flat.toArray()).toEqual([1, 2, 2 ** 30 + 1]);
    expect(tree.map((leaf) => [leaf.dtype, leaf.toArray()], unravel(flat))).toEqual({
      a: ["float32", [1, 2]],
      b: ["int32", [2 ** 30 + 1]],
    });
  });
});

test("column sums are not the diagonal", () => {
  const x = np.ones([3]);
  expect(arrays([elementwiseGrad(powers)(x), jacobianDiagonal(powers)(x)])).toEqual([
    [6, 6, 6],
    [1, 2, 3],
  ]);
});

test.each([0, 1, 64, 150])("the diagonal of a dense Jacobian of size %i", (size) => {
  const x = np.linspace(0, 1, size);
  const f = (x) => np.sin(x).mul(x.sum());
  expect(np.allclose(jacobianDiagonal(f)(x), np.diag(jacfwd(f)(x))).item()).toBe(true);
});

test("hvp, linearize and linearTranspose", () => {
  const x = np.array([1, 2]);
  expect(hvp((x, k) => x.pow(3).sum().mul(k))(x, np.array([1, -1]), 2).toArray()).toEqual([
    12, -24,
  ]);
  expect(arrays(linearize((x, y) => x.mul(y), [x, 3])[1](x, 1))).toEqual([4, 8]);
  const running = (xs) => lax.scan((sum, each) => [sum.add(each.mul(2)), sum], 0, xs)[1];
  expect(arrays(linearTranspose(running, [np.zeros([3])])(np.array([1, 10, 100])))).toEqual([
    [220, 200, 0],
  ]);
});

test("a derivative has its argument's type, and a weak tangent takes its partner's", () => {
  const single = np.array(Float32Array.of(1, 2));
  const f = (x) => x.mul(single).sum();
  expect([grad, jacfwd, jacrev, hessian].map((mode) => mode(f)(1).dtype)).toEqual(
    Array(4).fill("float64"),
  );
  expect(grad((x) => x.astype("float64").sum())(single).dtype).toBe("float32");
  expect(jvp(np.sin, [single], [np.ones([2])])[1].dtype).toBe("float32");
});

test("the transforms compose under pipe", () => {
  expect(pipe((x) => x.pow(3), jacrev, jacfwd, vmap, jit)(np.array([1, 2])).toArray()).toEqual([
    6, 12,
  ]);
});

test("vmap follows prefixes of trees, and negative axes", () => {
  const f = ({ row, scale }, shift) => ({ moved: row.mul(scale).add(shift), scale });
  const result = vmap(f, {
    inAxes: [{ row: -1, scale: null }, 0],
    outAxes: { moved: -1, scale: null },
  })(
    {
      row: np.array([
        [1, 2],
        [3, 4],
      ]),
      scale: 10,
    },
    np.array([0, 1]),
  );
  expect(arrays(result)).toEqual({
    moved: [
      [10, 21],
      [30, 41],
    ],
    scale: 10,
  });
});

describe("reading under a derivative", () => {
  const grow = (start) => {
    let x = start;
    while (x.lt(1000).item()) x = x.mul(start);
    return x;
  };

  test("a host loop on a comparison", () => {
    expect(arrays([grad(grow)(10), grad(grad(grow))(10), jacfwd(checkpoint(grow))(10)])).toEqual([
      300, 60, 300,
    ]);
  });

  test("a float behind stopGradient", () => {
    expect(grad((x) => x.mul(lax.stopGradient(x).item()))(3).item()).toBe(3);
  });
});

describe("only what is asked for is built", () => {
  const widths = [2, 5, 7, 1];
  const weights = widths.slice(1).map((width, at) => np.ones([widths[at], width]));
  const net = (weights, x) => weights.reduce((h, w) => np.tanh(h.matmul(w)), x).sum();
  const byInput = (weights, x) => grad(net, { argnums: 1 })(weights, x);
  const productsShaped = (f, shape) =>
    jit(f)
      .inspect(weights, np.ones([11, 2]))
      .program.equations.filter(
        ({ operation, outputs }) =>
          operation.primitive === "dot" && String(outputs[0].type.shape) === String(shape),
      ).length;

  test("differentiating by the input makes no weight gradient", () => {
    expect(productsShaped(grad(net), [5, 7])).toBe(1);
    expect(productsShaped(byInput, [5, 7])).toBe(0);
  });

  test("an outer gradient makes only its own: one for each use of the weights", () => {
    expect(
      productsShaped(
        grad((weights, x) => byInput(weights, x).pow(2).sum()),
        [5, 7],
      ),
    ).toBe(2);
  });

  test("a batch with shared weights is one matrix product", () => {
    const program = String(
      makeProgram(vmap(np.matmul, { inAxes: [0, null] }))(np.ones([9, 5]), weights[1]),
    );
    expect(program.match(/dot/g)).toHaveLength(1);
    expect(program).not.toMatch(/broadcast/);
  });

  test("ten nested derivatives stay small", () => {
    const tenth = Array.from({ length: 10 }).reduce((f) => grad(f), np.tanh);
    expect(makeProgram(tenth)(0.5).equations.length).toBeLessThan(1500);
  });
});

test("checkpoint lowers the peak memory of a gradient, and leaves it the same", () => {
  // Each layer mixes all the elements, so no tiling can hide what is kept.
  const layer = (x) => np.sin(x.sub(x.mean()));
  const block = (x) => Array.from({ length: 8 }).reduce(layer, x);
  const x = np.linspace(0, 1, 100_000);
  const [plain, frugal] = [block, checkpoint(block)].map((each) =>
    jit(
      grad((x) =>
        Array.from({ length: 8 })
          .reduce((y) => each(y), x)
          .pow(2)
          .sum(),
      ),
    ),
  );
  expect(frugal.inspect(x).peakBytes).toBeLessThan(0.45 * plain.inspect(x).peakBytes);
  expect(np.allclose(frugal(x), plain(x), { rtol: 1e-10, atol: 1e-14 }).item()).toBe(true);
});

describe("a where inside control flow leaks no NaN into a second derivative", () => {
  const g = (x) => np.where(x.lt(0.5), x.mul(x), np.sqrt(x));

  test.each([
    ["cond", (x) => lax.cond(x.lt(9), g, np.sin, x), 2],
    ["foriLoop", (x) => lax.foriLoop(0, 2, (_, carry) => g(carry), x), 3],
  ])("%s", (_, f, expected) => {
    expect(grad(grad(f))(-0.5).item()).toBe(expected);
    expect(jit(grad(grad(f)))(-0.5).item()).toBe(expected);
  });
});

test("a where that every step of a scan shares leaks no NaN into a second derivative", () => {
  const f = (x) => {
    const step = (carry) => [carry.add(np.where(x.lt(0), x, np.sqrt(x)).pow(2)), null];
    return lax.scan(step, 0, null, { length: 3 })[0];
  };
  for (const second of [grad(grad(f)), jit(grad(grad(f))), hessian(f)])
    expect(second(-1).item()).toBe(6);
});
