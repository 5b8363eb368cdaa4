import { inspect } from "node:util";
import { devicePut, jit, np } from "cotangent";
import { expect, test, vi } from "vitest";
import { counting, errorOf, float32, int32 } from "./support.ts";

// The texts are what NumPy prints.
test.each(
  [
    [np.array(3), "3.0"],
    [np.array(1e-5), "1e-05"],
    [float32(0.1), "0.1"],
    [int32(-3), "-3"],
    [np.array([true, false]), "[ True False]"],
    [np.zeros([2, 0]), "[]"],
    [np.array([1, -2.5, 1 / 3]), "[ 1.         -2.5         0.33333333]"],
    [np.array([2 ** -9]), "[0.00195312]"],
    [np.array([NaN, -Infinity, -0]), "[ nan -inf  -0.]"],
    [np.array([1e-5, 1]), "[1.e-05 1.e+00]"],
    [np.array([1.5e100, -2]), "[ 1.5e+100 -2.0e+000]"],
    [float32([0.1, 0.25]), "[0.1  0.25]"],
    [counting(2, 2, 2), "[[[0 1]\n  [2 3]]\n\n [[4 5]\n  [6 7]]]"],
    [counting(2000), "[   0    1    2 ... 1997 1998 1999]"],
    [
      counting(26),
      "[ 0  1  2  3  4  5  6  7  8  9 10 11 12 13 14 15 16 17 18 19 20 21 22 23\n 24 25]",
    ],
    [np.ones([2 ** 29, 2]), "[[1. 1.]\n [1. 1.]\n [1. 1.]\n ...\n [1. 1.]\n [1. 1.]\n [1. 1.]]"],
  ].map(([tensor, text]) => [text, tensor]),
)("%j", (text, tensor) => {
  expect([String(tensor), `${tensor}`, inspect(tensor)]).toEqual([text, text, text]);
});

test("a traced tensor prints its type, during its trace and after", () => {
  const seen = [];
  jit((x) => {
    seen.push(`${x}`, x);
    return x;
  })(float32([1, 2]));
  expect(seen.map(String)).toEqual(Array(2).fill("Tensor(float32[2], traced by jit)"));
});

test("a tensor of many short axes prints its type", () => {
  expect(String(np.ones(Array(10).fill(5)))).toBe("Tensor(float64[5, 5, 5, 5, 5, 5, 5, 5, 5, 5])");
});

test("a device tensor prints its type, refuses to be read, and can be disposed of", () => {
  const dispose = vi.fn();
  const backend = {
    name: "mock",
    compile: vi.fn(),
    put: ({ type }) => ({ kind: "device", type, backend, dispose }),
  };
  const x = devicePut(float32([1, 2]), backend);
  expect(inspect(x)).toBe("Tensor(float32[2], on mock)");
  expect(errorOf(() => x.toArray()).code).toBe("device-read");
  x.dispose();
  expect(dispose).toHaveBeenCalledOnce();
});
