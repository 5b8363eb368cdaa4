import { CotangentError } from "cotangent";
import {
  decodeCheckpoint,
  encodeCheckpoint,
  loadNpy,
  loadNpz,
  loadSafetensors,
} from "cotangent/io";
import fc from "fast-check";
import { expect, test } from "vitest";
import { checksumOf } from "../../packages/toolkit/src/io/nodes.ts";
import { contentsOf } from "./contents.ts";
import { dictionary, npyWith, safetensorsWith, sample } from "./forge.ts";

const numRuns = Number(process.env.RUNS ?? 400);

/** The result, or nothing if the file is refused properly. Any other error fails the test. */
function attempt(read, bytes) {
  try {
    return read(bytes);
  } catch (error) {
    if (!(error instanceof CotangentError)) throw error;
    expect(["invalid-file", "unsupported", "limit-exceeded", "tree-mismatch"]).toContain(
      error.code,
    );
    return undefined;
  }
}

function mutations(file: Uint8Array) {
  const byte = fc.oneof(fc.constantFrom(0, 255, ...Buffer.from("019,()[]{}'\":-")), fc.nat(255));
  const edit = fc.tuple(fc.noBias(fc.nat(file.length - 1)), byte, fc.constantFrom(1, 1, 4));
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => {
    const copy = file.slice();
    for (const [at, value, length] of edits) copy.fill(value, at, at + length);
    return copy;
  });
}

const checkpoint = await encodeCheckpoint(loadNpz(sample("python/fortran.npz")));
const files = [
  { name: ".npy", read: loadNpy, file: sample("python/version-2.npy") },
  { name: "safetensors", read: loadSafetensors, file: sample("python/types.safetensors") },
  { name: ".npz", read: loadNpz, file: sample("python/names.npz"), hasChecksum: true },
  { name: "zip64", read: loadNpz, file: sample("python/zip64.npz"), hasChecksum: true },
  { name: "checkpoint", read: decodeCheckpoint, file: checkpoint, hasChecksum: true },
];

test.each(files)("a $name file cut anywhere is refused", ({ read, file }) => {
  for (let end = 0; end < file.length; end++) {
    expect(attempt(read, file.subarray(0, end))).toBeUndefined();
  }
});

test.each(files)(
  "a damaged $name file is refused, or read, and unchanged if it has a checksum",
  ({ read, file, hasChecksum }) => {
    const original = read(file);
    const property = fc.property(mutations(file), (bytes) => {
      const result = attempt(read, bytes);
      if (result && hasChecksum) expect(contentsOf(result)).toEqual(contentsOf(original));
    });
    fc.assert(property, { numRuns });
  },
);

test("a .npy header of any words gives a clear error, or a tensor that its data fills", () => {
  const words = (...choices) =>
    fc.array(fc.constantFrom(...choices), { maxLength: 5 }).map((list) => list.join(""));
  const descr = fc.oneof(fc.constantFrom("<f4", ">i4"), words("<", "|", "f", "O", "4", "'", "\\"));
  const shape = words("0,", "1,", "2,", "1", ",", " ", "-", "L", "1e9", "9".repeat(400), "(", ")");
  const property = fc.property(descr, shape, fc.nat(2), (type, extents, size) => {
    const tensor = attempt(loadNpy, npyWith(dictionary(type, `(${extents})`), 4 * size));
    expect(tensor?.size ?? size).toBe(size);
  });
  fc.assert(property, { numRuns });
});

test("a safetensors header of any JSON gives a clear error, or a tensor that its data fills", () => {
  const or = (...likely) =>
    fc.oneof({ arbitrary: fc.constantFrom(...likely), weight: 3 }, fc.jsonValue());
  const entry = fc.record({
    dtype: or("F32", "I32", "constructor"),
    shape: or([2], [1, 2], [-2, -1], [0.5, 4], [1e300, 1e300, 0]),
    data_offsets: or([0, 8], [0, 8], [8, 0], [0, 1e300]),
  });
  const header = fc.record({ a: fc.oneof(entry, fc.jsonValue()), __metadata__: or({}, null) });
  const property = fc.property(header, (fields) => {
    expect(attempt(loadSafetensors, safetensorsWith(fields, 8))?.a.size ?? 2).toBe(2);
  });
  fc.assert(property, { numRuns });
});

test("any tree under a right checksum is restored or refused", () => {
  const kinds = [
    "undefined",
    "number",
    "bigint",
    "tensor",
    "weak",
    "typed",
    "array",
    "object",
    "map",
    "class",
  ];
  const { node } = fc.letrec((tie) => ({
    node: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(null, 1, "a", "NaN", "__proto__", "Float64Array", {}, []),
      fc.tuple(fc.constantFrom(...kinds), tie("node"), tie("node")),
      fc.array(tie("node"), { maxLength: 2 }),
    ),
  }));
  const arrays = new Map([["a", { format: "U8", shape: [3], bytes: new Uint8Array(3) }]]);
  const forge = (tree: string) => {
    const __metadata__ = {
      "cotangent.version": "1",
      "cotangent.tree": tree,
      "cotangent.crc32": checksumOf(tree, arrays),
    };
    return safetensorsWith(
      { __metadata__, a: { dtype: "U8", shape: [3], data_offsets: [0, 3] } },
      3,
    );
  };
  expect(decodeCheckpoint(forge('["tensor","a"]')).shape).toEqual([3]);
  const deep = '["array",['.repeat(20_000) + "]]".repeat(20_000);
  for (const tree of ["{", '["array",[["tensor","a"],["tensor","a"]]]', '["weak","a"]', deep]) {
    expect(() => decodeCheckpoint(forge(tree))).toThrow(/malformed/);
  }
  fc.assert(
    fc.property(node, (tree) => void attempt(decodeCheckpoint, forge(JSON.stringify(tree)))),
    { numRuns },
  );
});
