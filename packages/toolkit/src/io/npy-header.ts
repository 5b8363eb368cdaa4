// The header of a .npy file: a magic string, a version, a length and a Python dictionary.

import { isLeft, right } from "fp-ts/Either";
import { encodeText, viewOf } from "./bytes.ts";
import { invalid, type Parsed, quote, tooLarge, truncated, unsupported } from "./fault.ts";
import { FORMATS, type FormatName } from "./formats.ts";
import { parseShape, type StoredArray } from "./stored.ts";

export interface NpyHeader extends Omit<StoredArray, "bytes"> {
  /** Where the elements start. */
  readonly dataOffset: number;
}

const MAGIC = "\x93NUMPY";
const ALIGNMENT = 64;

/** With its prefix. A header of 64 axes takes under a thousand. */
export const MAX_NPY_HEADER_BYTES: number = 2 ** 16 + 12;

/** What NumPy's other kinds of element are, by their letters. */
const REFUSED_KINDS: Readonly<Record<string, string>> = {
  O: "pickled Python objects, which are never read because they can run code",
  c: "complex numbers. Save the real and imaginary parts apart",
  f: "extended-precision floats. Save them as float64",
  U: "text",
  S: "text",
  M: "dates. Save them as numbers",
  m: "durations. Save them as numbers",
  V: "raw bytes of no stated type. If they are bfloat16, save them as float32 or in safetensors",
};

function latin1(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

export function parseNpyHeader(bytes: Uint8Array): Parsed<NpyHeader> {
  const start = latin1(bytes.subarray(0, MAGIC.length));
  if (!MAGIC.startsWith(start)) return invalid(`this is not a .npy file${guessAt(start)}.`);
  const [major, minor] = bytes.subarray(6, 8);
  const prefix = major === 1 ? 10 : 12;
  if (bytes.length < prefix) return truncated("the header", prefix, bytes.length);
  if (major < 1 || major > 3 || minor !== 0) {
    return unsupported(`the .npy version is ${major}.${minor}, and only 1.0 to 3.0 are known.`);
  }
  const view = viewOf(bytes);
  const dataOffset = prefix + (major === 1 ? view.getUint16(8, true) : view.getUint32(8, true));
  if (dataOffset > MAX_NPY_HEADER_BYTES) {
    return tooLarge(`the header claims ${dataOffset} bytes, and the limit is 64 KiB.`);
  }
  if (dataOffset > bytes.length) return truncated("the header", dataOffset, bytes.length);
  // Version 3 is UTF-8, but only the names of fields leave ASCII, and those are refused.
  return parseDictionary(latin1(bytes.subarray(prefix, dataOffset)).trim(), dataOffset);
}

function guessAt(start: string): string {
  if (start.startsWith("PK")) return ": it is a zip archive, for loadNpz";
  return start.startsWith("\x80") ? ": it looks pickled, and pickles are never read" : "";
}

function parseDictionary(text: string, dataOffset: number): Parsed<NpyHeader> {
  if (/['"]descr['"]\s*:\s*\[/.test(text)) {
    return unsupported("the array has named fields. Save each field as an array of its own.");
  }
  const fields = fieldsOf(text);
  const [descr, order, extents] = ["descr", "fortran_order", "shape"].map((key) => fields.get(key));
  if (fields.size !== 3 || !descr || !extents || (order !== "True" && order !== "False")) {
    return invalid(`the header ${quote(text)} is no dictionary of descr, fortran_order and shape.`);
  }
  const type = parseType(descr.slice(1, -1));
  if (isLeft(type)) return type;
  const shape = parseShape(extentsOf(extents));
  if (isLeft(shape)) return shape;
  return right({ ...type.right, shape: shape.right, isFortran: order === "True", dataOffset });
}

/** The text of each value of a flat dictionary. Anything else has no fields. */
function fieldsOf(text: string): Map<string, string> {
  const field = /\s*(['"])(\w+)\1\s*:\s*('[^']*'|"[^"]*"|\([^)]*\)|\w+)\s*(?:,|$)/gy;
  const body = text.startsWith("{") && text.endsWith("}") ? text.slice(1, -1).trim() : "";
  const matches = [...body.matchAll(field)];
  const isWhole = matches.map(([match]) => match).join("") === body;
  const fields = new Map(matches.map(([, , key, value]) => [key, value]));
  return isWhole && fields.size === matches.length ? fields : new Map();
}

/** Python 2 wrote long integers with an L. */
function extentsOf(tuple: string): number[] | undefined {
  if (!tuple.startsWith("(")) return undefined;
  const entries = tuple
    .slice(1, -1)
    .split(",")
    .map((entry) => entry.trim());
  if (entries.at(-1) === "") entries.pop();
  return entries.map((entry) => (/^\d+L?$/.test(entry) ? Number.parseInt(entry, 10) : Number.NaN));
}

function parseType(descr: string): Parsed<Pick<NpyHeader, "format" | "isBigEndian">> {
  const code = descr.replace(/^[<>|=]/, "");
  const format = (Object.keys(FORMATS) as FormatName[]).find((name) => FORMATS[name].code === code);
  if (format !== undefined) return right({ format, isBigEndian: descr.startsWith(">") });
  const kind = REFUSED_KINDS[code.charAt(0)] ?? "an unknown type";
  return unsupported(`the dtype ${quote(descr)} holds ${kind}.`);
}

/** A version 1.0 header. */
export function writeNpyHeader({ format, shape }: StoredArray): Uint8Array {
  const { code, width } = FORMATS[format];
  const descr = `${width === 1 ? "|" : "<"}${code}`;
  const extents = shape.length === 1 ? `${shape[0]},` : shape.join(", ");
  const text = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${extents}), }`;
  const header = new Uint8Array(Math.ceil((10 + text.length + 1) / ALIGNMENT) * ALIGNMENT);
  header.set([...Array.from(MAGIC, (letter) => letter.charCodeAt(0)), 1, 0]);
  viewOf(header).setUint16(8, header.length - 10, true);
  header.set(encodeText(`${text.padEnd(header.length - 11)}\n`), 10);
  return header;
}
