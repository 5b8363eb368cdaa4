import * as cotangent from "cotangent";
import { customJvp, np, tree } from "cotangent";
import { arb, checkGrads, checkSame, derivativeProperty } from "cotangent/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const paste = (source: string, names: object = cotangent) =>
  new Function(...Object.keys(names), source)(...Object.values(names));

function failureOf(property): string {
  return fc.defaultReportMessage(fc.check(property)) ?? expect.unreachable("the property held");
}

describe("shapes", () => {
  test("reach their bounds and keep to them", () => {
    const shapes = fc.sample(
      arb.shape({ minRank: 1, maxRank: 2, minExtent: 0, maxExtent: 3 }),
      300,
    );
    expect(new Set(shapes.map(({ length }) => length))).toEqual(new Set([1, 2]));
    expect(new Set(shapes.flat())).toEqual(new Set([0, 1, 2, 3]));
  });

  test("broadcast together, though they often differ", () => {
    const lists = fc.sample(arb.broadcastableTensors(3, { minExtent: 0 }), 200);
    for (const [x, y, z] of lists)
      expect(x.add(y).add(z).ndim).toBe(Math.max(x.ndim, y.ndim, z.ndim));
    expect(lists.filter(([x, y]) => x.ndim !== y.ndim).length).toBeGreaterThan(20);
    expect(lists.filter(([x, y]) => x.ndim === y.ndim && x.size !== y.size).length).toBeGreaterThan(
      10,
    );
  });
});

describe("tensors", () => {
  const elementsOf = (options) =>
    fc.sample(arb.tensor({ shape: [10], ...options }), 50).flatMap((x) => x.toArray());

  test.each([
    ["real", -3, 3],
    ["positive", 0.1, 4],
    ["unit", -0.9, 0.9],
    [{ min: 1e-9, max: 2e-9 }, 1e-9, 2e-9],
  ])("fill the domain %j", (domain, min, max) => {
    const fractions = elementsOf({ domain }).map((element) => (element - min) / (max - min));
    expect(fractions.every((fraction) => fraction >= 0 && fraction <= 1)).toBe(true);
    expect(new Set(fractions.map((fraction) => Math.floor(fraction * 9.99))).size).toBe(10);
  });

  test("have zeros, tails and NaN only when asked", () => {
    expect(elementsOf({ domain: "nonzero" }).every((element) => Math.abs(element) >= 0.1)).toBe(
      true,
    );
    expect(elementsOf({ domain: "awkward" })).toEqual(expect.arrayContaining([0, 1e-8, -40]));
    expect(elementsOf({ domain: "any" })).toEqual(expect.arrayContaining([Number.NaN, -Infinity]));
  });

  test.each([undefined, "bool", "int32", "uint32", "float32", "float64"])(
    "of dtype %s print as the source that makes them",
    (dtype) => {
      const tensors = arb.tensor({ shape: arb.shape({ minExtent: 0 }), dtype, domain: "any" });
      for (const x of fc.sample(tensors, 20)) {
        const copy = paste(`return ${fc.stringify(x)}`);
        expect([copy.dtype, copy.shape]).toEqual([dtype ?? "float64", x.shape]);
        expect(copy.toTypedArray()).toEqual(x.toTypedArray());
      }
    },
  );

  test.each([
    [() => arb.shape({ minRank: 3, maxRank: 2 }), /minRank ≤ maxRank/],
    [() => arb.tensor({ shape: [-1] }), /not a shape/],
    [() => arb.tensor({ dtype: "float16" }), /not a dtype/],
    [() => arb.tensor({ domain: "negative" }), /the domain must be/],
    [() => arb.tensor({ domain: "toString" }), /the domain must be/],
    [() => arb.tensor({ domain: { min: 2, max: 1 } }), /the domain must be/],
    [() => arb.program({ transforms: ["hessian"] }), /"hessian" is not/],
    [() => derivativeProperty(np.sin, [np.array(1)]), /an arbitrary for each argument/],
    [() => derivativeProperty(np.sin, [arb.tensor()], { order: 0 }), /order must be/],
    [() => arb.tensor({ shape: 3 }), /3 is not a shape/],
    [() => arb.broadcastableShapes(2, { maxRank: -1 }), /minRank ≤ maxRank/],
    [() => arb.tree({ maxDepth: 2 }), /an arbitrary for the leaves/],
    [() => arb.tree(undefined, { depth: 2 }), /no option "depth"/],
    [() => arb.tree(undefined, { maxDepth: Infinity }), /maxDepth must be/],
    [() => arb.program({ maxSteps: 0 }), /maxSteps must be/],
    [() => arb.program({ dtype: "int32" }), /"int32" is not/],
    [() => arb.program({ transforms: "grad" }), /must be a list/],
  ])("bad options are refused: %#", (make, message) => {
    expect(make).toThrow(message);
  });
});

describe("derivativeProperty", () => {
  test("holds for a right function of any tree", () => {
    const f = (params) => tree.map((leaf) => np.tanh(leaf).sum(), params);
    const trees = arb.tree(arb.tensor({ shape: arb.shape({ maxRank: 1, maxExtent: 2 }) }), {
      maxDepth: 2,
    });
    fc.assert(derivativeProperty(f, [trees]), { numRuns: 10 });
  });

  test("passes over empty draws, and fails if there are no others", () => {
    const upTo = (maxExtent) => {
      const shape = arb.shape({ minRank: 1, maxRank: 1, minExtent: 0, maxExtent });
      return fc.check(derivativeProperty(np.sin, [arb.tensor({ shape })]), {
        numRuns: 10,
        maxSkipsPerRun: 5,
        seed: 1,
      });
    };
    expect(upTo(1).failed).toBe(false);
    expect(upTo(1).numSkips).toBeGreaterThan(0);
    expect(upTo(0)).toMatchObject({ failed: true, numRuns: 0 });
  });

  test("takes arguments that depend on each other", () => {
    fc.assert(derivativeProperty(np.logaddexp, arb.broadcastableTensors(2, { maxRank: 2 })), {
      numRuns: 5,
    });
  });

  test("shrinks a failure, and prints its seed and a call that repeats it", () => {
    const rule = ([x], [t]) => [np.sin(x), t.mul(np.where(x.gt(2), 0, np.cos(x)))];
    const sine = customJvp(np.sin, rule);
    const wrongAboveTwo = (x) => sine(x);
    const failure = failureOf(
      derivativeProperty(wrongAboveTwo, [arb.tensor({ shape: [3] })], { order: 1 }),
    );
    expect(failure).toMatch(/seed: -?\d+/);
    expect(failure).toMatch(/in mode fwd, at order 1/);
    const [call, elements] = /checkGrads\(wrongAboveTwo, \[np.array\((.*)\)\], .*;/.exec(failure);
    expect(JSON.parse(elements).sort()).toEqual([0, 0, 2.0001]);
    expect(() => paste(call, { np, checkGrads, wrongAboveTwo })).toThrow(/at order 1/);
  });
});

describe("programs", () => {
  const transforms = ["jvp", "grad", "vmap", "jacfwd", "jacrev", "jit"];

  test("have loops, indexing, matrices, empty axes and every transform asked for", () => {
    const programs = fc.sample(arb.program({ transforms }), 200);
    const text = programs.map(({ source }) => source).join("");
    for (const part of [
      "lax.scan",
      "lax.whileLoop",
      "lax.cond",
      ".at(",
      "matmul",
      "linalg",
      "([0",
    ]) {
      expect(text).toContain(part);
    }
    expect(new Set(programs.flatMap((program) => program.transforms))).toEqual(new Set(transforms));
    expect(fc.sample(arb.program({ loops: false }), 100).join("")).not.toMatch(/scan|Loop|cond/);
  });

  test("shrink to a few lines that can be pasted", () => {
    const hasNoTanh = ({ f, args }) =>
      !String(cotangent.makeProgram(f)(...args)).includes("= tanh");
    const property = fc.property(arb.program({ transforms }), hasNoTanh);
    const [program] = fc.check(property).counterexample;
    expect(program.transforms).toEqual([]);
    expect(program.source.match(/const v\d+/g).length).toBeLessThanOrEqual(3);
    expect(failureOf(property)).toContain(program.source);

    const [, imports, body] = /^import \{ (.*) \} from "cotangent";\n(.*)$/s.exec(program.source);
    const names = Object.fromEntries(
      imports.split(", ").map((name) => [name, Reflect.get(cotangent, name)]),
    );
    const { f, args } = paste(`${body}return { f, args };`, names);
    checkSame(f, program.f, args);
  });
});
