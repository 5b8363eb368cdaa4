import { fail } from "@cotangent/core";
import { type Code, procedure, type Signature, type ValueType, type WasmFunction } from "./code.ts";
import { ENCODINGS } from "./opcodes.ts";

/** Everything is imported from "host", the memory as "memory". */
export interface ModuleSource {
  readonly sharedMemory: boolean;
  readonly imports: readonly { readonly name: string; readonly parameterCount: number }[];
  readonly functions: readonly WasmFunction[];
  readonly exports: readonly string[];
}

export const MAX_PAGES = 65536;
const VALUE_TYPES: Record<ValueType, number> = { i32: 0x7f, f32: 0x7d, f64: 0x7c, v128: 0x7b };
const SECTIONS = { type: 1, import: 2, function: 3, export: 7, code: 10 };
const [EMPTY_BLOCK, END, FUNCTION_TYPE] = [0x40, 0x0b, 0x60];
const [FUNCTION_KIND, MEMORY_KIND] = [0, 2];

export function encodeModule(source: ModuleSource): Uint8Array<ArrayBuffer> {
  const { sharedMemory, imports, functions, exports } = source;
  const indices = new Map([...imports, ...functions].map(({ name }, index) => [name, index]));
  const imported = imports.map(({ parameterCount }) => procedure(parameterCount));
  const keyOf = ({ takes, gives }: Signature) => `${takes} ${gives}`;
  const types = new Map(
    [...imported, ...functions.map(({ signature }) => signature)].map((each) => [
      keyOf(each),
      each,
    ]),
  );
  const typeIndex = (signature: Signature) => [...types.keys()].indexOf(keyOf(signature));
  const out = new Bytes();
  out.bytes([0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0]);
  out.section(SECTIONS.type, [...types.values()], ({ takes, gives }) => {
    out.byte(FUNCTION_TYPE);
    for (const list of [takes, gives])
      out.bytes([list.length, ...list.map((type) => VALUE_TYPES[type])]);
  });
  out.section(SECTIONS.import, [undefined, ...imports], (entry) => {
    out.text("host");
    out.text(entry?.name ?? "memory");
    out.bytes(entry ? [FUNCTION_KIND] : [MEMORY_KIND, sharedMemory ? 3 : 1, 0]);
    out.unsigned(entry ? typeIndex(procedure(entry.parameterCount)) : MAX_PAGES);
  });
  out.section(SECTIONS.function, functions, ({ signature }) => out.unsigned(typeIndex(signature)));
  out.section(SECTIONS.export, exports, (name) => {
    out.text(name);
    out.byte(FUNCTION_KIND);
    out.unsigned(indices.get(name) as number);
  });
  out.section(SECTIONS.code, functions, ({ locals, body }) =>
    out.sized(() => {
      out.unsigned(locals.length);
      for (const type of locals) out.bytes([1, VALUE_TYPES[type]]);
      encodeBlock(out, body, indices);
    }),
  );
  return out.finish();
}

function encodeBlock(
  out: Bytes,
  body: readonly Code[],
  indices: ReadonlyMap<string, number>,
): void {
  for (const code of body) encodeCode(out, code, indices);
  out.byte(END);
}

function encodeCode(out: Bytes, code: Code, indices: ReadonlyMap<string, number>): void {
  for (const operand of code.operands) encodeCode(out, operand, indices);
  const { name, immediate } = code;
  const { bytes, format } =
    ENCODINGS.get(name) ?? fail("invalid-program", `Wasm has no "${name}".`);
  out.bytes(bytes);
  switch (format) {
    case "index":
      out.unsigned((typeof immediate === "string" ? indices.get(immediate) : immediate) as number);
      break;
    case "i32":
      out.signed(immediate as number);
      break;
    case "f32":
    case "f64":
      out.float(immediate as number, format);
      break;
    case "bytes":
      out.bytes(immediate as number[]);
      break;
    case "offset":
    case "offsetAndLane":
      out.byte(0); // Alignment is only a hint, and views promise none.
      for (const field of typeof immediate === "number" ? [immediate] : (immediate as number[]))
        out.unsigned(field);
      break;
    case "block":
      out.byte(EMPTY_BLOCK);
      encodeBlock(out, (immediate as { body: Code[] }).body, indices);
  }
}

class Bytes {
  #data = new Uint8Array(4096);
  #length = 0;
  readonly #scratch = new DataView(new ArrayBuffer(8));

  byte(value: number): void {
    if (this.#length === this.#data.length) {
      const grown = new Uint8Array(2 * this.#length);
      grown.set(this.#data);
      this.#data = grown;
    }
    this.#data[this.#length++] = value;
  }

  bytes(values: readonly number[]): void {
    for (let at = 0; at < values.length; at++) this.byte(values[at]);
  }

  unsigned(value: number): void {
    let rest = value >>> 0;
    for (; rest >= 128; rest >>>= 7) this.byte((rest & 127) | 128);
    this.byte(rest);
  }

  signed(value: number): void {
    let rest = value;
    for (; rest < -64 || rest >= 64; rest >>= 7) this.byte((rest & 127) | 128);
    this.byte(rest & 127);
  }

  float(value: number, type: "f32" | "f64"): void {
    if (type === "f32") this.#scratch.setFloat32(0, value, true);
    else this.#scratch.setFloat64(0, value, true);
    for (let at = 0; at < (type === "f32" ? 4 : 8); at++) this.byte(this.#scratch.getUint8(at));
  }

  /** Our own names are all ASCII. */
  text(name: string): void {
    this.bytes([name.length, ...[...name].map((letter) => letter.charCodeAt(0))]);
  }

  /** Prefixes what `write` adds with its length, padded to five bytes so that nothing moves. */
  sized(write: () => void): void {
    this.bytes([0, 0, 0, 0, 0]);
    const start = this.#length;
    write();
    const size = this.#length - start;
    for (let at = 0; at < 5; at++) {
      this.#data[start - 5 + at] = ((size >>> (7 * at)) & 127) | (at < 4 ? 128 : 0);
    }
  }

  section<Entry>(id: number, entries: readonly Entry[], write: (entry: Entry) => void): void {
    this.byte(id);
    this.sized(() => {
      this.unsigned(entries.length);
      for (const entry of entries) write(entry);
    });
  }

  finish(): Uint8Array<ArrayBuffer> {
    return this.#data.subarray(0, this.#length);
  }
}
