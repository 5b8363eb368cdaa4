// What a file holds, in a form that can be compared with Python's account of it.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { loadNpy, loadNpz, loadSafetensors } from "cotangent/io";

export function load(path: string) {
  const bytes = readFileSync(path);
  if (path.endsWith(".npy")) return { "": loadNpy(bytes) };
  return path.endsWith(".npz") ? loadNpz(bytes) : loadSafetensors(bytes);
}

function mapValues(record, change) {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value)]));
}

export function contentsOf(tensors) {
  return mapValues(tensors, (tensor) => ({
    dtype: tensor.dtype,
    shape: tensor.shape,
    values: [...tensor.toTypedArray()],
  }));
}

/** Python's account of some files, with its text turned into numbers. */
export function fromPython(files) {
  const parse = (array) => ({ ...array, values: (array.values.match(/\S+/g) ?? []).map(Number) });
  return mapValues(files, (arrays) => mapValues(arrays, parse));
}

export function expectedIn(folder: string) {
  return fromPython(JSON.parse(readFileSync(join(folder, "expected.json"), "utf8")));
}
