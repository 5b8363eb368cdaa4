// Fashion-MNIST, by Han Xiao, Kashif Rasul and Roland Vollgraf of Zalando Research (2017).

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { np, random, type Tensor } from "cotangent";
import { UsageError } from "../support/example.ts";
import { readAll } from "../support/read.ts";

export const DEBIAN_FOLDER = "/usr/share/datasets/fashion-mnist";

const SIDE = 28;
const AREA = SIDE * SIDE;
const GARMENTS = [
  "T-shirt",
  "Trouser",
  "Pullover",
  "Dress",
  "Coat",
  "Sandal",
  "Shirt",
  "Sneaker",
  "Bag",
  "Ankle boot",
];

export interface Images {
  readonly pixels: Uint8Array;
  readonly labels: Uint8Array;
}

export interface DataSet {
  readonly classes: readonly string[];
  readonly training: Images;
  readonly test: Images;
}

export interface Batch {
  /** [count, 28, 28, 1], from 0 to 1. */
  images: Tensor;
  labels: Tensor;
}

export function batchOf({ pixels, labels }: Images, positions: readonly number[]): Batch {
  const images = new Float32Array(positions.length * AREA);
  for (const [at, position] of positions.entries()) {
    images.set(pixels.subarray(position * AREA, (position + 1) * AREA), at * AREA);
  }
  return {
    images: np.array(images, { shape: [positions.length, SIDE, SIDE, 1] }).div(255),
    labels: np.array(Int32Array.from(positions, (position) => labels[position])),
  };
}

export function loadFashion(folder: string): DataSet {
  const [training, test] = ["train", "t10k"].map((part) => {
    const pixels = readIdx(join(folder, `${part}-images-idx3-ubyte`), [SIDE, SIDE]);
    const labels = readIdx(join(folder, `${part}-labels-idx1-ubyte`), []);
    if (
      pixels.length !== labels.length * AREA ||
      labels.some((label) => label >= GARMENTS.length)
    ) {
      throw new UsageError(
        `The ${part} files in ${folder} must give each image one label, from 0 to 9.`,
      );
    }
    return { pixels, labels };
  });
  return { classes: GARMENTS, training, test };
}

/** An IDX file is a type, a rank, an extent for each axis, then the bytes. It may be gzipped. */
function readIdx(path: string, itemShape: readonly number[]): Uint8Array {
  const bytes = readMaybeZipped(path);
  const start = 8 + 4 * itemShape.length;
  const word = (at: number) => (bytes.length < start ? 0 : bytes.readUInt32BE(4 * at));
  const isWhole =
    word(0) === 0x801 + itemShape.length &&
    itemShape.every((extent, axis) => word(2 + axis) === extent) &&
    word(1) > 0 &&
    bytes.length === start + itemShape.reduce((size, extent) => size * extent, word(1));
  if (isWhole) return bytes.subarray(start);
  throw new UsageError(
    `${path} is not a whole IDX file of bytes shaped [${["count", ...itemShape].join(", ")}].`,
  );
}

function readMaybeZipped(path: string): Buffer {
  const found = [path, `${path}.gz`].find(existsSync);
  if (found === undefined) {
    throw new UsageError(
      `There is no ${path}, nor its .gz. Install Debian's dataset-fashion-mnist, or give --data ` +
        "a folder that holds Fashion-MNIST's four files.",
    );
  }
  try {
    return found === path ? readFileSync(found) : gunzipSync(readFileSync(found));
  } catch (error) {
    throw new UsageError(`Could not read ${found}: ${(error as Error).message}.`);
  }
}

/** A small stand-in that needs no files: noisy stripes, at one of ten angles. */
export async function makeStripes(): Promise<DataSet> {
  const [training, test] = await Promise.all([stripes(0, 1280), stripes(1, 200)]);
  return { classes: GARMENTS.map((_, label) => `${18 * label}°`), training, test };
}

async function stripes(seed: number, count: number): Promise<Images> {
  const [phases, noise] = random.split(random.key(seed));
  const labels = Uint8Array.from({ length: count }, (_, at) => at % 10);
  const angles = np.array(Array.from(labels), { shape: [count, 1, 1] }).mul(np.pi / 10);
  const [x, y] = np.meshgrid(np.arange(SIDE), np.arange(SIDE));
  const phase = random.uniform(phases, [count, 1, 1], { maxval: 2 * np.pi });
  const waves = np.sin(np.cos(angles).mul(x).add(np.sin(angles).mul(y)).add(phase));
  const pixels = waves
    .add(1)
    .mul(64)
    .add(random.uniform(noise, waves.shape, { maxval: 127 }));
  return { pixels: Uint8Array.from(await readAll(pixels)), labels };
}
