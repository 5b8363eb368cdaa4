// Replaces a file in one step, by way of a draft beside it.

import { refuse } from "../arguments.ts";
import { type Builtins, builtins } from "./builtins.ts";

/** Another process that starts during a save may take its draft for abandoned, and delete it. */
const ATTEMPTS = 3;

/** A rename is atomic, so the path holds the old file or the new one at every instant. */
export async function replace(operation: string, path: string, bytes: Uint8Array): Promise<void> {
  const node = builtins(operation);
  const { files, paths } = node;
  // A file that is already there keeps its permissions, and a link to it stays a link.
  const target = await followLinks(node, path);
  const old = await files.stat(target).catch(() => undefined);
  if (old?.isFile() === false) refuse(operation, `${path} exists, and is not a regular file.`);
  await files.mkdir(paths.dirname(target), { recursive: true });
  await removeAbandonedDrafts(node, target);
  for (let attempt = 1; ; attempt++) {
    try {
      await writeAndRename(node, target, bytes, old?.mode);
      return await syncFolder(node, paths.dirname(target));
    } catch (error) {
      if (!isMissing(error) || attempt === ATTEMPTS) throw error;
    }
  }
}

function isMissing(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === "ENOENT";
}

/** Where the path leads, even if a link names a file that is yet to be made. */
async function followLinks(node: Builtins, path: string): Promise<string> {
  const { files, paths } = node;
  try {
    return await files.realpath(path);
  } catch (error) {
    const link = isMissing(error) ? await files.readlink(path).catch(() => undefined) : undefined;
    if (link === undefined) return path;
    // Joined as text, since only the file system knows where ".." leads.
    return followLinks(
      node,
      paths.isAbsolute(link) ? link : paths.dirname(path) + paths.sep + link,
    );
  }
}

const DRAFT_SUFFIX = /^\.[0-9a-f]{8}\.partial$/;

/** Those that killed saves left, known by being older than this process. It never fails a save. */
async function removeAbandonedDrafts({ files, paths }: Builtins, target: string): Promise<void> {
  const [folder, name] = [paths.dirname(target), paths.basename(target)];
  const entries = await files.readdir(folder).catch(() => []);
  const removals = entries
    .filter((entry) => entry.startsWith(name) && DRAFT_SUFFIX.test(entry.slice(name.length)))
    .map(async (entry) => {
      const draft = paths.join(folder, entry);
      if ((await files.stat(draft)).mtimeMs < performance.timeOrigin) await files.unlink(draft);
    });
  await Promise.allSettled(removals);
}

async function writeAndRename(
  { files }: Builtins,
  target: string,
  bytes: Uint8Array,
  mode: number | undefined,
): Promise<void> {
  const draft = `${target}.${crypto.randomUUID().slice(0, 8)}.partial`;
  const handle = await files.open(draft, "wx", mode);
  try {
    try {
      // The umask has cut the mode that `open` was given. Some mounts keep no modes at all.
      if (mode !== undefined) await handle.chmod(mode).catch(() => {});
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
}

/** This makes a rename outlast a power cut. Windows and some mounts cannot sync a folder. */
async function syncFolder({ files }: Builtins, folder: string): Promise<void> {
  const directory = await files.open(folder, "r").catch(() => undefined);
  await directory?.sync().catch(() => {});
  await directory?.close();
}
