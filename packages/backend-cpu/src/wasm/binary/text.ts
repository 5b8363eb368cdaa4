import type { Code, WasmFunction } from "./code.ts";
import { ENCODINGS } from "./opcodes.ts";

/** A function in Wasm's folded text format, for `inspect`. */
export function printFunction({ name, signature, locals, body }: WasmFunction): string {
  const lists = { param: signature.takes, result: signature.gives, local: locals };
  const declared = Object.entries(lists).filter(([, types]) => types.length > 0);
  const head = [
    `(func $${name}`,
    ...declared.map(([kind, types]) => `(${kind} ${types.join(" ")})`),
  ].join(" ");
  return `${head}${printBlock(body, "  ")})`;
}

function printBlock(body: readonly Code[], indent: string): string {
  return body.map((code) => `\n${indent}${printCode(code, indent)}`).join("");
}

function printCode(code: Code, indent: string): string {
  const { name, operands, immediate } = code;
  const rest = operands.map((operand) => ` ${printCode(operand, indent)}`).join("");
  if (typeof immediate !== "object" || !("body" in immediate)) {
    return `(${name}${printImmediate(code)}${rest})`;
  }
  const body = printBlock(immediate.body, `${indent}  `);
  return name === "if" ? `(if${rest} (then${body}))` : `(${name}${body})`;
}

function printImmediate({ name, immediate }: Code): string {
  if (immediate === undefined) return "";
  if (typeof immediate === "string") return ` $${immediate}`;
  const isOffset = ENCODINGS.get(name)?.format.startsWith("offset");
  const prefix = isOffset ? "offset=" : name === "v128.const" ? "i8x16 " : "";
  return ` ${prefix}${[immediate].flat().join(" ")}`;
}
