import { ZipPassThrough } from "fflate";
import { refuse } from "../arguments.ts";

/** The most that Node reads in one piece. Nothing larger is written, so all of it can be read. */
const MAX_FILE_BYTES = 2 ** 31 - 1;

export function viewOf({ buffer, byteOffset, byteLength }: ArrayBufferView): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** Rounded above 2⁵³, which is past the end of any file. */
export function readUint64(view: DataView, offset: number): number {
  return Number(view.getBigUint64(offset, true));
}

export function encodeText(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

/** The text, if the bytes are UTF-8. */
export function decodeText(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** The value, if the text is JSON. */
export function parseJson(text: string | undefined): unknown {
  try {
    return JSON.parse(text ?? "");
  } catch {
    return undefined;
  }
}

/** Half of a surrogate pair, which UTF-8 cannot hold. */
export const LONE_SURROGATE: RegExp = /\p{Surrogate}/u;

export function checkFileSize(operation: string, size: number): void {
  if (size <= MAX_FILE_BYTES) return;
  const why = `the file would take ${size} bytes, and the limit is 2 GiB. Save it in parts.`;
  refuse(operation, why, "limit-exceeded");
}

export function concatenate(
  operation: string,
  parts: readonly Uint8Array[],
): Uint8Array<ArrayBuffer> {
  const size = parts.reduce((total, part) => total + part.length, 0);
  checkFileSize(operation, size);
  const whole = new Uint8Array(size);
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

/** The CRC-32 of the parts end to end. fflate offers it only as a field of a zip stream. */
export function crc32(parts: readonly Uint8Array[]): number {
  const stream = new ZipPassThrough("");
  stream.ondata = () => {};
  for (const part of parts) stream.push(part);
  stream.push(new Uint8Array(0), true);
  return stream.crc >>> 0;
}
