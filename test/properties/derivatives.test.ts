import { jvp, np, vjp } from "cotangent";
import { checkSame } from "cotangent/testing";
import { describe, expect, test } from "vitest";
import { auditGradients, settingsOf } from "../../packages/testing/src/check-grads.ts";
import { CASES } from "./cases/index.ts";
import { forInstances } from "./for-instances.ts";
import { floatsOnly, modesOf, seedsFor } from "./functions.ts";

describe("first and second derivatives match finite differences", () => {
  const smooth = CASES.filter(
    ([, each]) => modesOf(each).length > 0 && each.derivatives !== "declared",
  );
  test.each(smooth)("%s", async (_, each) => {
    let confirmed = 0;
    await forInstances(each, { runs: 3 }, (f, args) => {
      const settings = settingsOf({ order: 2, modes: modesOf(each), probes: 6 });
      confirmed += auditGradients(f, args, settings)?.confirmed ?? 0;
    });
    expect(confirmed).toBeGreaterThan(0);
  });
});

describe("⟨Jv, w⟩ = ⟨v, Jᵀw⟩", () => {
  const inner = (xs, ys) => xs.map((x, at) => x.mul(ys[at]).sum()).reduce(np.add);
  test.each(CASES.filter(([, each]) => modesOf(each).length === 2))("%s", (_, each) =>
    forInstances(each, { runs: 4 }, (f, args) => {
      const [flat, floats] = floatsOnly(f, args);
      const [v, w] = [seedsFor(floats), seedsFor(flat(...floats), 0.5)];
      checkSame(
        (...xs) => inner(jvp(flat, xs, v)[1], w).astype("float64"),
        (...xs) => inner(v, vjp(flat, xs)[1](w)).astype("float64"),
        floats,
      );
    }),
  );
});
