import { runInNewContext } from "node:vm";
import { cpu, grad, jit, np, setDefaultBackend } from "cotangent";
import { afterEach, describe, expect, test, vi } from "vitest";
import { counting, flat, float32, float64, int32, typeOf, uint32 } from "./support.ts";

describe("making and reading", () => {
  test.each([
    [3, "weak", []],
    [true, "bool", []],
    [[[true], [false]], "bool", [2, 1]],
    [[true, 2], "weak", [2]],
    [[[], []], "weak", [2, 0]],
    [new Float32Array(2), "float32", [2]],
    [new Float64Array(0), "float64", [0]],
    [new Uint32Array(1), "uint32", [1]],
    [new Uint8Array(1), "int32", [1]],
    [new Int16Array(1), "int32", [1]],
    [[new Float32Array(2), [1, 2]], "float32", [2, 2]],
    [runInNewContext("new Float32Array(3)"), "float32", [3]],
  ])("%j is %s%j", (data, type, shape) => {
    const x = np.array(data);
    expect([typeOf(x), x.shape, x.ndim]).toEqual([type, shape, shape.length]);
  });

  test("nothing that goes in or comes out is shared", () => {
    const [data, shape] = [new Float64Array([1, 2]), [2, 1]];
    const x = np.array(data, { shape });
    for (const array of [data, shape, x.toTypedArray(), x.shape]) array.fill(9);
    expect(x.toArray()).toEqual([[1], [2]]);
  });

  test("a dtype converts the data", () => {
    expect(flat(int32([1.9, -1.9]))).toEqual([1, -1]);
    expect(np.array(new Float32Array([0.5, 0]), { dtype: "bool" }).toArray()).toEqual([
      true,
      false,
    ]);
    expect(flat(np.array([NaN, 1e20, -1e20]).astype("int32"))).toEqual([
      0,
      2 ** 31 - 1,
      -(2 ** 31),
    ]);
    expect(flat(float64([float32(1), 0.1]))).toEqual([1, 0.1]);
  });

  test("nested arrays may hold traced tensors", () => {
    const f = (x) =>
      np
        .array([
          [x, 1],
          [x.mul(x), 0],
        ])
        .sum();
    expect([f(np.array(3)).item(), grad(f)(3).item()]).toEqual([13, 7]);
  });

  test("reads", () => {
    const x = counting(2, 2);
    expect([x.get(1, 0).item(), x.gt(2).get(1, 1).item(), x.size]).toEqual([2, true, 4]);
    expect(Array.from(x, flat)).toEqual([
      [0, 1],
      [2, 3],
    ]);
    expect(JSON.stringify({ x })).toBe('{"x":[[0,1],[2,3]]}');
    expect(x.toTypedArray()).toEqual(new Int32Array([0, 1, 2, 3]));
  });

  test("disposing of a host tensor leaves it usable", () => {
    const x = np.array([1]);
    x.dispose();
    expect(x.item()).toBe(1);
  });

  test("methods mirror np", () => {
    const [x, y] = [
      np.array([
        [1, 2],
        [3, 4],
      ]),
      np.array([
        [4, 2],
        [1, 3],
      ]),
    ];
    const names = {
      add: "add",
      sub: "subtract",
      mul: "multiply",
      div: "divide",
      pow: "power",
      matmul: "matmul",
      lt: "less",
      le: "lessEqual",
      gt: "greater",
      ge: "greaterEqual",
      eq: "equal",
      ne: "notEqual",
    };
    for (const [method, name] of Object.entries(names)) {
      expect(x[method](y).toArray()).toEqual(np[name](x, y).toArray());
    }
    for (const name of ["sum", "mean", "max", "min"]) {
      expect(x[name](1).toArray()).toEqual(np[name](x, 1).toArray());
    }
    expect(flat(x.T.neg())).toEqual([-1, -3, -2, -4]);
    expect(counting(2, 3, 4).transpose(1, 2, 0).reshape(-1, 2).shape).toEqual([12, 2]);
  });
});

describe("promotion", () => {
  const weak = np.array([1]);
  const operands = {
    bool: np.array([true]),
    int32: int32([1]),
    uint32: uint32([1]),
    weak,
    float32: float32([1]),
    float64: float64([1]),
    whole: 2,
    fraction: 0.5,
  };

  test.each([
    ["bool", "bool", "bool"],
    ["bool", "int32", "int32"],
    ["bool", "whole", "weak"],
    ["int32", "whole", "int32"],
    ["uint32", "whole", "uint32"],
    ["int32", "fraction", "weak"],
    ["whole", "whole", "weak"],
    ["weak", "int32", "weak"],
    ["weak", "bool", "weak"],
    ["weak", "float32", "float32"],
    ["weak", "float64", "float64"],
    ["uint32", "float32", "float32"],
    ["bool", "float64", "float64"],
    ["fraction", "float32", "float32"],
    ["float32", "float64", "float64"],
  ])("%s with %s is %s", (left, right, type) => {
    const [x, y] = [operands[left], operands[right]];
    const results = [
      np.add(x, y),
      np.multiply(y, x),
      np.where(true, x, y),
      np.concatenate([x, y], null),
    ];
    expect(results.map(typeOf)).toEqual([type, type, type, type]);
  });

  test("what needs a float makes a weak one", () => {
    const x = int32([1, 2, 3, 4]);
    expect([x.div(x), x.div(2 ** 40), x.mean(), np.sqrt(x)].map(typeOf)).toEqual(
      Array(4).fill("weak"),
    );
    expect(x.mean().item()).toBe(2.5);
  });

  test("a whole number is weak once it is a tensor or an argument", () => {
    expect(typeOf(int32(1).add(np.array(2)))).toBe("weak");
    expect(typeOf(int32(1).add(np.reshape(2, [])))).toBe("weak");
    expect(typeOf(jit((n) => int32(1).add(n))(2))).toBe("weak");
  });

  test("counts and ranges are int32", () => {
    const results = [np.sum([true, true]), np.arange(3), np.argmax([1]), np.bitwiseAnd(6, 3)];
    expect(results.map(typeOf)).toEqual(Array(4).fill("int32"));
    expect(typeOf(np.arange(0, 1, 0.5))).toBe("weak");
  });
});

describe("small eager operations", () => {
  afterEach(() => setDefaultBackend(cpu()));

  test.each(["add", "subtract", "divide", "maximum", "less", "equal", "arctan2", "logaddexp"])(
    "%s gives the interpreter's bits",
    (name) => {
      const x = float32([0.1, -0, 3, NaN, Infinity]);
      const y = float32([0.7, 0, -1e-3, 1, Infinity]);
      const f = (left, right) => [np[name](left, right), np[name](left, 0.1), np[name](0.1, right)];
      const judged = jit(f, { backend: cpu({ engine: "interpreter" }) })(x, y);
      const read = (result) => result.toTypedArray();
      expect(f(x, y).map(read)).toEqual(judged.map(read));
    },
  );

  test("they go to a default backend that wants them", () => {
    const inner = cpu({ engine: "interpreter" });
    const compile = vi.fn((program) => inner.compile(program));
    setDefaultBackend({ name: "counting", compile });
    expect(np.array([1]).add([2]).item()).toBe(3);
    expect(compile).toHaveBeenCalledOnce();
  });
});
