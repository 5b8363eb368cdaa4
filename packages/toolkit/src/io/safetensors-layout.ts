// A safetensors file: the length of a JSON header, the header, and the elements with no gaps.

import { isPlainObject } from "@cotangent/core";
import { isLeft, right } from "fp-ts/Either";
import { refuse } from "../arguments.ts";
import { concatenate, decodeText, encodeText, parseJson, readUint64, viewOf } from "./bytes.ts";
import { invalid, type Parsed, quote, tooLarge, truncated, unsupported, within } from "./fault.ts";
import { FORMATS, isFormat } from "./formats.ts";
import { isCount, parseShape, type StoredArray, storedBytes } from "./stored.ts";

export type Metadata = Record<string, string>;

export interface Contents {
  readonly metadata: Metadata;
  /** An array that cannot be read is a fault only if it is asked for. */
  readonly arrays: ReadonlyMap<string, Parsed<StoredArray>>;
}

export const METADATA_KEY = "__metadata__";

/** The format's own limit. */
const MAX_HEADER_BYTES = 100_000_000;

export function parseSafetensors(file: Uint8Array): Parsed<Contents> {
  const header = parseHeader(file);
  if (isLeft(header)) return header;
  const { [METADATA_KEY]: given, ...entries } = header.right.fields;
  const metadata = given ?? {};
  if (!isMetadata(metadata)) return invalid("the metadata is not an object of strings.");
  const { data } = header.right;
  const arrays = new Map<string, Parsed<StoredArray>>();
  const spans: Span[] = [];
  for (const [name, entry] of Object.entries(entries)) {
    if (!isPlainObject(entry) || !isSpan(entry.data_offsets)) {
      return within(name, invalid("data_offsets is not a start and an end."));
    }
    spans.push(entry.data_offsets);
    arrays.set(name, within(name, parseArray(entry, data.subarray(...entry.data_offsets))));
  }
  const tiled = checkTiling(spans, data.length);
  return isLeft(tiled) ? tiled : right({ metadata, arrays });
}

function parseHeader(
  file: Uint8Array,
): Parsed<{ fields: Record<string, unknown>; data: Uint8Array }> {
  if (file.length < 10) return truncated("the header", 10, file.length);
  if (!/[{\s]/.test(String.fromCharCode(file[8]))) {
    const isPickle = file[0] === 0x80 || (file[0] === 0x50 && file[1] === 0x4b);
    const hint = isPickle ? " It looks like a zip archive or a pickle, as torch.save writes." : "";
    return invalid(`this is not a safetensors file.${hint}`);
  }
  const length = readUint64(viewOf(file), 0);
  if (length > MAX_HEADER_BYTES) {
    return tooLarge(`the header claims ${length} bytes, and the limit is ${MAX_HEADER_BYTES}.`);
  }
  if (8 + length > file.length) return truncated("the header", 8 + length, file.length);
  const fields = parseJson(decodeText(file.subarray(8, 8 + length)));
  if (!isPlainObject(fields)) return invalid("the header is not a JSON object.");
  return right({ fields, data: file.subarray(8 + length) });
}

function isMetadata(value: unknown): value is Metadata {
  return isPlainObject(value) && Object.values(value).every((text) => typeof text === "string");
}

type Span = [start: number, end: number];

function isSpan(value: unknown): value is Span {
  return Array.isArray(value) && value.length === 2 && value.every(isCount) && value[0] <= value[1];
}

function checkTiling(spans: readonly Span[], size: number): Parsed<number> {
  let reached = 0;
  for (const [start, end] of spans.toSorted(
    (one, other) => one[0] - other[0] || one[1] - other[1],
  )) {
    if (start !== reached) return invalid(`the arrays overlap or leave a gap at byte ${reached}.`);
    reached = end;
  }
  if (reached > size) return truncated("the data", reached, size);
  return reached === size ? right(size) : invalid(`${size - reached} bytes follow the last array.`);
}

function parseArray(entry: Record<string, unknown>, bytes: Uint8Array): Parsed<StoredArray> {
  const format = entry.dtype;
  if (typeof format !== "string") return invalid("the dtype is missing.");
  if (!isFormat(format)) {
    return unsupported(`the dtype ${quote(format)} is none of ${Object.keys(FORMATS).join(", ")}.`);
  }
  const shape = parseShape(entry.shape);
  if (isLeft(shape)) return shape;
  const needed = storedBytes(format, shape.right);
  if (needed === bytes.length) return right({ format, shape: shape.right, bytes });
  return invalid(
    `${format}[${shape.right.join(", ")}] needs ${needed} bytes, but has ${bytes.length}.`,
  );
}

export function writeSafetensors(
  operation: string,
  arrays: Iterable<readonly [string, StoredArray]>,
  metadata: Readonly<Metadata>,
): Uint8Array<ArrayBuffer> {
  // Widest first, so that every array is aligned for a reader that maps the file.
  const ordered = [...arrays].sort(
    ([, one], [, other]) => FORMATS[other.format].width - FORMATS[one.format].width,
  );
  let end = 0;
  const entries = ordered.map(([name, { format, shape, bytes }]) => {
    end += bytes.length;
    return [name, { dtype: format, shape, data_offsets: [end - bytes.length, end] }];
  });
  const preface = Object.keys(metadata).length > 0 ? [[METADATA_KEY, metadata]] : [];
  const text = encodeText(JSON.stringify(Object.fromEntries([...preface, ...entries])));
  const length = Math.ceil(text.length / 8) * 8;
  if (length > MAX_HEADER_BYTES) {
    const why = `the header would take ${length} bytes, and the limit is ${MAX_HEADER_BYTES}.`;
    refuse(operation, `${why} Keep bulk data in tensors.`, "limit-exceeded");
  }
  const header = new Uint8Array(8 + length).fill(" ".charCodeAt(0));
  viewOf(header).setBigUint64(0, BigInt(length), true);
  header.set(text, 8);
  return concatenate(operation, [header, ...ordered.map(([, { bytes }]) => bytes)]);
}
