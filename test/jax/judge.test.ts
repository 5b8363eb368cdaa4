import { expect, test } from "vitest";
import { caseOf } from "./case.ts";
import { disagreements } from "./compare.ts";
import { library } from "./expression.ts";
import { floats } from "./inputs.ts";

const { np } = library;
const squares = caseOf(np.square(floats([3, 0.5])));
const vector = (elements, dtype = "float64") => [{ dtype, shape: [2], elements }];
// The first two entries of every direction are −1.234375 and −0.078125.
const slopes = vector("-7.40625 -0.078125");
const answer = { value: vector("9 0.25"), jvp: slopes, vjp: slopes, float32: ["float32"] };

test("the judge accepts a right answer", () => {
  expect(disagreements(squares, answer)).toEqual([]);
});

test.each([
  ["value, leaf 0: element 1", { value: vector("9 0.2500000001") }],
  ["value, leaf 0: element 0", { value: vector("NaN 0.25") }],
  ["value, leaf 0: element 0", { value: vector("Infinity 0.25") }],
  ["but JAX has int32[2]", { value: vector("9 0", "int32") }],
  ["but JAX has float64[2,1]", { value: [{ ...answer.value[0], shape: [2, 1] }] }],
  ["1 leaves, but JAX has 2", { vjp: [...slopes, ...slopes] }],
  ["jvp, leaf 0: element 0", { jvp: vector("-7.406251 -0.078125") }],
  ["vjp, leaf 0: element 1", { vjp: vector("-7.40625 0") }],
  ["float32, leaf 0: float32[2]", { float32: ["float64"] }],
])("the judge reports %s", (report, change) => {
  expect(disagreements(squares, { ...answer, ...change })[0]).toContain(report);
});

test("a case loses its answer when its call or its data changes", () => {
  const others = [np.square(floats([3, 0.25])), np.abs(floats([3, 0.5]))].map(caseOf);
  expect(new Set([squares, ...others].map(({ key }) => key)).size).toBe(3);
});
