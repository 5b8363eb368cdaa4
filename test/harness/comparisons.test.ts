import { type Backend, type HostValue, interpreter } from "@cotangent/core";
import { jacfwd, np } from "cotangent";
import { checkBackends, checkSame, checkVmap } from "cotangent/testing";
import { describe, expect, test, vi } from "vitest";

const sabotage = vi.hoisted(() => {
  // The set-up file has already loaded the true rules.
  vi.resetModules();
  return { isOn: false };
});

// A batching rule that forgets to move its axis past the batch's.
vi.mock("../../packages/transforms/src/batching/dense.ts", async (original) => {
  const module = await original();
  const right = module.DENSE_BATCHING.cumsum;
  const cumsum = (operation, ...rest) =>
    right(sabotage.isOn ? { ...operation, axis: operation.axis - 1 } : operation, ...rest);
  return { ...module, DENSE_BATCHING: { ...module.DENSE_BATCHING, cumsum } };
});

const matrix = np.array([
  [1, 2],
  [3, 4],
]);

describe("checkVmap", () => {
  test("catches a wrong batching rule", ({ onTestFinished }) => {
    const f = (x) => ({ running: np.cumsum(x, 0) });
    checkVmap(f, [matrix]);
    sabotage.isOn = true;
    onTestFinished(() => {
      sabotage.isOn = false;
    });
    expect(() => checkVmap(f, [matrix])).toThrow(
      "for result.running at [0, 1], vmap gives 2, but a loop gives 3",
    );
  });

  test("takes the axes that vmap takes", () => {
    const f = ({ x, scale }, shift) => [x.mul(scale).add(shift), scale];
    const args = [{ x: matrix, scale: 2 }, np.array([5, 6])];
    checkVmap(f, args, { inAxes: [{ x: -1, scale: null }, 0], outAxes: [1, null] });
    expect(() => checkVmap(f, args)).toThrow(/has no axis 0/);
  });

  test("refuses an empty batch", () => {
    expect(() => checkVmap(np.sin, [np.zeros([0])])).toThrow(/nothing to compare/);
  });
});

describe("checkBackends", () => {
  /** The interpreter, but for the last element of each result. */
  function faulty(spoil: (element: number) => number): Backend {
    const spoilt = (value: HostValue) => ({
      ...value,
      data: value.data.with(-1, spoil(value.data.at(-1))),
    });
    return {
      name: "faulty",
      compile(program) {
        const executable = interpreter.compile(program);
        return { ...executable, run: (inputs) => executable.run(inputs).map(spoilt) };
      },
    };
  }

  test.each([
    ["an error in the tenth digit", "float64", (x) => x * (1 + 1e-10)],
    ["an error in the fourth digit of a float32", "float32", (x) => x * (1 + 1e-4)],
    ["a NaN", "float64", () => Number.NaN],
    ["an infinity", "float32", () => Infinity],
    ["an integer off by one", "int32", (x) => x + 1],
  ])("catches %s", async (_, dtype, spoil) => {
    const check = checkBackends(
      (x) => x.matmul(x),
      [matrix.astype(dtype)],
      [interpreter, faulty(spoil)],
    );
    await expect(check).rejects.toThrow(
      /result at \[1, 1\], backends\[1\] \(faulty\) gives .* gives 22\./,
    );
  });

  test("catches a number in place of NaN or infinity", async () => {
    for (const x of [-1, 0]) {
      await expect(checkBackends(np.log, [x], [faulty(() => -1e300)])).rejects.toThrow(/faulty/);
    }
  });

  test("allows what a tolerance allows", async () => {
    await checkBackends(np.exp, [matrix], [faulty((x) => x * 1.001)], { rtol: 0.01 });
  });

  test("refuses to check no backend", async () => {
    await expect(checkBackends(np.exp, [matrix], [])).rejects.toThrow(/at least one backend/);
    await expect(checkBackends(np.exp, [matrix], ["wasm"])).rejects.toThrow(/expected a backend/);
  });
});

describe("checkSame", () => {
  test("allows for a constant that was folded through float32, and for no more", () => {
    const third = jacfwd((x) => x.div(3).astype("float32"));
    checkSame(third, () => 1 / 3, [1]);
    expect(() => checkSame(third, () => 0.3334, [1])).toThrow(/Rounding does not explain/);
  });

  test("allows for what underflows on its way through float32, and for no more", () => {
    const narrowed = (x) => x.astype("float32").astype("float64");
    checkSame((x) => x, narrowed, [1e-61]);
    expect(() => checkSame((x) => x.add(1e-30), narrowed, [1e-61])).toThrow(
      /Rounding does not explain/,
    );
  });

  const cancelling = (x) => x.add(1e8).sub(1e8);

  test("allows as much as rounding explains, and no more", () => {
    checkSame(cancelling, (x) => x, [0.1]);
    expect(() => checkSame(cancelling, (x) => x.add(1e-5), [0.1])).toThrow(
      /Rounding does not explain/,
    );
  });

  test("allows either side of a comparison that rounding decides", () => {
    checkSame(
      (x) => np.floor(x.mul(10)),
      (x) => np.floor(x.div(0.1)),
      [0.3],
    );
  });

  test("allows a tie that rounding decides, but none between given or distant values", () => {
    const share = (x) => x.sum().mul(0.1);
    const ties = (x) => x.mul(0.1).sum().eq(share(x));
    const terms = np.array([7, 9, -13, 1, 2, -5]);
    expect(ties(terms).item()).toBe(false);
    const always = () => np.array(true);
    checkSame(always, ties, [terms]);

    const distant = (x) => x.mul(0.1).sum().add(1e-12).eq(share(x));
    expect(() => checkSame(always, distant, [terms])).toThrow(/does not explain/);
    const neighbours = [1, 1 + Number.EPSILON];
    expect(() => checkSame(always, np.equal, neighbours)).toThrow(/does not explain/);
  });

  test("allows a factor the rounding of its own matrix, and not that of a larger neighbour", () => {
    const diagonal = np.diag([1, 2, 3, 4, 5, 6, 7]);
    const squares = (shift) => (x) => np.linalg.eigh(x)[1].add(shift).pow(2);
    checkSame(squares(2e-15), squares(0), [diagonal]);
    expect(() => checkSame(squares(1e-13), squares(0), [diagonal])).toThrow(/does not explain/);
    const batch = np.stack([diagonal, diagonal.mul(1e20)]);
    const values = (shift) => (x) => np.linalg.eigh(x)[0].get(0).add(shift);
    expect(() => checkSame(values(1e-9), values(0), [batch])).toThrow(/does not explain/);
  });

  test("excuses nothing by a rounding that leaves the domain", () => {
    const angle = (x) => np.arccos(np.cos(x));
    expect(() => checkSame((x) => angle(x).add(5), angle, [0])).toThrow(/gives 5, but .* gives 0/);
  });

  test("refuses a function that returns nothing, as do the others", async () => {
    const forgetful = (x) => void np.sin(x);
    expect(() => checkSame(forgetful, forgetful, [matrix])).toThrow(/returns no tensor/);
    expect(() => checkVmap(forgetful, [matrix])).toThrow(/returns no tensor/);
    await expect(checkBackends(forgetful, [matrix])).rejects.toThrow(/returns no tensor/);
  });

  test("compares shapes, dtypes and structures", () => {
    expect(() => checkSame(np.ravel, (x) => x, [matrix])).toThrow("float64[4], but");
    expect(() =>
      checkSame(
        (x) => x.astype("float32"),
        (x) => x,
        [matrix],
      ),
    ).toThrow("float32[2, 2], but");
    expect(() =>
      checkSame(
        (x) => [x],
        (x) => x,
        [matrix],
      ),
    ).toThrow(/structure/);
  });
});
