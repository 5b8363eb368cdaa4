// JAX judges these cases' values and first derivatives. Here they meet the other transforms.

import { np } from "cotangent";
import { checkGrads, checkVmap } from "cotangent/testing";
import { describe, test } from "vitest";
import { caseOf } from "../jax/case.ts";
import * as convolution from "../jax/cases/convolution.ts";
import * as routines from "../jax/cases/routines.ts";
import { instantiate } from "../jax/compare.ts";

/** For each function, its last case on some random floats, which tends to have the most options. */
const cases = new Map(
  Object.values({ ...routines, ...convolution })
    .flat()
    .map(caseOf)
    .filter(
      ({ inputs, question }) =>
        question.modes.length > 0 && inputs.every(({ label }) => /^[a-z]/.test(label)),
    )
    .filter((each) => instantiate(each).primals.every(({ size }) => size > 0))
    .map((each) => [[...each.names][0], each]),
);

describe.each([...cases])("%s", (_, each) => {
  test("under vmap and differentiated twice", () => {
    const { f, primals } = instantiate(each);
    checkVmap(
      f,
      primals.map((x) => np.stack([x, x.mul(0.75)])),
    );
    const squares = (...args) =>
      f(...args)
        .map((leaf) => np.square(leaf.astype("float64")).sum())
        .reduce((x, y) => x.add(y));
    checkGrads(squares, primals, { order: 2, modes: ["rev"], probes: 2 });
  });
});
