import { grad, lax, np, tree } from "cotangent";
import { toStableHLO } from "cotangent/export";
import fc from "fast-check";
import { expect, test } from "vitest";
import { argumentsFor, instances } from "../properties/cases/case.ts";
import { CASES } from "../properties/cases/index.ts";
import { failure } from "../support/errors.ts";

// What the modules compute is judged by XLA itself, in `npm run judge:xla`.

const loss = ({ w }, x) => np.tanh(x.matmul(w)).mean();
const args = [{ w: np.zeros([3], { dtype: "float32" }) }, np.zeros([8, 3], { dtype: "float32" })];
const signatureOf = (text) => /func\.func public @main(.*) \{\n/.exec(text)[1];

test.each(CASES)(
  "%s exports with no custom call, and defines every value that it uses",
  (_, each) => {
    const [{ f, operands }] = fc.sample(instances(each), 1);
    const text = toStableHLO(f, fc.sample(argumentsFor(operands), 1)[0]);
    const defined = new Set(text.match(/%\d+(?=(, %\d+)* =|:)/g));
    expect((text.match(/%\d+/g) ?? []).filter((name) => !defined.has(name))).toEqual([]);
    expect(text).not.toMatch(/custom_call|undefined|NaN|Infinity/);
  },
);

test("main takes and gives the flattened leaves, and holds what was closed over", () => {
  const offsets = np.array([0.25, -3]);
  const text = toStableHLO(
    (x) => ({ z: x.b.gt(0), a: x.a.add(offsets) }),
    [{ b: Int32Array.of(1), a: 1 }],
  );
  expect(signatureOf(text)).toBe(
    "(%0: tensor<f64>, %1: tensor<1xi32>) -> (tensor<2xf64>, tensor<1xi1>)",
  );
  expect(text).toContain("dense<[2.5e-1, -3.0e+0]>");
});

test("no key or name of the user's is in the module", () => {
  const secretName = (x) => tree.map(np.sin, x);
  expect(toStableHLO(secretName, [{ 'secret"}': 1, note: "secret" }])).not.toMatch(/secret/);
});

test("a loop stays a loop", () => {
  const lines = (length) =>
    toStableHLO(
      grad((x) => lax.foriLoop(0, length, (_, y) => np.sin(y), x)),
      [1],
    ).split("\n").length;
  expect(lines(100_000)).toBe(lines(10));
});

test("shard splits the chosen axes, and replicates the rest", () => {
  const text = toStableHLO(grad(loss), args, { shard: { devices: 4, inAxes: [null, -2] } });
  expect(text).toMatch(/num_partitions = 4.*\n.*sdy\.mesh @mesh = <\["batch"=4\]>/);
  expect(signatureOf(text).match(/@mesh, \[.*?\]/g)).toEqual([
    "@mesh, [{}]",
    '@mesh, [{"batch"}, {}]',
    "@mesh, [{}]",
  ]);
});

test.each([
  ["shape-mismatch", /arguments\[1\].*\[8, 3\].*3 devices/, { devices: 3, inAxes: [null, 0] }],
  ["invalid-axis", /arguments\[0\]\.w.*no axis 1/, { devices: 1, inAxes: 1 }],
  ["invalid-argument", /devices must be a whole number/, { inAxes: 0 }],
  ["invalid-argument", /no option "axes"/, { devices: 2, axes: 0 }],
])("a bad shard is refused: %s %s", (code, message, shard) => {
  expect(() => toStableHLO(grad(loss), args, { shard })).toThrow(failure(code, message));
});

test("a check that has no NaN to fail with is refused by name", () => {
  const f = (x) => {
    const [count, y] = lax.whileLoop(
      ([, y]) => y.lt(10),
      ([n, y]) => [n.add(1), y.mul(x)],
      [np.array(0, { dtype: "int32" }), x],
      { maxSteps: 9 },
    );
    return y.mul(count);
  };
  expect(() => toStableHLO(grad(f), [2])).toThrow(failure("unsupported", /"assert".*int32/));
});
