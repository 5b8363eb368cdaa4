import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  lstatSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { unwrap } from "@cotangent/core";
import { grad, jit, nn, np, optim, random, Tensor, tree } from "cotangent";
import {
  decodeCheckpoint,
  encodeCheckpoint,
  loadCheckpoint,
  loadSafetensors,
  saveCheckpoint,
  saveSafetensors,
} from "cotangent/io";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { failure } from "../support/errors.ts";
import { root } from "../support/process.ts";
import { testGpu } from "../support/webgpu.ts";
import { replaced, sample } from "./forge.ts";
import { VERSION_1 } from "./version-1.ts";

const gpu = await testGpu();
let folder: string;
let path: string;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "cotangent-io-"));
  path = join(folder, "run.safetensors");
});

afterEach(() => {
  vi.restoreAllMocks();
  rmSync(folder, { recursive: true });
});

/** A tree spelt out, since matchers cannot see inside a tensor. */
function spelt(node) {
  if (node instanceof Tensor) return [unwrap(node).type, node.toTypedArray()];
  if (typeof node !== "object" || node === null || ArrayBuffer.isView(node)) return node;
  const entries = node instanceof Map ? [...node] : Object.entries(node);
  return [
    Object.getPrototypeOf(node).constructor,
    new Map(entries.map(([key, value]) => [key, spelt(value)])),
  ];
}

test("the version 1 sample opens", () => {
  const restored = decodeCheckpoint(sample("checkpoint-1.safetensors"));
  expect(spelt(restored)).toStrictEqual(spelt(VERSION_1));
});

test.each([[VERSION_1], [np.array(2)], [7], [undefined], [[]]])(
  "tree %# comes back as it was",
  async (saved) => {
    await saveCheckpoint(path, saved);
    expect(spelt(await loadCheckpoint(pathToFileURL(path)))).toStrictEqual(spelt(saved));
    expect(readdirSync(folder)).toEqual(["run.safetensors"]);
  },
);

test("a checkpoint is a safetensors file whose names are paths", async () => {
  const bytes = await encodeCheckpoint({ layers: [{ bias: np.ones([2]) }], step: 3 });
  expect(Object.keys(loadSafetensors(bytes))).toEqual(["layers.0.bias"]);
});

test("a resumed run continues bit for bit", async () => {
  const net = nn.mlp([2, 8, 1], { activation: nn.tanh });
  const adam = optim.adam(0.01);
  const train = (start, steps) => {
    const step = jit(({ params, state, key, scale }) => {
      const [next, batch] = random.split(key);
      const x = random.normal(batch, [16, 2]).mul(scale);
      const loss = (each) =>
        net
          .apply(each, x)
          .sub(x.sum(1, { keepdims: true }))
          .pow(2)
          .mean();
      const [updates, after] = adam.update(grad(loss)(params), state, params);
      return {
        params: optim.applyUpdates(params, updates),
        state: after,
        key: next,
        scale: scale.mul(0.99),
      };
    });
    return Array.from({ length: steps }).reduce((run) => step(run), start);
  };
  const params = net.init(random.key(0));
  const start = { params, state: adam.init(params), key: random.key(1), scale: 1.1 };
  await saveCheckpoint(path, train(start, 10));
  expect(spelt(train(await loadCheckpoint(path), 10))).toStrictEqual(spelt(train(start, 20)));
});

test("a kill during a save leaves the last checkpoint whole", async () => {
  const source = `
    import { saveCheckpoint } from "./src/io.ts";
    for (let step = 1; ; step++) {
      await saveCheckpoint(process.argv[1], { step, data: new Float64Array(2 ** 20).fill(step) });
    }`;
  const hasDraft = () => readdirSync(folder).length > 1;
  await saveCheckpoint(path, { step: 0, data: new Float64Array(2 ** 20) });
  // A draft that is left behind proves that the kill came in the middle of a save.
  while (!hasDraft()) {
    const flags = ["--import=tsx", "--input-type=module", "--eval", source, path];
    const child = spawn(process.execPath, flags, { cwd: root, stdio: "inherit", timeout: 60_000 });
    const ended = once(child, "exit");
    while (!hasDraft() && child.exitCode === null && !child.killed) await setTimeout(1);
    child.kill("SIGKILL");
    expect(await ended).toEqual([null, "SIGKILL"]);
    const { step, data } = await loadCheckpoint(path);
    expect([data.length, data.every((value) => value === step)]).toEqual([2 ** 20, true]);
  }
});

test("a save deletes the drafts that an earlier process left, and nothing else", async () => {
  const others = ["run.safetensors.notes.partial", "sun.safetensors.0123abcd.partial"];
  const recent = "run.safetensors.89abcdef.partial";
  const before = new Date(performance.timeOrigin - 5000);
  for (const name of ["run.safetensors.0123abcd.partial", recent, ...others]) {
    writeFileSync(join(folder, name), "");
    if (name !== recent) utimesSync(join(folder, name), before, before);
  }
  await saveCheckpoint(path, 1);
  expect(readdirSync(folder).sort()).toEqual(["run.safetensors", recent, ...others]);
});

test("a save whose draft another process deletes writes it again", async () => {
  const files = process.getBuiltinModule("node:fs/promises");
  const { rename } = files;
  vi.spyOn(files, "rename").mockImplementationOnce((draft, target) => {
    rmSync(draft);
    return rename(draft, target);
  });
  await saveCheckpoint(path, 1);
  expect([await loadCheckpoint(path), readdirSync(folder).length]).toEqual([1, 1]);
});

test("a link to a file that is yet to be made is followed, and the umask cuts no mode", async () => {
  const target = join(folder, "store", "state");
  symlinkSync(join("store", "state"), path);
  await saveCheckpoint(path, 1);
  chmodSync(target, 0o666);
  await saveCheckpoint(path, 2);
  expect(await loadCheckpoint(target)).toBe(2);
  expect([lstatSync(path).isSymbolicLink(), statSync(target).mode & 0o777]).toEqual([true, 0o666]);
});

test("a save that fails keeps the old file, leaves nothing behind, and blocks no later one", async () => {
  await saveCheckpoint(path, 1);
  await expect(saveCheckpoint(path, { net: [{ activation: nn.relu }] })).rejects.toThrow(
    failure("invalid-argument", /"net.0.activation" cannot be saved: it is a function/),
  );
  const files = process.getBuiltinModule("node:fs/promises");
  vi.spyOn(files, "rename").mockRejectedValueOnce(new Error("ENOSPC"));
  await expect(saveCheckpoint(path, 2)).rejects.toThrow("ENOSPC");
  expect([await loadCheckpoint(path), readdirSync(folder).length]).toEqual([1, 1]);
  await saveCheckpoint(path, 3);
  expect(await loadCheckpoint(path)).toBe(3);
});

test.each([
  ["Symbol(rate)", { [Symbol("rate")]: 1 }],
  ["best", { losses: Object.assign([1, 2], { best: 1 }) }],
  ["0", Object.assign(new Map(), { 0: 1 })],
])("the property %s, which a tree passes over, is refused", (name, state) =>
  expect(saveCheckpoint(path, state)).rejects.toThrow(`the property "${name}" cannot be saved`),
);

test("saves that are not awaited land in order, each as the tree was at its call", async () => {
  const state = { step: 1, data: Float32Array.of(1) };
  const saves = [saveCheckpoint(path, np.zeros([2 ** 20])), saveCheckpoint(path, state)];
  state.step = state.data[0] = 2;
  expect(await loadCheckpoint(path)).toEqual({ step: 1, data: Float32Array.of(1) });
  await Promise.all(saves);
});

test("folders are made, and links and permissions are kept", async () => {
  const target = join(folder, "runs", "first", "state");
  await saveCheckpoint(target, 1);
  chmodSync(target, 0o600);
  symlinkSync(target, path);
  await saveCheckpoint(path, 2);
  expect(await loadCheckpoint(target)).toBe(2);
  expect([lstatSync(path).isSymbolicLink(), statSync(target).mode & 0o777]).toEqual([true, 0o600]);
  await expect(saveCheckpoint(folder, 1)).rejects.toThrow(/not a regular file/);
});

test("a class with private fields is restored through its registration", async () => {
  class Box {
    #content;
    constructor(content) {
      this.#content = content;
    }
    open = () => this.#content;
  }
  tree.register(Box, { flatten: (box) => box.open(), unflatten: (content) => new Box(content) });
  expect(
    decodeCheckpoint(await encodeCheckpoint(new Box(np.array(2))))
      .open()
      .item(),
  ).toBe(2);
});

test("what could not be restored is refused when it is saved", async () => {
  const [First, Second] = [class {}, class {}];
  tree.register(First, { name: "Twin" });
  tree.register(Second, { name: "Twin" });
  const cases = [
    [new First(), /shares the name "Twin"/],
    [new Date(), /instance of Date/],
    [Symbol(), /a symbol/],
    [new DataView(new ArrayBuffer(1)), /a DataView/],
  ];
  for (const [value, message] of cases) {
    await expect(encodeCheckpoint({ value })).rejects.toThrow(failure("invalid-argument", message));
  }
  await expect(saveCheckpoint({ step: 1 }, path)).rejects.toThrow(/must be a path/);
});

test("a file that cannot be restored says why", async () => {
  const bytes = await encodeCheckpoint({ step: 1200 });
  const cases = [
    [replaced(bytes, 'version":"1"', 'version":"2"'), "unsupported", /version "2".*Upgrade/],
    [replaced(bytes, "1200", "1201"), "invalid-file", /checksum/],
    [saveSafetensors({ x: 1 }), "invalid-file", /loadSafetensors/],
  ];
  for (const [file, code, message] of cases) {
    expect(() => decodeCheckpoint(file)).toThrow(failure(code, message));
  }
  vi.resetModules();
  const withNoClasses = await import("cotangent/io");
  expect(() => withNoClasses.decodeCheckpoint(sample("checkpoint-1.safetensors"))).toThrow(
    failure("tree-mismatch", /tree.register\(TheClass, { name: "sample.Line" }\)/),
  );
});

test("with no file system, the error names the functions that need none", async () => {
  vi.stubGlobal("process", undefined);
  const saving = saveCheckpoint(path, 1);
  vi.unstubAllGlobals();
  await expect(saving).rejects.toThrow(failure("unsupported", /encodeCheckpoint/));
});

test.runIf(gpu)("tensors on a device are fetched, and weak ones stay weak", async () => {
  const state = {
    weights: np.ones([3], { dtype: "float32" }),
    scale: np.array([0.5, 2]),
    key: random.key(1),
  };
  await saveCheckpoint(path, {
    ...jit((each) => tree.map((leaf) => leaf.add(leaf).sub(leaf), each), { backend: gpu })(state),
    step: 4,
  });
  expect(spelt(await loadCheckpoint(path))).toStrictEqual(spelt({ ...state, step: 4 }));
});
