import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { np } from "cotangent";
import { saveCheckpoint, saveNpz } from "cotangent/io";
import { afterAll, expect, test } from "vitest";
import { findBox, findMode, makeCavity } from "../../examples/maxwell/box.ts";
import { LIGHT_SPEED, nondimensionalise, unitsOf } from "../../examples/maxwell/cavity.ts";
import { survey } from "../../examples/maxwell/distance.ts";
import { residuals } from "../../examples/maxwell/field.ts";
import { runCommand } from "../../examples/support/runner.ts";

const folder = mkdtempSync(join(tmpdir(), "cotangent-maxwell-"));
const run = (...args) =>
  runCommand(["maxwell", "--brief", "--threads", "1", "--output", folder, ...args], () => {});
const small = await makeCavity([3, 2, 1], [1, 2, 1], 500);
const close = (values, digits = 5) => values.map((value) => expect.closeTo(value, digits));

function write(arrays) {
  const path = join(folder, "cavity.npz");
  const present = Object.entries(arrays).filter(([, array]) => array !== undefined);
  writeFileSync(path, saveNpz(Object.fromEntries(present)));
  return path;
}

afterAll(() => rmSync(folder, { recursive: true }));

test("it solves a file's box, far from the origin, and loads the networks to the same result", async () => {
  const cavity = await makeCavity([2, 3, 2.5], [0, 1, 1], 8000);
  const move = (point) => point.map((each) => each + 1e6);
  const { coords, source_position } = cavity;
  const data = write({
    ...cavity,
    coords: coords.map(move),
    source_position: move(source_position),
  });
  const trained = await run("--data", data);
  expect(trained.map(({ holds }) => holds)).toEqual([true, true, true]);

  const saved = join(folder, "maxwell.safetensors");
  const picture = join(folder, "maxwell.png");
  rmSync(picture);
  expect(await run("--data", data, "--load", saved)).toEqual(trained.slice(1));
  expect(readFileSync(picture).toString("latin1", 1, 4)).toBe("PNG");
  await expect(run("--load", saved)).rejects.toThrow(/is for another cavity/);
});

test("the residuals are Ampère's, Faraday's and both of Gauss's laws", () => {
  // Row i holds the derivatives of (E, B)[i] by x, y, z and t. Squares make every sum distinct.
  const slopes = np.arange(24).reshape(6, 4).pow(2).astype("float64");
  const found = residuals((event) => slopes.matmul(event), np.array([1, 2, 3, 4]));
  const curlE = [81 - 36, 4 - 64, 16 - 1];
  const curlB = [441 - 324, 196 - 400, 256 - 169];
  expect(found.toArray()).toEqual([
    ...[9, 49, 121].map((rate, axis) => rate - curlB[axis]),
    ...[225, 361, 529].map((rate, axis) => rate + curlE[axis]),
    0 + 25 + 100,
    144 + 289 + 484,
  ]);
});

test("the inside, the walls and their normals follow from a distance alone", async () => {
  const ball = (points) => np.linalg.norm(points, -1).sub(0.5);
  const { inside, walls, normals } = await survey(ball, [1, 1, 1], 2000);
  expect(ball(inside).max().item()).toBeLessThan(0);
  expect(np.abs(ball(walls)).max().item()).toBeLessThan(1e-6);
  expect(
    np
      .abs(normals.sub(walls.mul(2)))
      .max()
      .item(),
  ).toBeLessThan(1e-6);
});

test("B is scaled by c, to the size of E", () => {
  const cavity = { ...small, B0: small.B0.map(() => [0, 200 / LIGHT_SPEED, 0]) };
  const { initial, source } = nondimensionalise(cavity, unitsOf(cavity));
  expect(initial.get(0).toArray().slice(3)).toEqual(close([0, 1, 0]));
  expect(source.signal.get(0).item()).toBeCloseTo(small.source_signal[0] / 200, 6);
});

test("a box and its mode are recognised, and nothing else is", () => {
  const box = findBox(small);
  expect(findMode(small, box)).toEqual({
    low: close([0, 0, 0]),
    sides: close([3, 2, 1]),
    orders: [1, 2, 1],
    amplitudes: close([100, -50 / 3, -50 / 3]),
  });
  expect(
    findMode({ ...small, E0: small.E0.map(([x, y, z]) => [x + 5, y, z]) }, box),
  ).toBeUndefined();
  expect(findMode({ ...small, B0: small.B0.map(() => [0, 1e-7, 0]) }, box)).toBeUndefined();
  const sdf = small.coords.map(([x, y, z]) => Math.hypot(x - 1, y - 1, z - 0.5) - 0.5);
  expect(findBox({ ...small, sdf })).toBeUndefined();
});

test.each([
  [{ sdf: undefined, t: undefined }, /sdf is missing.*\(500\).*t is missing/s],
  [{ E0: small.E0.slice(1) }, /E0 must have shape \(500, 3\), but has \(499, 3\)/],
  [{ source_position: [1, 2] }, /source_position must have shape \(3\), but has \(2\)/],
  [{ source_signal: [1, 2] }, /source_signal must have shape \(64\)/],
  [{ source_orientation: [Number.NaN, 0, 0] }, /source_orientation must hold finite numbers/],
  [{ source_orientation: [0, 0, 0] }, /source_orientation must not be zero/],
  [{ sdf: small.sdf.map(Math.abs) }, /sdf must be negative somewhere/],
  [{ t: [...small.t].reverse() }, /t must rise/],
])("faulty file %# is refused by name", async (change, message) => {
  await expect(run("--data", write({ ...small, ...change }))).rejects.toThrow(message);
});

test.each([
  [["--data", join(folder, "absent.npz")], /Cannot read .*absent\.npz/],
  [["--data", "any.npz", "--mode", "0,1,1"], /cannot go with --data/],
  [["--size", "1,0,1"], /--size must be three lengths/],
  [["--mode", "1,0,1"], /--mode must be three orders/],
  [["--steps", "0.5"], /--steps must be a whole number/],
  [["--load", "any", "--steps", "5"], /cannot go with --load/],
  [["--load", join(folder, "absent")], /Cannot load .*absent/],
])("faulty options %# are refused", async (args, message) => {
  await expect(run(...args)).rejects.toThrow(message);
});

test("a checkpoint of something else is refused", async () => {
  const path = join(folder, "other.safetensors");
  await saveCheckpoint(path, { weight: np.ones([2]) });
  await expect(run("--load", path)).rejects.toThrow(/lacks the two networks/);
});
