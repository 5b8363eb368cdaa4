// Files, where there are any. Nothing here is imported from Node, so a browser bundle can hold it.

import { expect, refuse } from "../arguments.ts";
import { bytesOf } from "./bytes.ts";

function builtins(operation: string) {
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

/** A rename is atomic, so the path holds the old file or the new one at every instant. */
async function replace(operation: string, path: string, bytes: Uint8Array): Promise<void> {
  const { files, paths } = builtins(operation);
  // A file that is already there keeps its permissions, and a link to it stays a link.
  const target = await files.realpath(path).catch(() => path);
  const old = await files.stat(target).catch(() => undefined);
  if (old?.isFile() === false) refuse(operation, `${path} exists, and is not a regular file.`);
  const folder = paths.dirname(target);
  await files.mkdir(folder, { recursive: true });
  const draft = `${target}.${crypto.randomUUID().slice(0, 8)}.partial`;
  const handle = await files.open(draft, "wx", old?.mode);
  try {
    try {
      await handle.writeFile(bytes);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await files.rename(draft, target);
  } catch (error) {
    await files.rm(draft, { force: true });
    throw error;
  }
  // This makes the rename outlast a power cut. Windows and some mounts cannot sync a folder.
  const directory = await files.open(folder, "r").catch(() => undefined);
  await directory?.sync().catch(() => {});
  await directory?.close();
}
