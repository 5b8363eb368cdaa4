import { jit, np } from "cotangent";
import {
  loadNpy,
  loadNpz,
  loadSafetensors,
  safetensorsMetadata,
  saveNpy,
  saveNpz,
  saveSafetensors,
} from "cotangent/io";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { failure } from "../support/errors.ts";
import { contentsOf, expectedIn, load } from "./contents.ts";
import { dictionary, npyWith, replaced, safetensorsWith, sample, samples } from "./forge.ts";

describe("what Python wrote", () => {
  test.each(Object.entries(expectedIn(`${samples}python`)))(
    "%s is read exactly, and survives every writer",
    (name, expected) => {
      const tensors = load(`${samples}python/${name}`);
      const copies = [
        tensors,
        loadNpz(saveNpz(tensors)),
        loadNpz(saveNpz(tensors, { compressed: true })),
        loadSafetensors(saveSafetensors(tensors)),
      ];
      for (const copy of copies) expect(contentsOf(copy)).toEqual(expected);
    },
  );

  test("saveNpy gives NumPy's own bytes", () => {
    const cube = np.arange(24).astype("float32").reshape(2, 3, 4);
    expect(saveNpy(cube)).toEqual(sample("python/version-1.npy"));
  });

  test("the zip64 sample has a zip64 directory", () => {
    expect(Buffer.from(sample("python/zip64.npz")).includes("PK\x06\x06")).toBe(true);
  });

  test("__proto__ is just a key", () => {
    const tensors = loadNpz(sample("python/names.npz"));
    expect(Object.keys(tensors)).toContain("__proto__");
    expect(Object.getPrototypeOf(tensors)).toBe(Object.prototype);
  });

  test.each([
    ["pickled", /"pickled".*pickled Python objects/],
    ["complex", /complex numbers/],
    ["text", /holds text/],
    ["dates", /holds dates/],
    ["fields", /named fields/],
    ["bfloat16", /bfloat16, save them/],
    ["int64", /2147483648 does not fit int32/],
    ["negative", /-2147483649 does not fit int32/],
    ["uint64", /18446744073709551615 does not fit uint32/],
  ])("%s is refused by name", (name, message) => {
    const read = () => loadNpz(sample("python/refused/mixed.npz"), { names: [name] });
    expect(read).toThrow(failure("unsupported", message));
  });

  test("names picks the readable arrays out, and reports those that are missing", () => {
    const bytes = sample("python/refused/mixed.npz");
    expect(loadNpz(bytes, { names: ["fine"] }).fine.toArray()).toEqual([0, 1, 2, 3]);
    expect(() => loadNpz(bytes, { names: ["fine", "toString"] })).toThrow(
      failure("invalid-file", /lacks "toString". It holds "fine"/),
    );
  });

  test("metadata is read and written", () => {
    expect(safetensorsMetadata(sample("python/types.safetensors"))).toEqual({ format: "np" });
    expect(safetensorsMetadata(saveSafetensors({}, { metadata: { a: "∂" } }))).toEqual({ a: "∂" });
  });
});

test("bytes may be unaligned or a bare buffer, and are copied", () => {
  const file = saveNpy([1.5, 2.5]);
  const shifted = Buffer.concat([Buffer.alloc(3), file]).subarray(3);
  const tensors = [loadNpy(shifted), loadNpy(file.buffer)];
  shifted.fill(0);
  file.fill(0);
  for (const tensor of tensors) expect(tensor.toArray()).toEqual([1.5, 2.5]);
});

test("an array that inflates in many pieces is whole", () => {
  const data = Float64Array.from({ length: 100_000 }, (_, at) => (at % 7 ? 0 : Math.sin(at)));
  const copy = loadNpz(saveNpz({ data }, { compressed: true })).data.toTypedArray();
  expect(Buffer.compare(Buffer.from(copy.buffer), Buffer.from(data.buffer))).toBe(0);
});

test("headers from Python 2 and other writers are read, and any true byte is 1", () => {
  const file = npyWith(`{"shape":(1L,2L),"fortran_order":False,"descr":"b1"}\n`, 2).fill(7, 64);
  expect([...loadNpy(file).toTypedArray()]).toEqual([0, 1]);
});

test("folders in an archive are passed over", () => {
  const bytes = zipSync({
    data: { "x.npy": saveNpy(1) },
    "__MACOSX/data/._x.npy": new Uint8Array(4),
  });
  expect(Object.keys(loadNpz(bytes))).toEqual(["data/x"]);
});

describe("bad files", () => {
  const [npy, npz] = [saveNpy([1, 2]), saveNpz({ a: [1, 2], b: [3, 4] })];
  const entry = (start, end, dtype = "U8") => ({
    dtype,
    shape: [end - start],
    data_offsets: [start, end],
  });
  const withFlag = (offset, value) => {
    const copy = Buffer.from(npz);
    copy[copy.indexOf("PK\x01\x02") + offset] = value;
    return copy;
  };

  test.each([
    ["invalid-file", /truncated: the array needs 16 bytes, and 15/, loadNpy, npy.subarray(0, -1)],
    ["invalid-file", /truncated: the header/, loadNpy, npy.subarray(0, 40)],
    ["invalid-file", /144 bytes follow/, loadNpy, Buffer.concat([npy, npy])],
    ["invalid-file", /for loadNpz/, loadNpy, npz],
    ["invalid-file", /no dictionary/, loadNpy, npyWith("{'descr': __import__('os')}")],
    ["invalid-file", /whole numbers/, loadNpy, npyWith(dictionary("<f4", "(-1,)"))],
    ["unsupported", /version is 4.0/, loadNpy, npy.with(6, 4)],
    ["limit-exceeded", /header claims/, loadNpy, npy.with(6, 2)],
    ["limit-exceeded", /elements/, loadNpy, npyWith(dictionary("<f4", "(99999, 99999)"))],
    ["limit-exceeded", /65 axes/, loadNpy, npyWith(dictionary("<f4", `(${"1,".repeat(65)})`), 4)],
    ["invalid-file", /truncated/, loadNpz, npz.subarray(0, -1)],
    ["invalid-file", /use loadNpy/, loadNpz, npy],
    ["invalid-file", /"a".*checksum/, loadNpz, replaced(npz, "\xf0\x3f", "\xf1\x3f")],
    ["invalid-file", /two arrays named "a"/, loadNpz, replaced(npz, "b.npy", "a.npy")],
    ["unsupported", /encrypted/, loadNpz, withFlag(8, 1)],
    ["unsupported", /method 12/, loadNpz, withFlag(10, 12)],
    ["invalid-file", /torch.save/, loadSafetensors, npz],
    [
      "invalid-file",
      /truncated: the data/,
      loadSafetensors,
      safetensorsWith({ a: entry(0, 4) }, 3),
    ],
    [
      "invalid-file",
      /overlap/,
      loadSafetensors,
      safetensorsWith({ a: entry(0, 4), b: entry(2, 4) }, 4),
    ],
    [
      "invalid-file",
      /needs 16 bytes/,
      loadSafetensors,
      safetensorsWith({ a: entry(0, 4, "F32") }, 4),
    ],
    [
      "unsupported",
      /"F8_E4M3"/,
      loadSafetensors,
      safetensorsWith({ a: entry(0, 4, "F8_E4M3") }, 4),
    ],
    ["limit-exceeded", /header claims/, loadSafetensors, safetensorsWith({}).fill(1, 4, 5)],
  ])("%s: %s", (code, message, read, bytes) => {
    expect(() => read(bytes)).toThrow(failure(code, message));
  });

  test("maxBytes counts all the arrays, once widened", () => {
    const narrow = npyWith(dictionary("|u1", "(100,)"), 100);
    const files = [
      [loadNpy, narrow, 400],
      [loadNpz, zipSync({ "a.npy": narrow, "b.npy": narrow }), 800],
      [loadSafetensors, safetensorsWith({ a: entry(0, 100), b: entry(100, 200) }, 200), 800],
    ];
    for (const [read, bytes, size] of files) {
      expect(read(bytes, { maxBytes: size })).toBeDefined();
      expect(() => read(bytes, { maxBytes: size - 1 })).toThrow(
        failure("limit-exceeded", /maxBytes/),
      );
    }
  });

  test("a small archive that claims 4 GiB is refused from its header", () => {
    const header = npyWith(dictionary("|u1", `(${2 ** 30},)`));
    const bomb = Buffer.from(zipSync({ "a.npy": Buffer.concat([header, Buffer.alloc(2 ** 17)]) }));
    bomb.writeUInt32LE(header.length + 2 ** 30, bomb.indexOf("PK\x01\x02") + 24);
    expect(() => loadNpz(bomb)).toThrow(failure("limit-exceeded", /need 4294967296 bytes/));
  });
});

test.each([
  [/readFile/, () => loadNpy("data.npy")],
  [/no option "maxbytes"/, () => loadNpz(saveNpz({}), { maxbytes: 1 })],
  [/names must be an array/, () => loadNpz(saveNpz({}), { names: "x" })],
  [/plain object/, () => saveNpz(new Map([["x", 1]]))],
  [/NUL/, () => saveNpz({ "a\0b": 1 })],
  [/well-formed/, () => saveSafetensors({ "\ud800": 1 })],
  [/header's own name/, () => saveSafetensors({ __metadata__: 1 })],
  [/metadata must be/, () => saveSafetensors({}, { metadata: { step: 1 } })],
])("a bad argument is named: %s", (message, call) => {
  expect(call).toThrow(failure("invalid-argument", message));
});

test("a traced tensor cannot be saved", () => {
  expect(() => jit((x) => saveNpy(x))(1)).toThrow(failure("traced-read", /saveNpy/));
});

test("a name that loadNpz would pass over is refused when it is saved", () => {
  expect(() => saveNpz({ "__MACOSX/._x": 1 })).toThrow(failure("invalid-argument", /macOS/));
});
