import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { cpu, grad, hessian, jit, lax, np, tree } from "cotangent";
import { toModule } from "cotangent/export";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { argumentsFor, instances } from "../properties/cases/case.ts";
import { CASES } from "../properties/cases/index.ts";
import { failure } from "../support/errors.ts";
import { inNode } from "../support/process.ts";

const folder = mkdtempSync(join(tmpdir(), "cotangent-module-"));
let files = 0;
afterAll(() => rmSync(folder, { recursive: true }));

function saved(source: string): string {
  const path = join(folder, `${files++}.mjs`);
  writeFileSync(path, source);
  return JSON.stringify(pathToFileURL(path).href);
}

/** Evaluates `use` where code generation is forbidden, with the module's default export as `f`. */
function withModule(source: string, use: string) {
  const plain =
    "(_, value) => ArrayBuffer.isView(value) ? [value.constructor.name, ...value] : value instanceof Map ? [...value] : value";
  return inNode(
    `import f from ${saved(source)}; console.log(JSON.stringify(${use}, ${plain}));`,
    "--disallow-code-generation-from-strings",
  );
}

test("a Hessian ships in a few kilobytes, and its results are the caller's own", async () => {
  const source = toModule(
    hessian((x) => np.prod(x).add(np.exp(x).sum())),
    [np.zeros([2])],
  );
  expect(source.length).toBeLessThan(6000);
  expect(source).not.toMatch(/\bimport\b|require\(/);
  expect(await withModule(source, "[f(new Float64Array(2)), f([1, 1])]")).toEqual([
    ["Float64Array", 1, 1, 1, 1],
    ["Float64Array", expect.closeTo(Math.E, 14), 1, 1, expect.closeTo(Math.E, 14)],
  ]);
});

test("trees, constants, numbers and booleans", async () => {
  const table = np.array(Float32Array.of(0.1, -0, Infinity));
  const f = ({ scale }, named) => ({
    scaled: table.mul(scale).get([0]),
    flags: new Map([[1, named.get("n").gt(1)]]),
    note: "kept",
    sign: np.divide(1, table).lt(0),
  });
  const source = toModule(f, [{ scale: 1 }, new Map([["n", Int32Array.of(0, 0)]])]);
  expect(
    await withModule(source, 'f({ scale: 2 }, new Map([["n", Int32Array.of(1, 2)]]))'),
  ).toEqual({
    scaled: ["Float32Array", Math.fround(0.2)],
    flags: [[1, ["Uint8Array", 0, 1]]],
    note: "kept",
    sign: ["Uint8Array", 0, 1, 0],
  });
});

test("keys and strings stay data", async () => {
  const keys = ['"]);process.exit(3);//', "*/ ` \\ \n\u2028 </script>", "__proto__", "constructor"];
  const argument = Object.fromEntries(keys.map((key, at) => [key, at]));
  const source = toModule((x) => [tree.map(np.negative, x), keys], [argument]);
  expect(source).not.toContain("</script>");
  const [result, strings] = await withModule(
    source,
    `f(JSON.parse(${JSON.stringify(JSON.stringify(argument))}))`,
  );
  expect(
    keys.map((key) => Object.getOwnPropertyDescriptor(result, key).value[1] + argument[key]),
  ).toEqual([0, 0, 0, 0]);
  expect(strings).toEqual(keys);
});

test("it refuses a wrong length, and a loop that passes its bound", async () => {
  const grow = ({ x }) =>
    lax.whileLoop(
      (y) => y.lt(10),
      (y) => y.mul(2),
      x,
      { maxSteps: 3 },
    );
  const attempts =
    "[{ x: [1, 2] }, {}, { x: 1 }].map((x) => { try { f(x); } catch ({ message }) { return message; } })";
  const wrong = "argument 0.x must be a flat array of length 1.";
  expect(await withModule(toModule(grad(grow), [{ x: 1 }]), attempts)).toEqual([
    wrong,
    wrong,
    expect.stringContaining("maxSteps = 3"),
  ]);
});

test("a function in the result is refused", () => {
  expect(() => toModule((x) => [x, np.sin], [1])).toThrow(
    failure("unsupported", /holds a function/),
  );
  expect(() => toModule(np.sin, 1)).toThrow(failure("invalid-argument", /must be an array/));
});

test("every primitive gives what the JS engine does", async () => {
  const backend = cpu({ engine: "js" });
  const runs = CASES.map(([, each]) => {
    const [{ f, operands }] = fc.sample(instances(each), 1);
    const [args] = fc.sample(argumentsFor(operands), 1);
    const flat = (...inputs) => tree.leaves(f(...inputs));
    const lists = args.map(
      (leaf) => `[${Array.from(leaf.toTypedArray(), (x) => (Object.is(x, -0) ? "-0" : x))}]`,
    );
    const expected = jit(flat, { backend })(...args).map((leaf) => String(leaf.toTypedArray()));
    return {
      expected,
      call: `(await import(${saved(toModule(flat, args))})).default(${lists}).map(String)`,
    };
  });
  const all = saved(`export default [${runs.map(({ call }) => call).join(",\n")}];`);
  const source = `import results from ${all}; console.log(JSON.stringify(results));`;
  expect(await inNode(source, "--disallow-code-generation-from-strings")).toEqual(
    runs.map(({ expected }) => expected),
  );
});

test("changed static data, and numbers that an integer cannot hold, are refused", async () => {
  const source = toModule(
    (x, { flip }) => (flip ? x.neg() : x),
    [Int32Array.of(0), { flip: true }],
  );
  const calls = "[[1, { flip: true }], [1], [1, { flip: false }], [1.5], [3e10]]";
  const attempt =
    "(args) => { try { return f(...args)[0]; } catch (error) { return error.message; } }";
  const notWhole = expect.stringContaining("argument 0 must hold whole numbers");
  expect(await withModule(source, `${calls}.map(${attempt})`)).toEqual([
    -1,
    -1,
    "argument 1.flip was fixed as true when this module was made.",
    notWhole,
    notWhole,
  ]);
});

test("entries that the example lacked, and elements that are no numbers, are refused", async () => {
  const total = (parts, times, flag) => tree.ravel(parts)[0].sum().mul(Number(times)).add(flag);
  const parts = { list: [0], map: new Map([[1, np.zeros([2])]]) };
  const source = toModule(total, [parts, 2n, np.array(false)]);
  const attempts = `[
    [{}], [{ list: [1, 1] }], [{ more: 1 }], [{ map: new Map([[1, [2, 3]], [2, 0]]) }], [{}, 3n],
    ...[[[2, 3], [4, 5]], [null, 3], "23", Array(2)].map((data) => [{ map: new Map([[1, data]]) }]),
  ].map(([change, times]) => {
    try { return f({ list: [1], map: new Map([[1, [2, 3]]]), ...change }, times, true)[0]; }
    catch (error) { return error.message; }
  })`;
  expect(await withModule(source, attempts)).toEqual([
    13,
    "the length of argument 0.list was fixed as 1 when this module was made.",
    'argument 0 had no entry "more" when this module was made.',
    "argument 0.map had no entry 2 when this module was made.",
    "argument 1 was fixed as 2 when this module was made.",
    ...Array(4).fill("argument 0.map.get(1) must hold only numbers."),
  ]);
});
