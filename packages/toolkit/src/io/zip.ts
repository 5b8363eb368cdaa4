// Reads zip archives. fflate inflates, but its own reader verifies no checksum and lets one member
// replace another of the same name, and either would pass on wrong numbers in silence.

import { Inflate } from "fflate";
import { isLeft, right } from "fp-ts/Either";
import { crc32, decodeText, readUint64, viewOf } from "./bytes.ts";
import { invalid, type Parsed, quote, unsupported } from "./fault.ts";

export interface Member {
  readonly name: string;
  readonly flags: number;
  readonly method: number;
  readonly checksum: number;
  /** Unpacked, as the archive claims. */
  readonly size: number;
  readonly packed: Uint8Array;
}

const SIGNATURES = {
  local: 0x04034b50,
  entry: 0x02014b50,
  end: 0x06054b50,
  end64: 0x06064b50,
  locator64: 0x07064b50,
};
const [STORED, DEFLATED] = [0, 8];
const ENCRYPTED = 1;
/** A 32-bit field with this value has its true one in the zip64 extension. */
const ESCAPE = 0xffffffff;
/** Deflate expands about a thousandfold at most, so a piece this small cannot flood the memory. */
const PIECE_BYTES = 2 ** 14;

const damaged = (part: string) => invalid(`the zip archive is damaged: ${part}.`);

function hasRecord(view: DataView, offset: number, length: number, signature: number): boolean {
  const isInside = offset >= 0 && offset + length <= view.byteLength;
  return isInside && view.getUint32(offset, true) === signature;
}

export function listMembers(archive: Uint8Array): Parsed<Member[]> {
  const directory = findDirectory(viewOf(archive));
  if (isLeft(directory)) return directory;
  const { count, start, size } = directory.right;
  const members: Member[] = [];
  let offset = start;
  while (offset < start + size) {
    const entry = parseEntry(archive, offset);
    if (isLeft(entry)) return entry;
    members.push(entry.right.member);
    offset = entry.right.next;
  }
  // Members that shared their bytes would let a small file cost any amount of time.
  if (members.reduce((total, { packed }) => total + packed.length, 0) > archive.length) {
    return damaged("its members overlap");
  }
  return members.length === count ? right(members) : damaged("its directory is incomplete");
}

function findDirectory(view: DataView): Parsed<{ count: number; start: number; size: number }> {
  const last = view.byteLength - 22;
  // A comment of up to 65,535 bytes may follow the last record.
  for (let end = last; end >= Math.max(0, last - 0xffff); end--) {
    if (!hasRecord(view, end, 22, SIGNATURES.end)) continue;
    if (!hasRecord(view, end - 20, 20, SIGNATURES.locator64)) {
      const [size, start] = [12, 16].map((field) => view.getUint32(end + field, true));
      return right({ count: view.getUint16(end + 10, true), size, start });
    }
    const end64 = readUint64(view, end - 12);
    if (!hasRecord(view, end64, 56, SIGNATURES.end64)) return damaged("its zip64 record is lost");
    const [count, size, start] = [32, 40, 48].map((field) => readUint64(view, end64 + field));
    return right({ count, size, start });
  }
  return hasRecord(view, 0, 4, SIGNATURES.local)
    ? invalid("the file is truncated: the directory that ends a zip archive is missing.")
    : invalid("this is not a .npz file, which is a zip archive. For one array, use loadNpy.");
}

function parseEntry(archive: Uint8Array, offset: number): Parsed<{ member: Member; next: number }> {
  const view = viewOf(archive);
  if (!hasRecord(view, offset, 46, SIGNATURES.entry)) return damaged("its directory is unreadable");
  const short = (field: number) => view.getUint16(offset + field, true);
  const long = (field: number) => view.getUint32(offset + field, true);
  const nameEnd = offset + 46 + short(28);
  const nameBytes = archive.subarray(offset + 46, nameEnd);
  const name = decodeText(nameBytes);
  if (name === undefined) return unsupported("the name of a member of the archive is not UTF-8.");
  const wide = zip64Fields(archive.subarray(nameEnd, nameEnd + short(30)));
  const [size, packedSize, local] = [24, 20, 42]
    .map(long)
    .map((value) => (value === ESCAPE ? (wide.shift() ?? value) : value));
  const packed = contentsAt(archive, local, nameBytes);
  if (packed === undefined || packed.length < packedSize) {
    return damaged(`${quote(name)} is not where the directory says`);
  }
  const details = { flags: short(8), method: short(10), checksum: long(16) };
  const member = { name, size, packed: packed.subarray(0, packedSize), ...details };
  return right({ member, next: nameEnd + short(30) + short(32) });
}

/** All that follows a local header. No checksum covers a name, so its two copies must agree. */
function contentsAt(archive: Uint8Array, local: number, name: Uint8Array): Uint8Array | undefined {
  const view = viewOf(archive);
  if (!hasRecord(view, local, 30, SIGNATURES.local)) return undefined;
  const [nameLength, extraLength] = [26, 28].map((field) => view.getUint16(local + field, true));
  const agrees =
    nameLength === name.length && name.every((byte, at) => byte === archive[local + 30 + at]);
  return agrees ? archive.subarray(local + 30 + nameLength + extraLength) : undefined;
}

/** The 64-bit numbers in the extension with tag 1. */
function zip64Fields(extra: Uint8Array): number[] {
  const view = viewOf(extra);
  for (let at = 0; at + 4 <= extra.length; at += 4 + view.getUint16(at + 2, true)) {
    if (view.getUint16(at, true) !== 1) continue;
    const length = Math.min(view.getUint16(at + 2, true), extra.length - at - 4, 24) >> 3;
    return Array.from({ length }, (_, field) => readUint64(view, at + 4 + 8 * field));
  }
  return [];
}

/** A member's first `length` bytes, unverified. */
export function peek(member: Member, length: number): Parsed<Uint8Array> {
  const { flags, method, packed, size } = member;
  if (flags & ENCRYPTED) return unsupported("the contents are encrypted.");
  if (method === STORED) return right(packed.subarray(0, Math.min(length, size)));
  if (method === DEFLATED) return inflate(packed, Math.min(length, size));
  return unsupported(`the compression is method ${method}, and only deflate can be read.`);
}

export function unpack(member: Member): Parsed<Uint8Array> {
  const contents = peek(member, member.size);
  if (isLeft(contents)) return contents;
  return contents.right.length === member.size && crc32([contents.right]) === member.checksum
    ? contents
    : damaged("the contents do not match their checksum");
}

/** Stops after `length` bytes, however many more the stream holds. */
function inflate(packed: Uint8Array, length: number): Parsed<Uint8Array> {
  if (length > packed.length * 1032) return damaged("a member claims more than it can hold");
  const contents = new Uint8Array(length);
  let filled = 0;
  const stream = new Inflate((chunk) => {
    const wanted = chunk.subarray(0, length - filled);
    contents.set(wanted, filled);
    filled += wanted.length;
  });
  try {
    for (let at = 0; at < packed.length && filled < length; at += PIECE_BYTES) {
      stream.push(packed.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= packed.length);
    }
  } catch (error) {
    return damaged(`the contents do not inflate (${(error as Error).message})`);
  }
  return filled === length ? right(contents) : damaged("the contents end early");
}
