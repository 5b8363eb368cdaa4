// Reads and writes whole files, in the order of the calls.

import { expect } from "../arguments.ts";
import { builtins } from "./builtins.ts";
import { bytesOf } from "./bytes.ts";
import { replace } from "./replace.ts";

export function absolutePath(operation: string, path: string | URL): string {
  const { paths, urls } = builtins(operation);
  if (path instanceof URL && path.protocol === "file:") return urls.fileURLToPath(path);
  const isPath = typeof path === "string" && path !== "";
  expect(operation, isPath, "the first argument must be a path or a file: URL", path);
  return paths.resolve(path as string);
}

/** For each path that is being written, the end of its last write. */
const pending = new Map<string, Promise<unknown>>();

export async function readWhole(operation: string, path: string): Promise<Uint8Array> {
  await pending.get(path);
  // A plain view, since `slice` on Node's own Buffer does not copy.
  return bytesOf(await builtins(operation).files.readFile(path));
}

/** Writes to one path land in the order of their calls, whichever has its contents first. */
export function writeInTurn(
  operation: string,
  path: string,
  contents: Promise<Uint8Array>,
): Promise<void> {
  const before = pending.get(path);
  const written = Promise.all([contents, before]).then(([bytes]) =>
    replace(operation, path, bytes),
  );
  const ended: Promise<unknown> = Promise.allSettled([before, written]).then(
    () => pending.get(path) === ended && pending.delete(path),
  );
  pending.set(path, ended);
  return written;
}
