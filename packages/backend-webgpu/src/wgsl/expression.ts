import {
  type Access,
  type Affine,
  type Buffer,
  type Instruction,
  type Scalar,
  type Store,
  schedule,
} from "@cotangent/compiler";
import { type Shape, sizeOf, stridesOf } from "@cotangent/core";
import { OPCODES } from "./opcodes.ts";
import type { Lines, ShaderBuilder } from "./shader.ts";
import { fromStored, printConstant, toStored, typeName } from "./types.ts";

/** Buffers whose element at this point is in a variable, so that loading it reads no memory. */
export type Registers = ReadonlyMap<Buffer, string>;

/** Declares the coordinates, from `i<first>` on, of the point of `domain` numbered `flat`. */
export function printCoordinates(
  domain: Shape,
  flat: string,
  first = 0,
  strides: readonly number[] = stridesOf(domain),
): string[] {
  return domain.map((extent, axis) => {
    const stride = strides[axis];
    const quotient = stride === 1 ? flat : `${flat} / ${stride}u`;
    const wrapped = stride * extent === sizeOf(domain) ? quotient : `${quotient} % ${extent}u`;
    return `let i${first + axis} = i32(${extent === 1 ? 0 : wrapped});`;
  });
}

export function printAffine({ offset, strides }: Affine): string {
  const terms = strides.flatMap((stride, axis) => {
    if (stride === 0) return [];
    return stride === 1 ? `i${axis}` : `i${axis} * ${stride}`;
  });
  return (offset === 0 && terms.length > 0 ? terms : [...terms, offset]).join(" + ");
}

function printPosition(builder: ShaderBuilder, access: Access): string {
  const { shift } = access;
  const shifted = shift ? ` + ${builder.read(shift.counter)}[0] * ${shift.stride}` : "";
  return printAffine(access) + shifted;
}

export function printStore(builder: ShaderBuilder, access: Access, value: string): string {
  const element = `${builder.write(access.buffer)}[${printPosition(builder, access)}]`;
  return `${element} = ${toStored(value, access.buffer.dtype)};`;
}

export function printStores(
  builder: ShaderBuilder,
  stores: readonly Store[],
  registers?: Registers,
): Lines {
  const roots = stores.map(({ value }) => value);
  const { lines, names } = printScalars(builder, roots, registers);
  return [...lines, ...stores.map(({ access }, at) => printStore(builder, access, names[at]))];
}

/**
 * Statements that compute `roots`, and the variable that holds each. Constants get a `let` too:
 * that keeps them out of const-expressions, where overflow or a zero divisor would not compile.
 */
export function printScalars(
  builder: ShaderBuilder,
  roots: readonly Scalar[],
  registers?: Registers,
): { readonly lines: Lines; readonly names: readonly string[] } {
  const printInstruction = (instruction: Instruction): Lines => {
    const { node, guarded } = instruction;
    const name = nameOf(instruction);
    const operands = instruction.operands.map(nameOf);
    const declare = (value: string) => [`let ${name}: ${typeName(node.dtype)} = ${value};`];
    const element = (buffer: Buffer, position: string) =>
      fromStored(`${builder.read(buffer)}[${position}]`, buffer.dtype);
    switch (node.kind) {
      case "constant":
        return declare(printConstant(node.value, node.dtype));
      case "index":
        return declare(printAffine(node.affine));
      case "local":
        return declare(`local${node.id}`);
      case "gather":
        return declare(element(node.buffer, operands[0]));
      case "load": {
        const { buffer } = node.access;
        return declare(
          registers?.get(buffer) ?? element(buffer, printPosition(builder, node.access)),
        );
      }
      case "computation": {
        if (node.opcode !== "rarely") {
          return declare(OPCODES[node.opcode](operands, node.operands[0].dtype, node.dtype));
        }
        const [condition, seldom, usual] = operands;
        const branch = [...guarded.flatMap(printInstruction), `${name} = ${seldom};`];
        return [`var ${name} = ${usual};`, `if (${condition}) {`, branch, "}"];
      }
    }
  };
  const { instructions, results } = schedule(roots);
  return { lines: instructions.flatMap(printInstruction), names: results.map(nameOf) };
}

function nameOf({ id }: Instruction): string {
  return `v${id}`;
}
