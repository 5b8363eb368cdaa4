// Checks the file formats both ways against NumPy and safetensors. With --record, it also renews
// the samples that the tests keep.

import { deepStrictEqual } from "node:assert";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { np, type Tensor } from "cotangent";
import {
  encodeCheckpoint,
  safetensorsMetadata,
  saveNpy,
  saveNpz,
  saveSafetensors,
} from "cotangent/io";
import { contentsOf, expectedIn, fromPython, load } from "../../test/io/contents.ts";
import { pythonWith } from "../python.ts";

const python = pythonWith(["numpy", "safetensors", "ml_dtypes"]);
const local = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "cotangent-files-"));

function peer(...parameters: string[]): string {
  const options = { encoding: "utf8", maxBuffer: 2 ** 28 } as const;
  return execFileSync(python, [local("peer.py"), ...parameters], options);
}

/** Has Python read the tensors back from every format that we write. */
async function checkWriting(tensors: Record<string, Tensor>): Promise<void> {
  const single = { "": Object.values(tensors).at(-1) as Tensor };
  const files: [string, Uint8Array, Record<string, Tensor>][] = [
    ["one.npy", saveNpy(single[""]), single],
    ["stored.npz", saveNpz(tensors), tensors],
    ["compressed.npz", saveNpz(tensors, { compressed: true }), tensors],
    ["plain.safetensors", saveSafetensors(tensors, { metadata: { note: '"∂"\n' } }), tensors],
    ["checkpoint.safetensors", await encodeCheckpoint(tensors), tensors],
  ];
  for (const [name, bytes] of files) writeFileSync(join(scratch, name), bytes);
  const answer = JSON.parse(peer("read", ...files.map(([name]) => join(scratch, name))));
  const read = fromPython(answer.arrays);
  for (const [name, , written] of files) deepStrictEqual(read[name], contentsOf(written), name);
  for (const [name, metadata] of Object.entries(answer.metadata)) {
    deepStrictEqual(metadata, safetensorsMetadata(readFileSync(join(scratch, name))), name);
  }
}

try {
  for (const kind of ["samples", "large"]) {
    const isKept = kind === "samples" && process.argv.includes("--record");
    const folder = isKept ? local("../../test/io/samples/python") : join(scratch, kind);
    mkdirSync(folder, { recursive: true });
    peer(kind, folder);
    for (const [name, expected] of Object.entries(expectedIn(folder))) {
      const tensors = load(join(folder, name));
      deepStrictEqual(contentsOf(tensors), expected, name);
      await checkWriting(name.endsWith(".npy") ? { array: tensors[""] } : tensors);
      console.log(`${name}: read, written in every format, and read back by Python`);
    }
  }
  for (const tensor of [np.array(true), np.array(0.1), np.zeros([0]), np.arange(3)]) {
    await checkWriting({ tensor });
  }
} finally {
  rmSync(scratch, { recursive: true });
}
