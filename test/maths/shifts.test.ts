import { cpu, deviceGet, jit, np, type Tensor } from "cotangent";
import { describe, expect, test } from "vitest";
import { testGpu } from "../support/webgpu.ts";

const WORDS = [1, -1, 0x12345678, -(2 ** 31), 0];
const COUNTS = [0, 1, 31, 32, 33, -1];

describe.each(["wasm", "js", "interpreter", "webgpu"] as const)("on %s", (engine) => {
  const find = async () => (engine === "webgpu" ? testGpu() : cpu({ engine }));

  test.for(["int32", "uint32"] as const)(
    "%s shifts as integers of any width do",
    async (dtype, { skip }) => {
      const backend = (await find()) ?? skip();
      const wrap = (x: bigint) =>
        dtype === "int32" ? BigInt.asIntN(32, x) : BigInt.asUintN(32, x);
      const [words, counts] = [WORDS, COUNTS].map((list) =>
        list.map((x) => Number(wrap(BigInt(x)))),
      );
      const both = (x: Tensor, count) =>
        np.stack([np.leftShift(x, count), np.rightShift(x, count)]);
      const all = (x: Tensor, traced: Tensor) =>
        [counts, [...traced]].map((list) => np.stack(list.map((count) => both(x, count))));
      const results = await deviceGet(
        jit(all, { backend })(np.array(words, { dtype }), np.array(counts, { dtype })),
      );
      const expected = COUNTS.map((count) => BigInt(count < 0 ? 64 : count)).map((count) => [
        words.map((x) => Number(wrap(BigInt(x) << count))),
        words.map((x) => Number(BigInt(x) >> count)),
      ]);
      expect(results.map((each) => each.toArray())).toEqual([expected, expected]);
    },
  );
});
