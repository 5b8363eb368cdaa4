// Node's modules, found at run time and not imported, so that a browser bundle can hold their users.

import { refuse } from "../arguments.ts";

export interface Builtins {
  readonly files: typeof import("node:fs/promises");
  readonly paths: typeof import("node:path");
  readonly urls: typeof import("node:url");
}

export function builtins(operation: string): Builtins {
  if (globalThis.process?.getBuiltinModule === undefined) {
    const why = "there is no file system here. Use encodeCheckpoint and decodeCheckpoint.";
    refuse(operation, why, "unsupported");
  }
  return {
    files: process.getBuiltinModule("node:fs/promises"),
    paths: process.getBuiltinModule("node:path"),
    urls: process.getBuiltinModule("node:url"),
  };
}
