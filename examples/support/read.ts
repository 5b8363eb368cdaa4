// Reads that work on every backend. A GPU's results must be awaited.

import { deviceGet, type Tensor } from "cotangent";

export async function read(scalar: Tensor): Promise<number> {
  return (await deviceGet(scalar)).item();
}

/** The elements in row-major order. */
export async function readAll(tensor: Tensor): Promise<number[]> {
  return Array.from((await deviceGet(tensor)).toTypedArray());
}
