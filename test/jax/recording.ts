import { readFileSync, writeFileSync } from "node:fs";
import { brotliCompressSync, brotliDecompressSync } from "node:zlib";
import type { Answer } from "./case.ts";

/** What JAX said, last time it was asked. */
export interface Recording {
  readonly version: string;
  /** The public functions of each of JAX's modules, under our name for the module. */
  readonly functions: Readonly<Record<string, readonly string[]>>;
  /** By the key of the case. */
  readonly answers: Readonly<Record<string, Answer>>;
}

const FILE = new URL("recording.json.br", import.meta.url);

export function readRecording(): Recording {
  return JSON.parse(brotliDecompressSync(readFileSync(FILE)).toString());
}

export function writeRecording(recording: Recording): void {
  writeFileSync(FILE, brotliCompressSync(JSON.stringify(recording)));
}
