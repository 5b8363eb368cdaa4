import { grad, hessian, nn, np } from "cotangent";
import { expect, test } from "vitest";
import { expectClose, numbersOf } from "./close.ts";

test("squared and Huber errors, and Huber's curvature at zero", () => {
  expectClose(nn.squaredError([1, 5], [3, 2]), [4, 9]);
  expectClose(nn.huberLoss([0.5, -2, -5], 0, { delta: 2 }), [0.125, 2, 8]);
  expectClose(grad(grad((x) => nn.huberLoss(x, 0)))(0), 1);
});

test("binary cross entropy keeps both tails", () => {
  const loss = nn.sigmoidBinaryCrossEntropy;
  expectClose(loss([0, 1000, -1000, Infinity, -Infinity], [0.3, 0, 1, 1, 0]), [
    Math.LN2,
    1000,
    1000,
    0,
    0,
  ]);
  expectClose(loss(40, true).div(Math.exp(-40)), 1);
  expectClose(grad((x) => loss(x, [1, 0, 0]).sum())(np.array([0, 1000, -1000])), [-0.5, 1, 0]);
  expectClose(grad((label) => loss(2, label))(0), -2);
});

test("softmax cross entropy takes huge logits and classes ruled out", () => {
  const logits = np.array([
    [1000, 0, -Infinity],
    [0, 0, -Infinity],
  ]);
  const losses = [
    (x) => nn.softmaxCrossEntropy(x, nn.oneHot([1, 0], 3)),
    (x) => nn.softmaxCrossEntropyWithIntegerLabels(x, [1, 0]),
  ];
  for (const loss of losses) {
    expectClose(loss(logits), [1000, Math.LN2]);
    expectClose(grad((x) => loss(x).sum())(logits), [1, -1, 0, -0.5, 0.5, 0]);
  }
  const curvature = hessian((x) => nn.softmaxCrossEntropyWithIntegerLabels(x, 0));
  expectClose(curvature(np.zeros([2])), [0.25, -0.25, -0.25, 0.25]);
});

test.each([2, -1, 0.5])("the label %d of two classes spoils the loss and its gradient", (label) => {
  const loss = (logits) => nn.softmaxCrossEntropyWithIntegerLabels(logits, label);
  expect(numbersOf([loss(np.zeros([2])), grad(loss)(np.zeros([2]))])).toEqual([NaN, NaN, NaN]);
});

test("integers do not wrap", () => {
  expectClose(nn.squaredError(Int32Array.of(60_000), Int32Array.of(0)), 3.6e9);
  expectClose(nn.huberLoss(Uint32Array.of(1), Uint32Array.of(3)), 1.5);
  expectClose(nn.sigmoidBinaryCrossEntropy(Uint32Array.of(2), 1), Math.log1p(Math.exp(-2)));
  expect(nn.squaredError(Float32Array.of(1), Int32Array.of(3)).dtype).toBe("float32");
});
