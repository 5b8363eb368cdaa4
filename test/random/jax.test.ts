import { readFileSync } from "node:fs";
import { cpu, deviceGet, jit, np, random } from "cotangent";
import { describe, expect, test } from "vitest";
import { testGpu } from "../support/webgpu.ts";

const { seed, keys, draws } = JSON.parse(
  readFileSync(new URL("recording.json", import.meta.url), "utf8"),
);

function drawWith({ name, operands, options }) {
  const rest = Object.keys(options).length > 0 ? [...operands, options] : [...operands];
  // Entries keep their dtype, which for JAX's plain numbers is float32.
  if (/permutation|choice/.test(name) && Array.isArray(rest[0])) {
    rest[0] = np.array(rest[0], { dtype: "float32" });
  }
  return (key) => Reflect.get(random, name)(key, ...rest);
}

/** Integers and plain uniforms are JAX's to the bit. The rest pass through each library's own functions. */
function expectRecorded(actual, { name, operands, options, dtype, shape, values }) {
  const title = `${name}(${JSON.stringify([...operands, options])})`;
  expect([actual.dtype, actual.shape], title).toEqual([dtype, shape]);
  const elements = [...actual.toTypedArray()];
  if (!dtype.startsWith("float") || (name === "uniform" && !("minval" in options))) {
    expect(elements, title).toEqual(values.map(Number));
    return;
  }
  const errors = elements.map((x, at) => Math.abs(x - values[at]) / (1 + Math.abs(values[at])));
  expect(Math.max(...errors), title).toBeLessThan(dtype === "float32" ? 1e-6 : 1e-14);
}

test("every function has recorded draws", () => {
  expect(new Set(["key", ...draws.map(({ name }) => name)])).toEqual(new Set(Object.keys(random)));
});

test.each<[number, number[]]>(keys)("the key of %d is JAX's", (each, words) => {
  expect(random.key(each).toArray()).toEqual(words);
});

describe("draws are JAX's", () => {
  test("without jit", () => {
    for (const draw of draws) expectRecorded(drawWith(draw)(random.key(seed)), draw);
  });

  test.each(["wasm", "js", "interpreter"] as const)("from a traced seed, on %s", (engine) => {
    for (const draw of draws) {
      const compiled = jit((traced) => drawWith(draw)(random.key(traced)), {
        backend: cpu({ engine }),
      });
      expectRecorded(compiled(np.array(seed, { dtype: "int32" })), draw);
    }
  });

  test("on WebGPU", async ({ skip }) => {
    const backend = (await testGpu()) ?? skip();
    // A shader takes long to compile, so each function gets its last case that has no doubles.
    const singles = draws.filter(({ dtype, values }) => dtype !== "float64" && values.length > 0);
    for (const draw of new Map(singles.map((each) => [each.name, each])).values()) {
      expectRecorded(await deviceGet(jit(drawWith(draw), { backend })(random.key(seed))), draw);
    }
  }, 60_000);
});
