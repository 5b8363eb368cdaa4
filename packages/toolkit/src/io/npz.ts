import type { Tensor, TensorLike } from "@cotangent/core/public";
import { zipSync } from "fflate";
import { chain, right } from "fp-ts/Either";
import { pipe } from "fp-ts/function";
import { expect, withDefaults } from "../arguments.ts";
import { checkFileSize, encodeText } from "./bytes.ts";
import { invalid, orThrow, type Parsed, quote, within } from "./fault.ts";
import { describeNpy, readNpy, writeNpy } from "./npy.ts";
import { MAX_NPY_HEADER_BYTES } from "./npy-header.ts";
import {
  type ArchiveOptions,
  type Bytes,
  checkArchiveOptions,
  checkBytes,
  namedEntries,
  select,
} from "./options.ts";
import { checkBudget, tensorBytes } from "./stored.ts";
import { listMembers, type Member, peek, unpack } from "./zip.ts";

/** Folders, and the notes that macOS adds when it zips one. */
const NOT_AN_ARRAY = /\/$|^__MACOSX\/(.*\/)?\._/;

export interface SaveNpzOptions {
  /** Deflates the arrays, as `numpy.savez_compressed` does. */
  readonly compressed?: boolean;
}

/**
 * The arrays in a NumPy `.npz` archive, by name.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 * import { loadNpz, saveNpz } from "cotangent/io";
 *
 * const bytes = saveNpz({ x: np.arange(3), y: np.ones([3]) }, { compressed: true });
 * loadNpz(bytes).x.toArray(); // [0, 1, 2]
 * ```
 */
export function loadNpz(bytes: Bytes, options?: ArchiveOptions): Record<string, Tensor> {
  const operation = "loadNpz";
  const archive = checkBytes(operation, bytes);
  const { maxBytes, names } = checkArchiveOptions(operation, options);
  const members = orThrow(operation, pipe(listMembers(archive), chain(byArrayName)));
  // Every header is read first, so that an archive past the limit is never unpacked.
  let needed = 0;
  const arrays = select(operation, members, names).map(([name, member]) => {
    const start = peek(member, MAX_NPY_HEADER_BYTES);
    const described = pipe(
      start,
      chain((first) => describeNpy(first, member.size)),
    );
    const header = orThrow(operation, within(name, described));
    needed = orThrow(operation, checkBudget(needed + tensorBytes(header), maxBytes));
    return { name, member, header };
  });
  return Object.fromEntries(
    arrays.map(({ name, member, header }) => {
      const tensor = pipe(
        unpack(member),
        chain((file) => readNpy(file, header)),
      );
      return [name, orThrow(operation, within(name, tensor))];
    }),
  );
}

function byArrayName(members: readonly Member[]): Parsed<Map<string, Member>> {
  const arrays = new Map<string, Member>();
  for (const member of members) {
    if (NOT_AN_ARRAY.test(member.name)) continue;
    const name = member.name.replace(/\.npy$/, "");
    if (arrays.has(name)) return invalid(`the archive holds two arrays named ${quote(name)}.`);
    arrays.set(name, member);
  }
  return right(arrays);
}

/**
 * The bytes of a NumPy `.npz` archive. The same tensors always give the same bytes.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 * import { loadNpz, saveNpz } from "cotangent/io";
 *
 * const bytes = saveNpz({ x: np.arange(3), y: [4, 5] });
 * loadNpz(bytes).y.toArray(); // [4, 5]
 * ```
 */
export function saveNpz(
  tensors: Readonly<Record<string, TensorLike>>,
  options?: SaveNpzOptions,
): Uint8Array<ArrayBuffer> {
  const operation = "saveNpz";
  const { compressed } = withDefaults(operation, options, { compressed: false });
  let size = 0;
  const files = namedEntries(operation, tensors).map(([name, tensor]) => {
    const [path, file] = [pathFor(operation, name), writeNpy(operation, tensor)];
    size += file.length;
    checkFileSize(operation, size);
    return [path, file] as const;
  });
  // Zip stores local time, so this is the same date in every zone.
  const mtime = new Date(1980, 0, 2);
  return zipSync(Object.fromEntries(files), { level: compressed ? 6 : 0, mtime });
}

function pathFor(operation: string, name: string): string {
  const [path, shown] = [`${name}.npy`, name.slice(0, 80)];
  const fits = !name.includes("\0") && encodeText(path).length <= 0xffff;
  expect(operation, fits, "a name in a zip archive is under 64 KiB and has no NUL", shown);
  expect(operation, !NOT_AN_ARRAY.test(path), "a name cannot be one of macOS's notes", shown);
  return path;
}
