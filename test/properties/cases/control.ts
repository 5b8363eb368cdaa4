import { checkpoint, customJvp, customVjp, grad, lax, np } from "cotangent";
import { type Case, indices } from "./case.ts";

/** A function of two small tensors of one shape, and of a scalar to branch on. */
function onThree(f, derivatives?: Case["derivatives"]): Case {
  return {
    derivatives,
    draw(choose) {
      const shape = choose.shape(0, 2);
      return { f, operands: [{ shape }, { shape }, { shape: [] }] };
    },
  };
}

const step = (x, y) => np.sin(x).mul(y);

/** It has no slope of its own, so a transform that drops the custom rule cannot go unnoticed. */
const opaque = (x, y) => lax.stopGradient(step(x, y));

const stepWithJvp = customJvp(opaque, ([x, y], [dx, dy]) => [
  stepWithJvp(x, y),
  np.cos(x).mul(y).mul(dx).add(np.sin(x).mul(dy)),
]);

const stepWithVjp = customVjp(
  opaque,
  (x, y) => [step(x, y), { x, y }],
  ({ x, y }, cotangent) => [cotangent.mul(np.cos(x)).mul(y), cotangent.mul(np.sin(x))],
);

export const CONTROL: Record<string, Case> = {
  scan: {
    draw(choose) {
      const [shape, length, reverse] = [
        choose.shape(0, 2),
        choose.extent(),
        choose.oneOf(false, true),
      ];
      const f = (initial, xs, rate) => {
        // The second carry depends on the operands only from the second step on.
        const body = ([a, b, count], x) => [
          [step(a, rate).add(x), a, count.add(1)],
          b.mul(x).mul(count),
        ];
        const count = np.array(1, { dtype: "int32" });
        return lax.scan(body, [initial, np.ones(shape), count], xs, { reverse });
      };
      return { f, operands: [{ shape }, { shape: [length, ...shape] }, { shape: [] }] };
    },
  },
  "scan within scan": {
    draw(choose) {
      const inner = (carry, x) => [step(carry, x), carry];
      const f = (initial, xs) => lax.scan((carry, row) => lax.scan(inner, carry, row), initial, xs);
      return { f, operands: [{ shape: [] }, { shape: choose.shape(2, 2) }] };
    },
  },
  map: {
    draw: (choose) => ({
      f: (xs, y) => lax.map((x) => step(x, y).sum(), xs),
      operands: [{ shape: choose.shape(1) }, { shape: [] }],
    }),
  },
  foriLoop: onThree((x, y) => lax.foriLoop(1, 4, (index, carry) => step(carry, y).div(index), x)),
  whileLoop: onThree((x, y, start) =>
    lax.whileLoop(
      ([left]) => left.gt(0),
      ([left, carry]) => [left.sub(1), step(carry, y)],
      [start, x],
      { maxSteps: 4 },
    ),
  ),
  "whileLoop with no bound": {
    derivatives: "forward",
    draw: (choose) => ({
      f: (x, count) =>
        lax.whileLoop(
          ([n]) => n.gt(0),
          ([n, y]) => [n.sub(1), step(y, x)],
          [count, x],
        )[1],
      operands: [{ shape: choose.shape(0, 2) }, indices([], 0, 4)],
    }),
  },
  cond: onThree((x, y, test) =>
    lax.cond(
      test.gt(0),
      (z) => [step(z, y), np.sqrt(test)],
      (z) => [z, np.array(1)],
      x,
    ),
  ),
  switch: onThree((x, y, index) =>
    lax.switch(
      index.add(1).astype("int32"),
      [np.zerosLike, (z) => step(z, y), (z) => step(y, z)],
      x,
    ),
  ),
  checkpoint: onThree((x, y, scale) => np.sin(checkpoint((z) => step(step(z, y), scale))(x))),
  "checkpoint within scan": onThree((x, y) =>
    lax.scan(
      checkpoint((carry) => [step(carry, y), carry]),
      x,
      null,
      { length: 3 },
    ),
  ),
  customJvp: onThree((x, y, scale) => stepWithJvp(x.mul(scale), y).pow(2)),
  "customJvp within scan": onThree((x, y) => lax.foriLoop(0, 2, (_, z) => stepWithJvp(z, y), x)),
  "customJvp of a loop's constants": onThree((x, y, scale) =>
    lax.foriLoop(0, 2, (_, z) => step(z, stepWithJvp(y, y.mul(scale))), x),
  ),
  customVjp: onThree((x, y, scale) => stepWithVjp(x.mul(scale), y).pow(2), "reverse"),
  "customVjp within cond": onThree(
    (x, y, test) => lax.cond(test.gt(0), (z) => stepWithVjp(z, y), np.cos, x),
    "reverse",
  ),
  "grad within scan": onThree((x, y) =>
    lax.foriLoop(0, 2, (_, z) => z.sub(grad((w) => step(w.mul(z), y).sum())(z).mul(0.1)), x),
  ),
};
