import { elementwiseGrad, hessian, jacobian, jacobianDiagonal, nn, np } from "cotangent";
import { expect, test } from "vitest";

const rounded = (tensor) => np.round(tensor.mul(1e4)).div(1e4).add(0).toArray();

test("elementwiseGrad gives column sums, and jacobianDiagonal the diagonal", () => {
  const f = (x) => np.stack([x.sum(), x.pow(2).sum(), x.pow(3).sum()]);
  const x = np.ones([3]);
  expect(jacobian(f)(x).toArray()).toEqual([
    [1, 1, 1],
    [2, 2, 2],
    [3, 3, 3],
  ]);
  expect(elementwiseGrad(f)(x).toArray()).toEqual([6, 6, 6]);
  expect(jacobianDiagonal(f)(x).toArray()).toEqual([1, 2, 3]);
});

test("elementwiseGrad twice sums Hessian entries, unless the function is elementwise", () => {
  const [x, w] = [
    np.array([
      [2, 1],
      [1, 0],
    ]),
    np.array([
      [1, 1],
      [0, 1],
    ]),
  ];
  const twice = (f) => elementwiseGrad(elementwiseGrad(f));
  const layer = (input) => nn.sigmoid(input.matmul(w.T));
  expect(rounded(twice(layer)(x))).toEqual([
    [-0.0818, -0.1726],
    [-0.1817, -0.1817],
  ]);
  expect(rounded(twice(nn.sigmoid)(x.matmul(w.T)))).toEqual([
    [-0.0409, -0.0909],
    [-0.0909, 0],
  ]);
});

test("the second derivative of a ReLU network by its input is exactly zero", () => {
  const w = np.array([
    [1, -2],
    [3, 0.5],
  ]);
  const network = (x) => nn.relu(nn.relu(x.matmul(w)).matmul(w)).sum();
  expect(np.abs(hessian(network)(np.array([0.3, 2]))).toArray()).toEqual([
    [0, 0],
    [0, 0],
  ]);
});
