import { isLeft, right } from "fp-ts/Either";
import { parseJson } from "./bytes.ts";
import { describeTree } from "./describe-tree.ts";
import { absolutePath, readWhole, writeInTurn } from "./disk.ts";
import { invalid, orThrow, type Parsed, quote, unsupported } from "./fault.ts";
import { checksumOf, FIELDS, VERSION } from "./nodes.ts";
import { type Bytes, checkBytes } from "./options.ts";
import { restoreTree } from "./restore-tree.ts";
import { type Contents, parseSafetensors, writeSafetensors } from "./safetensors-layout.ts";
import type { StoredArray } from "./stored.ts";

/**
 * Saves a tree: parameters, optimiser state, keys, counters and all. The file is replaced in one
 * step, so a crash leaves the last checkpoint whole. Tensors on a device are fetched first.
 *
 * @example
 * ```ts
 * import { np, random } from "cotangent";
 * import { loadCheckpoint, saveCheckpoint } from "cotangent/io";
 *
 * const state = { weights: np.ones([3]), key: random.key(0), step: 100 };
 * await saveCheckpoint("run.safetensors", state);
 * (await loadCheckpoint<typeof state>("run.safetensors")).step; // 100
 * ```
 */
export async function saveCheckpoint(path: string | URL, tree: unknown): Promise<void> {
  const operation = "saveCheckpoint";
  return writeInTurn(operation, absolutePath(operation, path), encode(operation, tree));
}

/** The tree that `saveCheckpoint` saved, on the host. `Tree` is your word for its type. */
export async function loadCheckpoint<Tree = unknown>(path: string | URL): Promise<Tree> {
  const operation = "loadCheckpoint";
  const file = absolutePath(operation, path);
  return decode(`${operation} of ${file}`, await readWhole(operation, file)) as Tree;
}

/**
 * The bytes that `saveCheckpoint` would write, for a browser or a store that is not a disk.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 * import { decodeCheckpoint, encodeCheckpoint } from "cotangent/io";
 *
 * const state = { weights: np.ones([3]), step: 100 };
 * decodeCheckpoint<typeof state>(await encodeCheckpoint(state)).step; // 100
 * ```
 */
export function encodeCheckpoint(tree: unknown): Promise<Uint8Array<ArrayBuffer>> {
  return encode("encodeCheckpoint", tree);
}

/** The tree in a checkpoint's bytes. */
export function decodeCheckpoint<Tree = unknown>(bytes: Bytes): Tree {
  const operation = "decodeCheckpoint";
  return decode(operation, checkBytes(operation, bytes)) as Tree;
}

async function encode(operation: string, tree: unknown): Promise<Uint8Array<ArrayBuffer>> {
  const { root, arrays } = await describeTree(operation, tree);
  const text = JSON.stringify(root);
  return writeSafetensors(operation, arrays, {
    [FIELDS.version]: VERSION,
    [FIELDS.tree]: text,
    [FIELDS.checksum]: checksumOf(text, arrays),
  });
}

function decode(operation: string, file: Uint8Array): unknown {
  const contents = orThrow(operation, parseSafetensors(file));
  const { root, arrays } = orThrow(operation, verify(contents));
  return restoreTree(operation, root, arrays);
}

function verify(contents: Contents): Parsed<{ root: unknown; arrays: Map<string, StoredArray> }> {
  const { [FIELDS.version]: version, [FIELDS.tree]: tree = "" } = contents.metadata;
  if (version === undefined) {
    return invalid("this safetensors file is not a checkpoint. Read it with loadSafetensors.");
  }
  if (version !== VERSION) {
    return unsupported(
      `the checkpoint is of version ${quote(version)}, and this release reads version ${VERSION}. ` +
        "Upgrade Cotangent.",
    );
  }
  const arrays = new Map<string, StoredArray>();
  for (const [name, array] of contents.arrays) {
    if (isLeft(array)) return array;
    arrays.set(name, array.right);
  }
  return checksumOf(tree, arrays) === contents.metadata[FIELDS.checksum]
    ? right({ root: parseJson(tree), arrays })
    : invalid("the checkpoint is damaged: its contents do not match their checksum.");
}
