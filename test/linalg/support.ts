import { np, tree } from "cotangent";
import { expect } from "vitest";

/** Seeded entries in (−1, 1) that float32 holds exactly. */
export function noise(shape, seed = 1) {
  let state = 12_345 + 7919 * seed;
  const length = shape.reduce((size, extent) => size * extent, 1);
  const data = Float64Array.from({ length }, () => {
    state = (state * 48_271) % 2_147_483_647;
    return ((state % 2047) - 1023) / 1024;
  });
  return np.array(data, { shape });
}

export const flip = (a) => np.swapaxes(a, -1, -2);

/** Well conditioned, with eigenvalues and singular values that lie well apart. */
export function separated(shape, seed = 1) {
  const [rows, columns] = shape.slice(-2);
  const ladder = Array.from({ length: rows * columns }, (_, at) => {
    const [row, column] = [Math.floor(at / columns), at % columns];
    return row === column ? 3 * (row + 1) : 0;
  });
  return noise(shape, seed).add(np.array(ladder, { shape: [rows, columns] }));
}

/** The same with its rows in reverse, so that elimination has to exchange them. */
export const shuffled = (shape, seed = 1) => np.flip(separated(shape, seed), -2);

export function ofRank(rank, rows, columns, seed = 1) {
  return noise([rows, rank], seed).matmul(noise([rank, columns], seed + 1));
}

/** Each finite entry within `tolerance` of the largest in its tensor, or of 1; the rest exactly. */
export function expectClose(actual, expected, tolerance = 1e-12) {
  const isTensors = [expected].flat(Infinity).some((leaf) => typeof leaf !== "number");
  const wanted = isTensors ? tree.leaves(expected) : [np.array(expected)];
  const found = tree.leaves(actual);
  expect(found.map((leaf) => leaf.shape)).toEqual(wanted.map((leaf) => leaf.shape));
  for (const [index, leaf] of wanted.entries()) {
    const [x, y] = [found[index], leaf].map((each) => Array.from<number>(each.toTypedArray()));
    const scale = y
      .filter(Number.isFinite)
      .reduce((most, each) => Math.max(most, Math.abs(each)), 1);
    const off = y.findIndex(
      (each, at) => !(Object.is(x[at], each) || Math.abs(x[at] - each) <= tolerance * scale),
    );
    expect(off, `result ${index} has ${x[off]} for ${y[off]}`).toBe(-1);
  }
}
