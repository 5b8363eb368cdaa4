import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { cpu, jit, np, partials, setDefaultBackend } from "cotangent";
import { afterAll, expect, test } from "vitest";
import { exact, VISCOSITY } from "../../examples/burgers/exact.ts";
import { loadFashion } from "../../examples/lenet/data.ts";
import { exampleNames, runCommand } from "../../examples/support/runner.ts";
import { testInstance } from "../support/webgpu.ts";

const folder = mkdtempSync(join(tmpdir(), "cotangent-examples-"));
const run = (...args) => runCommand([...args, "--output", folder], () => {});

afterAll(() => rmSync(folder, { recursive: true }));

test.each(exampleNames())("the brief form of %s shows what it claims, and plots", async (name) => {
  const checks = await run(name, "--brief", "--threads", "1");
  expect(checks.length).toBeGreaterThan(0);
  expect(checks.filter(({ holds }) => !holds)).toEqual([]);
  expect(readFileSync(join(folder, `${name}.png`)).toString("latin1", 1, 4)).toBe("PNG");
});

test("--backend webgpu runs an example there", async (context) => {
  context.skip((await testInstance()) === undefined, "there is no WebGPU adapter");
  context.onTestFinished(() => setDefaultBackend(cpu()));
  const checks = await run("fit", "--backend", "webgpu");
  expect(checks.map(({ holds }) => holds)).toEqual(Array(7).fill(true));
  expect(() => jit(np.sin)(1).item()).toThrow(expect.objectContaining({ code: "device-read" }));
});

test("the list and the help name what there is", async () => {
  const lines = [];
  await runCommand([], (line) => lines.push(line));
  await runCommand(["lenet", "--help"], (line) => lines.push(line));
  expect(lines.join("\n")).toMatch(/burgers.*kalman.*--data.*--backend/s);
});

test.each([
  [["nothing"], /no example "nothing". Choose from burgers/],
  [["ode", "--epochs", "3"], /Unknown option '--epochs'/],
  [["ode", "--backend", "cuda"], /cpu or webgpu/],
  [["--brief", "ode"], /name comes before its options/],
  [["ode", "webgpu"], /npm run example -- NAME/],
  [["ode", "--threads", "x"], /--threads must be a whole number from 1, but is "x"/],
  [["ode", "--threads", "2", "--backend", "webgpu"], /only for --backend cpu/],
  [["lenet", "--brief", "--epochs", "many"], /--epochs must be a number/],
  [["lenet", "--data", join(folder, "absent")], /dataset-fashion-mnist/],
])("%j is refused", async (args, message) => {
  await expect(run(...args)).rejects.toThrow(message);
});

test("an output folder that is a file is refused", async () => {
  const file = join(folder, "taken");
  writeFileSync(file, "");
  await expect(runCommand(["ode", "--output", file], () => {})).rejects.toThrow(/--output must be/);
});

test("IDX files are read plain or gzipped, and refused if cut short", () => {
  const images = Buffer.concat([
    Buffer.from("00000803000000010000001c0000001c", "hex"),
    Buffer.alloc(784, 7),
  ]);
  for (const part of ["train", "t10k"]) {
    writeFileSync(join(folder, `${part}-images-idx3-ubyte.gz`), gzipSync(images));
    writeFileSync(
      join(folder, `${part}-labels-idx1-ubyte`),
      Buffer.from("000008010000000109", "hex"),
    );
  }
  const { pixels, labels } = loadFashion(folder).test;
  expect([pixels.length, pixels[0], ...labels]).toEqual([784, 7, 9]);
  writeFileSync(join(folder, "train-images-idx3-ubyte"), images.subarray(0, 500));
  expect(() => loadFashion(folder)).toThrow(/not a whole IDX file/);
});

test("the Cole–Hopf solution starts right, and obeys Burgers' equation in the shock too", () => {
  expect(exact(np.array([0.25, 0])).item()).toBeCloseTo(-Math.SQRT1_2, 12);
  const derivatives = jit(
    partials(exact, [
      [0, 0],
      [0, 1],
      [1, 0],
      [2, 0],
    ]),
  );
  for (const point of [
    [0.4, 0.2],
    [0.005, 0.5],
    [-0.02, 1],
  ]) {
    const [u, ut, ux, uxx] = derivatives(np.array(point)).map((each) => each.item());
    expect(Math.abs(ut + u * ux - VISCOSITY * uxx)).toBeLessThan(1e-8);
  }
});
