// Files that no honest writer would make.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const samples = fileURLToPath(new URL("samples/", import.meta.url));

export const sample = (name: string) => new Uint8Array(readFileSync(samples + name));

export function npyWith(header: string, dataBytes = 0) {
  const prefix = Buffer.from("\x93NUMPY\x01\x00\x00\x00", "latin1");
  prefix.writeUInt16LE(header.length, 8);
  return Buffer.concat([prefix, Buffer.from(header, "latin1"), Buffer.alloc(dataBytes)]);
}

export const dictionary = (descr: string, shape: string) =>
  `{'descr': '${descr}', 'fortran_order': False, 'shape': ${shape}, }`;

export function safetensorsWith(header: unknown, dataBytes = 0) {
  const text = Buffer.from(JSON.stringify(header));
  const prefix = Buffer.alloc(8);
  prefix.writeUInt32LE(text.length);
  return Buffer.concat([prefix, text, Buffer.alloc(dataBytes)]);
}

export function replaced(bytes: Uint8Array, from: string, to: string) {
  return Buffer.from(Buffer.from(bytes).toString("latin1").replaceAll(from, to), "latin1");
}
