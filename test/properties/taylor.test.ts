import { jacfwd, jet, jvp, laplacian, np, partials } from "cotangent";
import { checkSame } from "cotangent/testing";
import { describe, test } from "vitest";
import { CASES } from "./cases/index.ts";
import { forInstances } from "./for-instances.ts";
import { floatsOnly, modesOf, seedsFor } from "./functions.ts";

const ORDERS = [1, 2, 3, 4];

describe("Taylor mode equals nested jvp, up to order 4", () => {
  test.each(CASES.filter(([, each]) => modesOf(each).includes("fwd")))("%s", (_, each) =>
    forInstances(each, { runs: 2 }, (f, args) => {
      const [flat, floats] = floatsOnly(f, args);
      const vector = (...xs) => np.concatenate(flat(...xs).map((y) => np.ravel(y)));
      const terms = ORDERS.map((order) => seedsFor(floats, order));
      const series = floats.map((_, at) => terms.map((term) => term[at]));
      const nested = (...xs) => {
        const offset = (t, derivatives) =>
          derivatives.reduceRight((rest, term, at) => term.add(rest).mul(t.div(at + 1)), 0);
        const path = [(t) => vector(...xs.map((x, at) => x.add(offset(t, series[at]))))];
        for (const order of ORDERS) path.push((t) => jvp(path[order - 1], [t], [1])[1]);
        const [value, ...derivatives] = path.map((derivative) => derivative(np.array(0)));
        return [value, derivatives];
      };
      checkSame((...xs) => jet(vector, xs, series), nested, floats);
    }),
  );
});

describe("partials and laplacian agree with smaller steps", () => {
  test.each(CASES.filter(([, each]) => modesOf(each).includes("fwd")))("%s", (_, each) =>
    forInstances(each, { runs: 1 }, (f, args) => {
      const [flat, floats] = floatsOnly(f, args);
      const directions = [0, 1, 2, 3, 4].map((phase) => seedsFor(floats, phase));
      const move = (s) => (x, at) =>
        directions.reduce((sum, v, k) => sum.add(v[at].mul(s.get(k))), x);
      const g = (s) => np.concatenate(flat(...floats.map(move(s))).map((y) => np.ravel(y)));
      const partial = (h, orders) => (s) => partials(h, [orders])(s)[0];
      const origin = [np.zeros([5])];
      // The first stacks its 32 coefficients, while the two steps of the second keep theirs apart.
      checkSame(
        partial(g, [1, 1, 1, 1, 1]),
        partial(partial(g, [1, 1, 0, 0, 0]), [0, 0, 1, 1, 1]),
        origin,
      );
      checkSame(laplacian(g), (s) => np.einsum("oii->o", jacfwd(jacfwd(g))(s)), origin);
    }),
  );
});
