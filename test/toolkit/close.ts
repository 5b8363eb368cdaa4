import { np, tree } from "cotangent";
import { expect } from "vitest";

export function numbersOf(values) {
  return tree.leaves(values).flatMap((leaf) => Array.from(leaf.toTypedArray()));
}

/** Every element of two trees agrees, relative to the larger of 1 and the expected value. */
export function expectClose(actual, expected, tolerance = 1e-12) {
  const [found, wanted] = [numbersOf(actual), numbersOf(expected)];
  expect(found.length).toBe(wanted.length);
  const errors = wanted.map((each, at) => Math.abs(found[at] - each) / Math.max(1, Math.abs(each)));
  expect(Math.max(...errors), `${np.array(found)} against ${np.array(wanted)}`).toBeLessThanOrEqual(
    tolerance,
  );
}
